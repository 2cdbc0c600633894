// Holds the figures in docs/library.md true.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isAllocated } from '../../../../core/asm/symbols';
import { FLASH } from '../../../../core/chips/vms/spaces';
import { hex } from '../../../../core/machine/format';
import { locate } from '../../../../core/machine/location';
import { ROOT } from '../../../support/files';
import type { TestMachine } from '../../../support/test-machine';
import { isInGame } from '../bios/support';
import { build, game, grid, including, noise, pictureOf, sourceOf } from './support';

const PAGE = readFileSync(join(ROOT, 'docs/library.md'), 'utf8');
const ROWS = PAGE.split('\n').map((line) => line.split('|').map((cell) => cell.trim().replaceAll('`', '')));
const rowOf = (name: string) =>
  ROWS.find((cells) => cells[1] === name)?.slice(2, -1) ?? assert.fail(`${name} has no row`);
const figure = (cell = '') => Number(cell.replace(',', ''));

const DATA = `solid: .byte 8, 8${',255'.repeat(8)}
masked: .byte 8, 8${',0'.repeat(8)}${',255'.repeat(8)}
words: .byte "GAME OVER", 0
tune: .byte NOTE_A5, 1
again: tune_repeat tune
 flash_page page`;

/** The parts that all.s leaves out, and data for them. */
const BY_NAME = ['sheet', 'score', 'box', 'map', 'math', 'music'];
const PARTS = ` jmpf body
${including(...BY_NAME)}
 .var hero Box
 .var other Box
music: .byte KEY_A0, 1
loop: tune_repeat music
cells: .include sheet "cells.png" width=8
small: .include map "map.png"
large: .include map "map.png" tile=8
body:`;
const FILES = {
  'cells.png': pictureOf(grid(16, 8, () => true)),
  'map.png': pictureOf(grid(64, 48, (x, y) => noise(x, y) < 0.5)),
};
const BOXES = `use_map small\n use_box hero\n mov #other,1
 mov #8,hero.width\n mov #8,hero.height\n mov #8,other.width\n mov #8,other.height`;
const heroAt = (place: number) => `${BOXES}\n mov16i ${place}, hero.x\n mov16i ${place}, hero.y`;
const range = (count: number) => Array.from({ length: count }, (_, at) => at);
const moves = range(4).flatMap((at) => [1, -1].map((by) => `${heroAt(20 + at)}\n mov #${by},acc`));

/** At each place in a byte, with the slowest pen. */
const everywhere = (setUp = '') =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((x) => `pen ${x}, 3\n mov #PEN_LIGHT,pen_mode\n ${setUp}`);

/** What goes before each call. The figure is that of the slowest. */
const CASES: Record<string, string[]> = {
  read_buttons: [''],
  reset_buttons: [''],
  start_frames: [''],
  next_frame: ['', 'play tune'].map((sound) => `${sound}\n set1 pocket_events,POCKET_DUE`),
  stay_awake: [''],
  clear_screen: [''],
  fill_screen: [''],
  fill_rows: ['mov #8,b\n mov #0,c'],
  show_screen: [''],
  draw_dot: everywhere(),
  read_dot: everywhere(),
  draw_sprite: everywhere('point solid'),
  draw_masked_sprite: everywhere('point masked'),
  draw_char: everywhere("mov #'h',acc"),
  draw_text: everywhere('point words'),
  draw_number: everywhere('mov #>888,acc\n mov #<888,c\n mov #3,b'),
  play_tone: ['mov #NOTE_A5,acc'],
  play_tune: ['point tune', 'point again'],
  stop_sound: [''],
  seed_random: [''],
  random: [''],
  random_below: [''],
  load_buffer: ['point page'],
  save_buffer: ['inc page_buffer\n point page'],
  draw_frame: range(3).flatMap((mode) =>
    range(28).map((at) => `pen ${at}, ${at - 3}\n mov #${mode},pen_mode\n point cells\n mov #1,acc`),
  ),
  draw_score: [0, 4].map((x) => `pen ${x}, 0\n mov #5,b`),
  open_map: ['point small', 'point large'],
  draw_map: ['small', 'large'].flatMap((map) =>
    range(64).map((at) => `use_map ${map}\n mov #${at & 7},camera_x\n mov #${at >> 3},camera_y\n inc frame_count`),
  ),
  center_camera: [0, 24, 40].map(heroAt),
  pen_to_box: [0, 200].map(heroAt),
  tile_at: [`${heroAt(20)}\n mov #-1,acc\n st b`],
  move_box_x: moves,
  move_box_y: moves,
  boxes_overlap: [heroAt(4)],
  start_music: ['point music', 'point loop'],
  stop_music: [''],
};
/** These wait for the player, never come back, or are the BIOS's. */
const UNTIMED = ['sleep_now', 'quit_game', 'bios_write', 'bios_verify', 'bios_read', 'bios_tick', 'bios_exit'];

/** Leaves out those spent in the BIOS. */
function cyclesUpTo(unit: TestMachine, label: string) {
  const { machine } = unit;
  const end = locate(FLASH, unit.symbol(label).value);
  let cycles = 0;
  while (machine.pc !== end) {
    const [before, counts] = [machine.clock.cycles, isInGame(unit)];
    unit.step();
    if (counts) cycles += machine.clock.cycles - before;
  }
  return cycles;
}

describe('the library’s documentation', () => {
  const { index, lines } = build(sourceOf(PARTS), FILES);
  const isIn = (part: string) => (path: string) => basename(path) === part;
  const shipped = index.definitions.filter(({ token }) => !isIn('main.s')(token.line.file.path));
  const offered = shipped.filter(({ name }) => !/^pocket_|\./i.test(name));

  it('names everything that the library offers', () => {
    const missing = offered.filter(
      ({ name }) => !/^(NOTE|KEY)_[A-G]/.test(name) && !new RegExp(`\\b${name}\\b`).test(PAGE),
    );
    assert.deepEqual(
      missing.map(({ name }) => name),
      [],
    );
    const routines = offered.filter(({ kind }) => kind === 'label').map(({ name }) => name);
    assert.deepEqual(routines.sort(), [...Object.keys(CASES), ...UNTIMED].sort());
  });

  for (const [routine, setUps] of Object.entries(CASES)) {
    it(`has the cycles of ${routine}`, () => {
      const calls = setUps.map((setUp, at) => ` ${setUp}\nbefore${at}: callf ${routine}\nafter${at}: nop`);
      const top = routine === 'next_frame' ? '' : PARTS;
      const unit = game(`${top} mov #0,t0cnt\n clr1 ie,7\n callf clear_screen\n${calls.join('\n')}`, DATA, {}, FILES);
      const cycles = setUps.map((_, at) => cyclesUpTo(unit.runTo(`before${at}`), `after${at}`));
      assert.equal(Math.max(...cycles), figure(rowOf(routine).at(-1)));
    });
  }

  for (const cells of ROWS.filter(([, first = '']) => /^(\w+(16|8|_fixed|_field)|jump_through) /.test(first))) {
    it(`has the cycles of ${cells[1]}`, () => {
      const top = `${PARTS}\n .var one u16\n .var two u16\n mov16i -1, one\n mov16i -1, two\n mov #0,t0cnt\n clr1 ie,7`;
      const names = { a: 'one', b: 'two', speed: 'one', fraction: 'two', 'Enemy.speed': 'Box.y' };
      for (const line of cells[1].split(/, (?=\w+i )/)) {
        const call = line.replace(/(?<= )[\w.]+/g, (name) => names[name as keyof typeof names] ?? name);
        const unit = game(`${top}\n mov #0,acc\nbefore: ${call}\nafter: nop`, 'table: .word after', {}, FILES);
        assert.equal(cyclesUpTo(unit.runTo('before'), 'after'), figure(cells.at(-2)));
      }
    });
  }

  for (const part of [...'buttons frame screen dot sprite text number sound random save'.split(' '), ...BY_NAME]) {
    it(`has the bytes and the RAM of ${part}.s`, () => {
      const [bytes, ram] = rowOf(`${part}.s`).slice(-2);
      const files = part === 'text' ? ['text.s', 'font.s'] : [`${part}.s`];
      const own = lines.filter(({ file, expansion }) => {
        while (expansion?.outer) expansion = expansion.outer;
        return files.includes(basename(expansion?.call.file ?? file));
      });
      const cells = shipped
        .filter(({ token, length, value = 0 }) => isIn(`${part}.s`)(token.line.file.path) && length && value > 3)
        .flatMap(({ value = 0, length = 0 }) => [value, value + length - 1]);
      const last = part === 'save' ? 0xff : Math.max(...cells);
      const fixed = cells.length > 0 ? `${hex(Math.min(...cells))}h-${hex(last)}h` : '';
      const allocated = shipped
        .filter((each) => isIn(`${part}.s`)(each.token.line.file.path) && isAllocated(each))
        .reduce((sum, { length = 0 }) => sum + length, 0);
      const taken = BY_NAME.includes(part) ? String(allocated || '') : fixed;
      assert.deepEqual([own.reduce((sum, { length }) => sum + length, 0), taken], [figure(bytes), ram]);
    });
  }
});
