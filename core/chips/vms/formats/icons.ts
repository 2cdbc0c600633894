// A file's icon as pixels. Colours are 16 bits: alpha, red, green and blue from the top.
import { viewOf } from '../../../machine/bytes';
import type { Icon } from '../../../machine/cards';
import type { VmsFile } from './entry';
import { BLOCK_BYTES } from './fields';
import { ICON_BYTES, isIconFile, MAX_ICONS } from './header';

const SIDE = 32;
const FIELD = { count: 0x40, delay: 0x42, palette: 0x60, frames: 0x80, mono: 0x10, colour: 0x14 };
const PALETTE_BYTES = 32;
/** The delay counts the Dreamcast's video frames. */
const FRAME_MILLISECONDS = 1000 / 60;
const [BLACK, WHITE] = [0xf000, 0xffff];

/** Undefined if it has none, or is too short to hold it. */
export function iconOf({ data, headerBlock }: VmsFile): Icon | undefined {
  const header = data.subarray(headerBlock * BLOCK_BYTES);
  if (header.length < FIELD.frames) return undefined;
  const view = viewOf(header);
  const inColour = (palette: number, pixels: number): Uint8Array[] =>
    pixels + ICON_BYTES > header.length
      ? []
      : [frame((dot) => view.getUint16(palette + 2 * ((header[pixels + (dot >> 1)] >> (dot & 1 ? 0 : 4)) & 15), true))];
  if (isIconFile(header)) {
    const [mono, colour] = [FIELD.mono, FIELD.colour].map((field) => view.getUint32(field, true));
    const plain = frame((dot) => ((header[mono + (dot >> 3)] << (dot & 7)) & 0x80 ? BLACK : WHITE));
    const [best = plain] = colour === 0 ? [] : inColour(colour, colour + PALETTE_BYTES);
    return { side: SIDE, frames: [best], frameMilliseconds: 0 };
  }
  const count = view.getUint16(FIELD.count, true);
  const starts = Array.from(
    { length: count <= MAX_ICONS ? count : 0 },
    (_, index) => FIELD.frames + index * ICON_BYTES,
  );
  const frames = starts.flatMap((start) => inColour(FIELD.palette, start));
  const frameMilliseconds = Math.round(view.getUint16(FIELD.delay, true) * FRAME_MILLISECONDS);
  return frames.length > 0 ? { side: SIDE, frames, frameMilliseconds } : undefined;
}

function frame(colourOf: (dot: number) => number): Uint8Array {
  const SHIFTS = [8, 4, 0, 12];
  return Uint8Array.from({ length: SIDE * SIDE * 4 }, (_, at) => ((colourOf(at >> 2) >> SHIFTS[at & 3]) & 15) * 17);
}
