import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { assemble } from '../../../core/asm/assemble';
import { Sources } from '../../../core/asm/source';
import type { LaunchOptions } from '../../../core/launch/options';
import { machines } from '../../../core/chips/sc62015';
import { LANGUAGE } from '../../../core/chips/sc62015/asm/language';
import { folderWith, type Files } from '../../support/files';
import { TestMachine } from '../../support/test-machine';

export const [PC_E500, BARE] = machines;
export const CYCLES_PER_SECOND = 768_000;
export const host = new FileHost(NODE);

/** Statements may be separated by ` | `. */
export const lines = (text: string) =>
  text
    .split(/\n| \| /)
    .map((line) => (/^\s*\w+:/.test(line) ? line.trim() : ` ${line.trim()}`))
    .join('\n');

export function build(source: string | Uint8Array, others: Files = {}) {
  const main = typeof source === 'string' ? lines(source) : source;
  return assemble(LANGUAGE, new Sources(host, join(folderWith({ 'main.s': main, ...others }), 'main.s')));
}

export const hexOf = (bytes: ArrayLike<number>) => Buffer.from(Array.from(bytes)).toString('hex');

export const messagesOf = (source: string) => build(source).diagnostics.map(({ message }) => message);

/** As hex, from a source that must build with no diagnostics. */
export function bytesOf(source: string | Uint8Array, others: Files = {}) {
  const { diagnostics, images } = build(source, others);
  assert.deepEqual(
    diagnostics.map(({ line, message }) => `${line}: ${message}`),
    [],
  );
  return hexOf(images[0].bytes.subarray(images[0].start));
}

/** The bare chip at the start of `code`, which lies at $10000 and is followed by the label `done`. */
export function chip(code: string, after = '') {
  return TestMachine.fromSource(lines(`org $10000 | pre_on | ${code} | done: jr done | ${after}`), {
    machine: 'sc62015',
  });
}

export const ran = (code: string, after = '') => chip(code, after).runTo('done');

const NAMES =
  'bl: equ $d4 | bh: equ $d5 | bx: equ $d4 | cl: equ $d6 | dx: equ $d8 | fcs: equ $fffe4 | iocs: equ $fffe8';

/** The same on a PC-E500 at reset, with the code at $BE000. */
export function pocket(code: string, after = '', settings: LaunchOptions['settings'] = {}) {
  const source = lines(`${NAMES} | org $be000 | pre_on | start: | ${code} | done: jr done | ${after}`);
  return TestMachine.fromSource(source, { machine: 'pc-e500', settings });
}

export const iocs = (device: number, command: number) => `mv (cl),${device} | mv il,${command} | callf iocs`;
export const fcs = (handle: number, command: number) => `mv (cl),${handle} | mv il,${command} | callf fcs`;

export const registers = (unit: TestMachine, names: string) => names.split(' ').map((name) => unit.register(name));

export function type(unit: TestMachine, text: string) {
  const { rig } = unit.launched;
  const presses = PC_E500.type!(text);
  const now = rig.moment;
  for (const { button: name, start, duration } of presses) {
    rig.schedule(0, { kind: 'button', name, down: true }, now + start * CYCLES_PER_SECOND);
    rig.schedule(0, { kind: 'button', name, down: false }, now + (start + duration) * CYCLES_PER_SECOND);
  }
  return unit.run(presses.at(-1)!.start + 0.3);
}

/** The four rows of text, read back through the ROM's font. A cell that is no character is `¿`. */
export function textOf(unit: TestMachine) {
  const font = unit.memory('memory', unit.symbol('font').value, 96 * 6);
  const glyphs = Array.from({ length: 96 }, (_, index) => hexOf(font.slice(index * 6, index * 6 + 6)));
  const { screen } = unit;
  const column = (x: number, row: number) =>
    screen.slice(row * 8, row * 8 + 8).reduce((bits, dots, y) => bits | (dots[x] === '#' ? 1 << y : 0), 0);
  return [0, 1, 2, 3].map((row) =>
    Array.from({ length: 40 }, (_, cell) => {
      const index = glyphs.indexOf(hexOf([0, 1, 2, 3, 4, 5].map((x) => column(cell * 6 + x, row))));
      return index < 0 ? '¿' : String.fromCharCode(32 + index);
    })
      .join('')
      .trimEnd(),
  );
}

/** As `x,y`, row by row. */
export const darkDots = (unit: TestMachine) =>
  unit.screen.flatMap((row, y) => [...row].flatMap((dot, x) => (dot === '#' ? [`${x},${y}`] : [])));

export function annunciatorsOf({ machine }: TestMachine) {
  const { width, height, indicators } = machine.description.screen;
  const frame = new Uint8Array(width * height + indicators.length);
  machine.drawScreen(frame);
  return indicators.filter((_, index) => frame[width * height + index]).map(({ label }) => label);
}
