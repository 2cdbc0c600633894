import { Buffer } from 'buffer';
import { PNG } from 'pngjs';
import type { Screen } from '../../core/machine/description';
import { InputError } from '../../core/machine/errors';
import { decodeImage } from '../../core/asm/images/decode';
import { levelsOf, type Painter } from './picture';

/** PNG's numbers for a colour type and a filter. */
const [RGB, UP] = [2, 2];

export function encodePng(painter: Painter, shades: Float32Array): Uint8Array {
  const { width, height } = painter.whole;
  const levels = levelsOf(shades);
  return pngOf(width, height, painter.paintStill?.(levels) ?? bytesOf(painter.paint(levels, painter.whole)));
}

/** `colours` has red, green and blue for each pixel. */
export function pngOf(width: number, height: number, colours: Uint8Array): Uint8Array {
  // Trying each filter on each row would take several times as long, for a file that is little smaller.
  const options = { colorType: RGB, inputColorType: RGB, inputHasAlpha: false, filterType: UP, deflateLevel: 6 };
  return PNG.sync.write({ width, height, data: Buffer.from(colours) }, { ...options, deflateStrategy: 0 });
}

function bytesOf(pixels: Int32Array): Uint8Array {
  const bytes = new Uint8Array(3 * pixels.length);
  for (let pixel = 0, at = 0; pixel < pixels.length; pixel++) {
    for (let shift = 16; shift >= 0; shift -= 8) bytes[at++] = pixels[pixel] >> shift;
  }
  return bytes;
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
