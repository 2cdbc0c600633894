// The LCD as text.
import type { Screen } from '../../core/machine/description';
import { levelsOf, PALETTE } from './picture';

export interface TerminalStyle {
  /** The room there is. A screen too wide for half blocks is drawn in braille. */
  readonly columns: number;
  /** Whether 24-bit colour can be used, which shows greys too. */
  readonly hasColour: boolean;
}

/** By top dot + 2 x bottom dot. */
const HALF_BLOCKS = [' ', '▀', '▄', '█'];
const BRAILLE = 0x2800;
/** The bit of each dot in a braille character, row by row. */
const BRAILLE_BITS = [0, 3, 1, 4, 2, 5, 6, 7];
const RESET = '\x1b[0m';

/** Framed, with the indicators that are lit named underneath. All lines are equally wide. */
export function drawScreen(screen: Screen, shades: ArrayLike<number>, { columns, hasColour }: TerminalStyle): string[] {
  const { width, height, indicators } = screen;
  const levels = levelsOf(shades);
  const level = (x: number, y: number): number => (x < width && y < height ? levels[y * width + x] : 0);
  const dot = (x: number, y: number): number => Number(level(x, y) * 2 >= PALETTE.length);
  const colour = (x: number, y: number): string => PALETTE[level(x, y)].join(';');

  const isNarrow = width + 2 > columns;
  const [across, down] = isNarrow ? [2, 4] : [1, 2];
  const character = (x: number, y: number): string => {
    if (isNarrow) {
      const bits = BRAILLE_BITS.reduce((sum, bit, at) => sum | (dot(x + (at & 1), y + (at >> 1)) << bit), 0);
      return String.fromCharCode(BRAILLE + bits);
    }
    return hasColour
      ? `\x1b[38;2;${colour(x, y)};48;2;${colour(x, y + 1)}m▀`
      : HALF_BLOCKS[dot(x, y) + 2 * dot(x, y + 1)];
  };

  const inner = Math.ceil(width / across);
  const rows = Array.from({ length: Math.ceil(height / down) }, (_, row) => {
    const cells = Array.from({ length: inner }, (_, column) => character(column * across, row * down));
    // A colour is named only where it changes.
    const text = cells.map((cell, at) => (cell === cells[at - 1] ? cell.slice(-1) : cell)).join('');
    return `│${text}${hasColour && !isNarrow ? RESET : ''}│`;
  });
  const lit = indicators.filter((_, index) => shades[width * height + index] >= 0.5).map(({ label }) => label);
  const rule = '─'.repeat(inner);
  return [`┌${rule}┐`, ...rows, `└${rule}┘`, ` ${lit.join('  ')}`.slice(0, inner + 2).padEnd(inner + 2)];
}
