// A frame as an image.
export type Colour = readonly [red: number, green: number, blue: number];

export const CLEAR: Colour = [0xb9, 0xcc, 0xae];
const DARK: Colour = [0x1c, 0x28, 0x3c];
export const LEVELS = 16;

/** From clear to dark. */
export const PALETTE: readonly Colour[] = Array.from({ length: LEVELS }, (_, level) => {
  const [red, green, blue] = CLEAR.map((clear, at) => Math.round(clear + ((DARK[at] - clear) * level) / (LEVELS - 1)));
  return [red, green, blue];
});

/** In pixels. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The palette holds 0xRRGGBB, and its length is a power of two. */
export interface Indexed {
  readonly palette: number[];
  readonly indexes: Uint8Array;
}

/** One way of drawing frames. A frame's `levels` are from 0, clear, to `LEVELS` - 1, for each cell. */
export interface Painter {
  readonly whole: Area;
  /** Where a cell shows, if it does. */
  areaOf(cell: number): Area | undefined;
  /** 0xRRGGBB for each pixel of an area, row by row. */
  paint(levels: Uint8Array, area: Area): Int32Array;
  /** The same picture, from a painter that has few colours. */
  paintIndexed?(levels: Uint8Array, area: Area): Indexed;
  /** Red, green and blue for each pixel of the whole, if the painter has a quicker way to make just one picture. */
  paintStill?(levels: Uint8Array): Uint8Array | undefined;
}

export function levelsOf(shades: ArrayLike<number>): Uint8Array {
  const levels = new Uint8Array(shades.length);
  for (let cell = 0; cell < levels.length; cell++) levels[cell] = Math.round(shades[cell] * (LEVELS - 1));
  return levels;
}

export function packed([red, green, blue]: Colour): number {
  return (red << 16) | (green << 8) | blue;
}

/** The smallest area that holds both. */
export function around(first: Area | undefined, second: Area): Area {
  if (!first) return second;
  const [x, y] = [Math.min(first.x, second.x), Math.min(first.y, second.y)];
  const right = Math.max(first.x + first.width, second.x + second.width);
  return { x, y, width: right - x, height: Math.max(first.y + first.height, second.y + second.height) - y };
}
