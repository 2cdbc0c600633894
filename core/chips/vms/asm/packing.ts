// Images as the bytes of a file header's icons and eyecatch, and as one-bit sprites.
import { InputError } from '../../../machine/errors';
import { isDark, isTransparent, type Image } from '../../../asm/images/image';

const ICON = { width: 32, height: 32 };
const EYECATCH = { width: 72, height: 56 };
/** The CRC, the size of a save, and a reserved field. */
const UNUSED_HEADER_BYTES = 26;

export interface Eyecatch {
  readonly type: number;
  readonly bytes: readonly number[];
}

export const NO_EYECATCH: Eyecatch = { type: 0, bytes: [] };

export interface Icons {
  readonly count: number;
  /** The palette, then the frames. */
  readonly bytes: readonly number[];
}

/** The header from its offset 40h on. */
export function headerTail(icons: Icons, speed: number, eyecatch: Eyecatch): number[] {
  const unused = new Array<number>(UNUSED_HEADER_BYTES).fill(0);
  return [...words([icons.count, speed, eyecatch.type]), ...unused, ...icons.bytes, ...eyecatch.bytes];
}

export function packIcons(image: Image): Icons {
  expectSize(image, ICON, 'an icon');
  const pixels = image.frames.flatMap(coloursOf);
  const count = new Set(pixels).size;
  if (count > 16) throw new InputError(`an icon may have at most 16 colours, and this has ${count}`);
  return { count: image.frames.length, bytes: indexed(pixels, 16) };
}

/** In the smallest of the three layouts that holds its colours. */
export function packEyecatch(image: Image): Eyecatch {
  expectSize(image, EYECATCH, 'an eyecatch');
  const pixels = coloursOf(image.frames[0]);
  const count = new Set(pixels).size;
  if (count > 256) return { type: 1, bytes: words(pixels) };
  return count > 16 ? { type: 2, bytes: indexed(pixels, 256) } : { type: 3, bytes: indexed(pixels, 16) };
}

export function packSprite({ width, height, frames }: Image, isMasked: boolean, hasSize: boolean): number[] {
  if (hasSize && Math.max(width, height) > 0xff) {
    throw new InputError(`a sprite's size bytes hold at most 255, and this is ${width} x ${height}; add header="no"`);
  }
  const plane = (frame: Uint8Array, isSet: (pixel: Uint8Array) => boolean, spare: boolean): number[] => {
    const rowBytes = Math.ceil(width / 8);
    return Array.from({ length: rowBytes * height }, (_, index) => {
      const [left, y] = [(index % rowBytes) * 8, Math.floor(index / rowBytes)];
      let byte = 0;
      for (let x = left; x < left + 8; x++) {
        byte = (byte << 1) | Number(x < width ? isSet(frame.subarray((y * width + x) * 4)) : spare);
      }
      return byte;
    });
  };
  return frames.flatMap((frame) => [
    ...(hasSize ? [width, height] : []),
    ...(isMasked ? plane(frame, isTransparent, true) : []),
    ...plane(frame, isDark, false),
  ]);
}

/** Whether there is a drawing, but only its mask would show it. */
export function isLightOnTransparent({ frames }: Image): boolean {
  const some = (test: (pixel: Uint8Array) => boolean): boolean =>
    frames.some((frame) => frame.some((_, at) => at % 4 === 0 && test(frame.subarray(at))));
  return !some(isDark) && some(isTransparent) && some((pixel) => !isTransparent(pixel));
}

function expectSize(image: Image, { width, height }: typeof ICON, what: string): void {
  if (image.width === width && image.height === height) return;
  throw new InputError(`${what} must be ${width} x ${height}, and this is ${image.width} x ${image.height}`);
}

/** Four bits each of alpha, red, green and blue, from the top. */
function coloursOf(frame: Uint8Array): number[] {
  return Array.from({ length: frame.length / 4 }, (_, pixel) =>
    [3, 0, 1, 2].reduce((colour, channel) => (colour << 4) | Math.round((frame[pixel * 4 + channel] * 15) / 255), 0),
  );
}

/** A palette in order of first appearance, then the pixels: of 16 colours, two to a byte with the left one high. */
function indexed(pixels: readonly number[], size: 16 | 256): number[] {
  const used = [...new Set(pixels)];
  const palette = words(Array.from({ length: size }, (_, index) => used[index] ?? 0));
  const indexes = pixels.map((colour) => used.indexOf(colour));
  if (size === 256) return palette.concat(indexes);
  return palette.concat(
    Array.from({ length: indexes.length / 2 }, (_, at) => (indexes[at * 2] << 4) | indexes[at * 2 + 1]),
  );
}

function words(values: readonly number[]): number[] {
  return values.flatMap((value) => [value & 0xff, value >> 8]);
}
