import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../../../adapter/host/file-host';
import { NODE } from '../../../../adapter/host/node/system';
import type { LaunchOptions } from '../../../../core/launch/options';
import { locate, spaceOf } from '../../../../core/machine/location';
import { Card, CARD_BYTES } from '../../../../core/chips/vms/formats/card';
import { problemsOf } from '../../../../core/chips/vms/formats/card-check';
import { placeFile } from '../../../../core/chips/vms/formats/card-edit';
import { nameFromText, newFile, type FileType, type VmsFile } from '../../../../core/chips/vms/formats/entry';
import { FLASH, XRAM } from '../../../../core/chips/vms/spaces';
import { folderWith } from '../../../support/files';
import { TestMachine } from '../../../support/test-machine';

export const TIME = { year: 1999, month: 9, day: 9, hour: 12, minute: 0, second: 0 };

/** A game of four blocks: `body`, and then `done`, where it idles until MODE or docking. */
export function gameSource(body = '') {
  return `; pocket: machine=vms dialect=waterbear
        jmpf start
        .org $1b
        jmp call_tick
        .org $4b
        mov #0,p3int
        reti
        .org $100
call_write: change $100
        ret
call_write_again: change $108
        ret
        .org $110
call_verify: change $110
        ret
        .org $120
call_read: change $120
        ret
        .org $130
call_tick: push ie
        clr1 ie,7
into_tick: change $130
out_of_tick: pop ie
        reti
        .org $140
call_sleep: change $140
.back:
        ret
        .org $1f0
call_exit: change $1f0
        .org $280
start:
${body}
done:   mov #$05,p3int
        set1 pcon,0
        bp p7,0,.leave
        bp p3,6,done
.leave: jmp call_exit
        .org $7ff
        .byte 0`;
}

export function game(body = '', options: Partial<LaunchOptions> = {}) {
  return TestMachine.fromSource(gameSource(body), options);
}

export function assertNear(cycles: number, wanted: number) {
  assert(Math.abs(cycles - wanted) <= wanted / 10, `${cycles} cycles are not within a tenth of ${wanted}`);
}

export function poke(unit: TestMachine, space: number, offset: number, values: Iterable<number>) {
  [...values].forEach((value, at) => unit.machine.poke(locate(space, offset + at), value));
}

export function pressEach(unit: TestMachine, buttons: string) {
  for (const button of buttons.split(' ')) unit.hold(button).run(0.1).hold(button, false).run(0.4);
  return unit;
}

/** Whether the LCD has this text anywhere, dark on light or light on dark, in the BIOS's font, as a player sees it. */
export function shows(unit: TestMachine, text: string) {
  const font = unit.symbol('font').value;
  const glyphs = [...text].map((character) => unit.memory('rom', font + (character.charCodeAt(0) - 32) * 5, 5));
  const wanted = [0, 1, 2, 3, 4].map((y) => glyphs.map((rows) => rows[y].toString(2).padStart(4, '0')).join(''));
  const turned = unit.screen.map((row) => [...row].reverse().join('')).reverse();
  const seen = unit.machine.isSwitchOn('docked') ? turned : unit.screen;
  return ['#', '.'].some((ink) => {
    const rows = seen.map((row) => [...row].map((dot) => Number(dot === ink)).join(''));
    const isAt = (x: number, y: number) => wanted.every((line, down) => rows[y + down]?.startsWith(line, x));
    return rows.some((row, y) => [...row].some((_, x) => isAt(x, y)));
  });
}

export function assertShows(unit: TestMachine, ...texts: string[]) {
  for (const text of texts) assert(shows(unit, text), `'${text}' is not on the screen:\n${unit.screen.join('\n')}`);
}

export function icons(unit: TestMachine) {
  const lit = (offset: number, bit: number) => unit.machine.peek(locate(XRAM, 0x100 + offset)) & (1 << bit);
  return ['file', 'game', 'clock', 'flash'].filter((_, at) => lit(at + 1, 6 - 2 * at));
}

export const isBlank = (unit: TestMachine) => !unit.screen.join('').includes('#');
export const isInGame = (unit: TestMachine) => spaceOf(unit.machine.pc) === FLASH;

export function assertWellBehaved(unit: TestMachine) {
  assert.deepEqual({ cautions: unit.cautions, fault: unit.fault }, { cautions: [], fault: undefined });
}

/** No two of its pages are alike. */
export function file(name: string, blocks: number, type: FileType = 'data') {
  const data = Uint8Array.from({ length: blocks * 512 }, (_, at) => at * 7 + (at >> 7) + name.length);
  return newFile(type, nameFromText(name), TIME, data);
}

export function cardWith(...files: VmsFile[]) {
  const card = Card.formatted(TIME);
  for (const each of files) placeFile(card, each);
  return card;
}

export function cardOf(unit: TestMachine) {
  return Card.open({ path: 'flash', bytes: Uint8Array.from(unit.memory('flash', 0, CARD_BYTES)) });
}

export function namesOn(card: Card) {
  return card.slots.map(({ name }) => String.fromCharCode(...name).replace(/[\0 ]+$/, ''));
}

export function assertSound(card: Card) {
  const problems = problemsOf(card, new FileHost(NODE)).filter((problem) => !/CRC|header/.test(problem));
  assert.deepEqual({ problems, lost: card.lostBlocks }, { problems: [], lost: [] });
}

/** A unit for each card, linked if there are two, showing the menu. */
export function atMenu(...cards: Card[]) {
  const program = join(folderWith({ 'main.s': '; pocket: machine=vms\n jmpf 0' }), 'main.s');
  const unit = TestMachine.fromFile(program, { settings: { boot: 'menu' }, link: cards[1] && program });
  cards.forEach((card, index) => poke(index === 0 ? unit : unit.partner, FLASH, 0, card.flash));
  return unit.run(0.4);
}
