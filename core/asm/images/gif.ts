import { GifReader } from 'omggif';
import { animate, damaged, type Image, type Patch } from './image';

const MAX_CODES = 4096;

export function isGif(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === 'GIF8';
}

export function decodeGif(bytes: Uint8Array): Image {
  const gif = new GifReader(bytes);
  const patches = Array.from({ length: gif.numFrames() }, (_, index): Patch => {
    const { x, y, width, height, disposal, data_offset: data } = gif.frameInfo(index);
    const draw = (canvas: Uint8Array): void => {
      if (!isSound(bytes, data, width * height)) throw damaged();
      gif.decodeAndBlitFrameRGBA(index, canvas);
    };
    return { x, y, width, height, disposal: disposal === 2 ? 'clear' : disposal === 3 ? 'restore' : 'keep', draw };
  });
  return animate(gif.width, gif.height, patches);
}

/**
 * Whether the LZW stream at `at` has only valid codes, for exactly this many pixels. On any other, omggif may loop
 * for ever, or complain on stdout, which carries the protocols.
 */
function isSound(bytes: Uint8Array, at: number, pixels: number): boolean {
  const rootBits = bytes[at++];
  if (!(rootBits >= 1 && rootBits <= 8)) return false;
  const clear = 1 << rootBits;
  const lengths = new Uint16Array(MAX_CODES).fill(1, 0, clear);
  let [size, next, previous, total] = [rootBits + 1, clear + 2, 0, 0];
  let [buffer, bits] = [0, 0];
  for (let left = bytes[at++]; left > 0; left = left === 1 ? bytes[at++] : left - 1) {
    buffer |= bytes[at++] << bits;
    for (bits += 8; bits >= size;) {
      const code = buffer & ((1 << size) - 1);
      buffer >>= size;
      bits -= size;
      if (code === clear + 1) return total === pixels;
      if (code === clear) {
        [size, next, previous] = [rootBits + 1, clear + 2, 0];
        continue;
      }
      if (previous > 0 && next < MAX_CODES) {
        lengths[next++] = previous + 1;
        if (next >= 1 << size && size < 12) size++;
      }
      if (code >= next) return false;
      previous = lengths[code];
      total += previous;
    }
  }
  return total === pixels;
}
