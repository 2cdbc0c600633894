import type { Indexed } from './picture';

/** In a GIF's frame. */
const MOST_COLOURS = 256;

/** With too many colours, the commonest of those that differ enough are kept. */
export function indexed(pixels: Int32Array): Indexed {
  const counts = new Map<number, number>();
  for (let at = 0, start = 0; at < pixels.length; start = at) {
    while (pixels[at] === pixels[start]) at++;
    counts.set(pixels[start], (counts.get(pixels[start]) ?? 0) + at - start);
  }
  const commonestFirst = [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour);
  let palette = commonestFirst;
  for (let ignored = 0x010101; palette.length > MOST_COLOURS; ignored = (ignored << 1) | 0x010101) {
    palette = [...new Map(commonestFirst.toReversed().map((colour) => [colour & ~ignored, colour])).values()];
  }

  const nearest = new Map(commonestFirst.map((colour) => [colour, nearestIn(palette, colour)]));
  const indexes = new Uint8Array(pixels.length);
  for (let at = 0; at < pixels.length; at++) {
    indexes[at] = at > 0 && pixels[at] === pixels[at - 1] ? indexes[at - 1] : (nearest.get(pixels[at]) ?? 0);
  }
  while (palette.length < 2 || palette.length & (palette.length - 1)) palette.push(0);
  return { palette, indexes };
}

function nearestIn(palette: readonly number[], colour: number): number {
  const gap = (other: number, shift: number): number => (((colour >> shift) & 0xff) - ((other >> shift) & 0xff)) ** 2;
  const distances = palette.map((other) => gap(other, 0) + gap(other, 8) + gap(other, 16));
  return distances.indexOf(Math.min(...distances));
}
