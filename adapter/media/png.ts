import { encode } from 'fast-png';
import type { Screen } from '../../core/machine/description';
import { InputError } from '../../core/machine/errors';
import { decodeImage } from '../../core/asm/images/decode';
import { levelsOf, type Painter } from './picture';

export function encodePng(painter: Painter, shades: Float32Array): Uint8Array {
  const { width, height } = painter.whole;
  const pixels = painter.paint(levelsOf(shades), painter.whole);
  const data = new Uint8Array(pixels.length * 3).map((_, at) => pixels[Math.floor(at / 3)] >> (16 - 8 * (at % 3)));
  return encode({ width, height, channels: 3, depth: 8, data });
}

/**
 * What `screenRows` would give for the screen in a picture, which may be enlarged by any whole factor, and have
 * indicators below.
 */
export function rowsInPicture({ width, height, indicators }: Screen, bytes: Uint8Array, name: string): string[] {
  const image = decodeNamed(bytes, name);
  const scale = image.width / width;
  const below = image.height / scale - height;
  if (!Number.isInteger(scale) || below < 0 || below > (indicators.length > 0 ? height / 4 : 0)) {
    throw new InputError(
      `${name} is ${image.width} x ${image.height}, and so no picture of a screen of ${width} x ${height}`,
    );
  }
  const dot = (x: number, y: number): string => {
    const at = 4 * ((y * image.width + x) * scale + (scale >> 1) * (image.width + 1));
    const [red, green, blue, alpha] = image.frames[0].subarray(at, at + 4);
    return alpha >= 0x80 && red + green + blue < 3 * 0x80 ? '#' : '.';
  };
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => dot(x, y)).join(''));
}

function decodeNamed(bytes: Uint8Array, name: string): ReturnType<typeof decodeImage> {
  try {
    return decodeImage(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}
