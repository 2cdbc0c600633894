import { InputError } from '../../machine/errors';
import { plural } from '../../machine/format';

/** Each frame is the whole picture as shown: 4 bytes a pixel (red, green, blue, alpha), row by row. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly frames: readonly Uint8Array[];
}

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** One step of an animation. */
export interface Patch extends Rectangle {
  /** What becomes of its area before the next is drawn. */
  readonly disposal: 'keep' | 'clear' | 'restore';
  draw(canvas: Uint8Array): void;
}

const MAX_FRAMES = 4096;
/** What fills a flash bank at one bit each. */
const MAX_PIXELS = 0x10000 * 8;

export function isTransparent(pixel: Uint8Array): boolean {
  return pixel[3] <= 127;
}

export function isDark(pixel: Uint8Array): boolean {
  return !isTransparent(pixel) && Math.round((30 * pixel[0] + 59 * pixel[1] + 11 * pixel[2]) / 100) <= 127;
}

export function damaged(): InputError {
  return new InputError('the image is damaged or cut short');
}

/** Checks the declared sizes before anything is allocated or decoded. */
export function animate(width: number, height: number, patches: readonly Patch[]): Image {
  if (patches.length > MAX_FRAMES || patches.length * width * height > MAX_PIXELS) {
    const size = `${plural(patches.length, 'frame')} of ${width} x ${height}`;
    throw new InputError(`the image has ${size}, which is more than a program has room for`);
  }
  const fits = (patch: Patch): boolean =>
    patch.width > 0 && patch.height > 0 && patch.x + patch.width <= width && patch.y + patch.height <= height;
  if (patches.length === 0 || !patches.every(fits)) throw damaged();

  let canvas = new Uint8Array(width * height * 4);
  const frames = patches.map((patch) => {
    const frame = canvas.slice();
    patch.draw(frame);
    if (patch.disposal !== 'restore') canvas = frame.slice();
    for (let y = patch.y; patch.disposal === 'clear' && y < patch.y + patch.height; y++) {
      canvas.fill(0, (y * width + patch.x) * 4, (y * width + patch.x + patch.width) * 4);
    }
    return frame;
  });
  return { width, height, frames };
}
