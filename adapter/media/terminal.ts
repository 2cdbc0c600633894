// The LCD as text.
import type { Screen } from '../../core/machine/description';
import { levelsOf, PALETTE } from './picture';

export interface TerminalStyle {
  /** The room there is. A screen too wide for half blocks is drawn in braille. */
  readonly columns: number;
  /** Whether 24-bit colour can be used, which shows greys too. */
  readonly hasColour: boolean;
}

/** What a picture takes besides its dots. */
export const FRAME = { columns: 2, rows: 3 };
/** The dots in a character. */
export const BRAILLE_DOTS = { across: 2, down: 4 };
const HALF_BLOCK_DOTS = { across: 1, down: 2 };
/** By top dot + 2 x bottom dot. */
const HALF_BLOCKS = [' ', '▀', '▄', '█'];
const BRAILLE = 0x2800;
/** The bit of each dot in a braille character, row by row. */
const BRAILLE_BITS = [0, 3, 1, 4, 2, 5, 6, 7];
const RESET = '\x1b[0m';

/** Framed, with the indicators that are lit named underneath. All lines are equally wide. */
export function drawScreen(screen: Screen, shades: ArrayLike<number>, { columns, hasColour }: TerminalStyle): string[] {
  if (screen.width + FRAME.columns > columns) return drawInBraille(screen, shades);
  const level = levelAt(screen, shades);
  const colour = (x: number, y: number): string => PALETTE[level(x, y)].join(';');
  const character = (x: number, y: number): string =>
    hasColour
      ? `\x1b[38;2;${colour(x, y)};48;2;${colour(x, y + 1)}m▀`
      : HALF_BLOCKS[dot(level(x, y)) + 2 * dot(level(x, y + 1))];
  return framed(screen, shades, HALF_BLOCK_DOTS, character, hasColour ? RESET : '');
}

export function drawInBraille(screen: Screen, shades: ArrayLike<number>): string[] {
  const level = levelAt(screen, shades);
  const bits = (x: number, y: number): number =>
    BRAILLE_BITS.reduce((sum, bit, at) => sum | (dot(level(x + (at & 1), y + (at >> 1))) << bit), 0);
  return framed(screen, shades, BRAILLE_DOTS, (x, y) => String.fromCharCode(BRAILLE + bits(x, y)));
}

function levelAt({ width, height }: Screen, shades: ArrayLike<number>): (x: number, y: number) => number {
  const levels = levelsOf(shades);
  return (x, y) => (x < width && y < height ? levels[y * width + x] : 0);
}

function dot(level: number): number {
  return Number(level * 2 >= PALETTE.length);
}

function framed(
  { width, height, indicators }: Screen,
  shades: ArrayLike<number>,
  { across, down }: typeof BRAILLE_DOTS,
  character: (x: number, y: number) => string,
  rowEnd = '',
): string[] {
  const inner = Math.ceil(width / across);
  const rows = Array.from({ length: Math.ceil(height / down) }, (_, row) => {
    const cells = Array.from({ length: inner }, (_, column) => character(column * across, row * down));
    // A colour is named only where it changes.
    const text = cells.map((cell, at) => (cell === cells[at - 1] ? cell.slice(-1) : cell)).join('');
    return `│${text}${rowEnd}│`;
  });
  const lit = indicators.filter((_, index) => shades[width * height + index] >= 0.5).map(({ label }) => label);
  const rule = '─'.repeat(inner);
  return [`┌${rule}┐`, ...rows, `└${rule}┘`, ` ${lit.join('  ')}`.slice(0, inner + 2).padEnd(inner + 2)];
}
