import assert from 'node:assert/strict';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { FileHost } from '../../../../adapter/host/file-host';
import { NODE } from '../../../../adapter/host/node/system';
import { RAM1 } from '../../../../core/chips/vms/spaces';
import { buildSource } from '../../../../core/launch/launch';
import type { LaunchOptions } from '../../../../core/launch/options';
import { folderWith, type Files } from '../../../support/files';
import { TestMachine } from '../../../support/test-machine';
import { assertWellBehaved, poke } from '../bios/support';

export const HEADER = ' .include "pocket/header.s"\n game_header "Test"\n';

/** A game that starts its frames, runs `body`, and from `done` on only waits for frames. `rest` follows that. */
export function sourceOf(body: string, rest = '') {
  return `${HEADER} .include "pocket/all.s"
start: callf start_frames
${body}
done: callf next_frame
 br done
${rest}`;
}

export function game(body: string, rest = '', options: Partial<LaunchOptions> = {}, files: Files = {}) {
  return TestMachine.fromSource(sourceOf(body, rest), options, files);
}

export function build(source: string, files: Files = {}, dialect?: string) {
  const program = join(folderWith({ 'main.s': source, ...files }), 'main.s');
  return buildSource({ program, machine: 'vms', dialect }, new FileHost(NODE)).build;
}

export function word(unit: TestMachine, name: string) {
  const [low, high] = unit.memory('ram1', unit.symbol(name).value, 2);
  return low + 256 * high;
}

export const including = (...parts: string[]) => parts.map((part) => ` .include "pocket/${part}.s"`).join('\n');

/** Rows of `#` for dark and anything else for light. */
export function pictureOf(rows: readonly string[]) {
  const data = Uint8Array.from(rows.join(''), (dot) => (dot === '#' ? 0 : 255));
  return encode({ width: rows[0].length, height: rows.length, data, channels: 1 });
}

/** Runs `body` whenever it is asked to, with the given bytes put in RAM first. `top` has its includes and data. */
export function repeating(body: string, top: string, files: Files = {}) {
  const unit = game(` jmpf again\n${top}\nagain: ${body}\nfinished: jmpf again`, '', {}, files).runTo('finished');
  assert.deepEqual(unit.launched.diagnostics, []);
  return (values: Record<string, number[]>) => {
    for (const [name, bytes] of Object.entries(values)) poke(unit, RAM1, unit.symbol(name).value, bytes);
    assertWellBehaved(unit.runTo('finished'));
    return unit;
  };
}

export const bytesOf = (value: number) => [value & 255, (value >> 8) & 255];

/** What `show_screen` would show. */
export function canvasOf(unit: TestMachine) {
  const dots = (byte: number) => byte.toString(2).padStart(8, '0').replaceAll('0', '.').replaceAll('1', '#');
  return Array.from({ length: 32 }, (_, y) =>
    unit
      .memory('wram', 8 * y, 6)
      .map(dots)
      .join(''),
  );
}

export function grid(width: number, height: number, isDark: (x: number, y: number) => boolean) {
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => (isDark(x, y) ? '#' : '.')).join(''),
  );
}

/** The same for the same arguments, from 0 up to 1. */
export const noise = (x: number, y: number) => Math.abs(Math.sin(1 + x * 12.9898 + y * 78.233) * 43758.5453) % 1;
