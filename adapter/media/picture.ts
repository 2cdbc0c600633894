// A frame as an image: its dots enlarged, in the colours of an LCD.
import type { Screen } from '../../core/machine/description';

export type Colour = readonly [red: number, green: number, blue: number];

const CLEAR: Colour = [0xb9, 0xcc, 0xae];
const DARK: Colour = [0x1c, 0x28, 0x3c];
const LEVELS = 16;
/** Pictures are enlarged by a whole factor, to about this many pixels across. */
const WIDTH = 384;
const SMALLEST_SCALE = 4;
const LARGEST_SCALE = 16;

/** From clear to dark. */
export const PALETTE: readonly Colour[] = Array.from({ length: LEVELS }, (_, level) => {
  const [red, green, blue] = CLEAR.map((clear, at) => Math.round(clear + ((DARK[at] - clear) * level) / (LEVELS - 1)));
  return [red, green, blue];
});

/** In dots. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function wholeOf({ width, height }: Screen): Area {
  return { x: 0, y: 0, width, height };
}

export function scaleOf({ width }: Screen): number {
  return Math.min(LARGEST_SCALE, Math.max(SMALLEST_SCALE, Math.floor(WIDTH / width)));
}

/** An index into `PALETTE` for each dot. */
export function levelsOf({ width, height }: Screen, shades: ArrayLike<number>): Uint8Array {
  const levels = new Uint8Array(width * height);
  for (let dot = 0; dot < levels.length; dot++) levels[dot] = Math.round(shades[dot] * (LEVELS - 1));
  return levels;
}

/** An index into `PALETTE` for each pixel of an area, row by row. */
export function enlarged(screen: Screen, levels: Uint8Array, area: Area): Uint8Array {
  const scale = scaleOf(screen);
  const stride = area.width * scale;
  const pixels = new Uint8Array(stride * area.height * scale);
  for (let y = 0; y < area.height; y++) {
    const top = y * scale * stride;
    for (let x = 0; x < area.width; x++) {
      pixels.fill(levels[(area.y + y) * screen.width + area.x + x], top + x * scale, top + (x + 1) * scale);
    }
    for (let line = 1; line < scale; line++) pixels.copyWithin(top + line * stride, top, top + stride);
  }
  return pixels;
}
