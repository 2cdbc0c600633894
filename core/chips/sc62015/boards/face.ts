// The PC-E500's case: a typewriter keyboard under the glass, and a calculator's on the right.
import type { Box, Button, Face, Indicator } from '../../../machine/description';
import { ANNUNCIATORS, HEIGHT, WIDTH } from '../devices/lcd';
import { PLAIN, SHIFTED } from './keyboard';

const DOT = 2;
const GAP = 5;

export const FACE: Face = {
  width: 800,
  height: 340,
  cornerRadius: 12,
  glass: [16, 16, WIDTH * DOT + 24, HEIGHT * DOT + 32],
  dots: [28, 38, WIDTH * DOT, HEIGHT * DOT],
};

/** The label and host keys of each key that is not a letter or a digit. */
const LEGENDS: Readonly<Partial<Record<string, readonly string[]>>> = {
  on: ['ON', 'Escape', 'Pause'],
  off: ['OFF', 'End'],
  basic: ['BASIC', 'Home'],
  menu: ['MENU', 'Backquote'],
  updown: ['▲▼', 'PageUp'],
  swap: ['↕', 'PageDown'],
  pf1: ['PF1', 'F1'],
  pf2: ['PF2', 'F2'],
  pf3: ['PF3', 'F3'],
  pf4: ['PF4', 'F4'],
  pf5: ['PF5'],
  shift: ['SHIFT', 'ShiftLeft', 'ShiftRight'],
  ctrl: ['CTRL', 'ControlLeft', 'ControlRight'],
  caps: ['CAPS', 'CapsLock'],
  ans: ['ANS'],
  space: ['SPACE', 'Space'],
  enter: ['ENTER', 'Enter', 'NumpadEnter'],
  comma: [',', 'Comma'],
  semicolon: [';', 'Semicolon'],
  up: ['↑', 'ArrowUp'],
  down: ['↓', 'ArrowDown'],
  left: ['←', 'ArrowLeft'],
  right: ['→', 'ArrowRight'],
  '2ndf': ['2ndF'],
  clear: ['C·CE'],
  fse: ['FSE'],
  hex: ['→HEX'],
  deg: ['→DEG'],
  reciprocal: ['1/x'],
  exp: ['EXP'],
  power: ['yˣ'],
  root: ['√'],
  square: ['x²'],
  rcl: ['RCL'],
  sto: ['STO'],
  lparen: ['('],
  rparen: [')'],
  divide: ['÷', 'Slash', 'NumpadDivide'],
  multiply: ['×', 'NumpadMultiply'],
  minus: ['−', 'Minus', 'NumpadSubtract'],
  plus: ['+', 'NumpadAdd'],
  equals: ['=', 'Equal'],
  point: ['.', 'Period', 'NumpadDecimal'],
  sign: ['+/−'],
  del: ['DEL', 'Delete'],
  bs: ['BS', 'Backspace'],
  ins: ['INS', 'Insert'],
};

/** Each row's keys share its width equally; `name*2` takes two shares. */
const ROWS: readonly (readonly [Box, string])[] = [
  [[16, 124, 504, 24], 'basic menu updown pf1 pf2 pf3 pf4 pf5 off on'],
  [[16, 162, 504, 36], 'q w e r t y u i o p'],
  [[16, 204, 504, 36], 'a s d f g h j k l semicolon'],
  [[16, 246, 504, 36], 'z x c v b n m comma up enter'],
  [[16, 288, 504, 36], 'shift ctrl caps ans space*3 left down right'],
  [[540, 16, 244, 28], '2ndf sin cos tan fse clear'],
  [[540, 52, 244, 28], 'hyp hex deg ln log reciprocal'],
  [[540, 88, 244, 28], 'swap exp power root square'],
  [[540, 124, 244, 28], 'rcl sto lparen rparen'],
  [[540, 162, 244, 36], '7 8 9 divide del'],
  [[540, 204, 244, 36], '4 5 6 multiply bs'],
  [[540, 246, 244, 36], '1 2 3 minus ins'],
  [[540, 288, 244, 36], '0 sign point plus equals'],
];

function legendOf(name: string): readonly string[] {
  if (/^\d$/.test(name)) return [name, `Digit${name}`, `Numpad${name}`];
  if (/^[a-z]$/.test(name)) return [name.toUpperCase(), `Key${name.toUpperCase()}`];
  return LEGENDS[name] ?? [name];
}

/** Cuts a box into columns in proportion to `shares`, with a gap between them. */
function columns([left, top, width, height]: Box, shares: readonly number[]): Box[] {
  const pitch = (width + GAP) / shares.reduce((sum, share) => sum + share);
  let used = 0;
  return shares.map((share) => {
    const x = left + used * pitch;
    used += share;
    return [Math.round(x), top, Math.round(share * pitch - GAP), height];
  });
}

export const BUTTONS: readonly Button[] = ROWS.flatMap(([row, text]) => {
  const cells = text.split(' ').map((cell) => cell.split('*'));
  const shares = cells.map((cell) => Number(cell.at(1) ?? 1));
  return columns(row, shares).map((box, index): Button => {
    const [name] = cells[index];
    const [label, ...keys] = legendOf(name);
    const plain = /^\d$/.test(name)
      ? name
      : ([...PLAIN].find(([symbol, key]) => key === name && symbol > ' ')?.[0] ?? '');
    const shifted = SHIFTED.get(name) ?? '';
    return { name, label: `${label} ${shifted}`.trim(), shape: 'key', box, keys, symbols: [plain, shifted] };
  });
});

const JAPANESE: Partial<Record<string, string>> = {
  カナ: '.#.......#.. #####..##### .#..#....#.. .#..#....#.. #..##...#...',
  小: '..#.. #.#.# #.#.# ..#.. .##..',
};

export const INDICATORS: readonly Indicator[] = columns(
  [28, 23, WIDTH * DOT, 10],
  ANNUNCIATORS.map(([label]) => label.length + 2),
).map((box, index) => ({ label: ANNUNCIATORS[index][0], box, dots: JAPANESE[ANNUNCIATORS[index][0]] }));
