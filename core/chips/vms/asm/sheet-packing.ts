// A picture of equal cells as the bytes that pocket/sheet.s draws.
import { isDark, type Image } from '../../../asm/images/image';
import { InputError } from '../../../machine/errors';

const LARGEST = { width: 48, height: 32 };
const MAX_FRAMES = 255;

export interface SheetOptions {
  /** Of a cell; the picture's own if absent. */
  width?: number;
  height?: number;
  /** Whether the frames are followed by their mirror images. */
  isMirrored: boolean;
}

/**
 * A cell's width and height, the number of frames, the columns of bytes in a frame, and its size as a word.
 * Then each frame: for each column, for each row, the byte at each of 8 shifts to the right.
 */
export function packSheet(image: Image, options: SheetOptions): number[] {
  const { width = image.width, height = image.height, isMirrored } = options;
  if (width > LARGEST.width || height > LARGEST.height) {
    throw new InputError(
      `a cell may be ${LARGEST.width} x ${LARGEST.height} at most, and this is ${width} x ${height}; give its width and height`,
    );
  }
  const [across, down] = [image.width / width, image.height / height];
  if (!Number.isInteger(across) || !Number.isInteger(down)) {
    throw new InputError(
      `the picture is ${image.width} x ${image.height}, which is not whole cells of ${width} x ${height}`,
    );
  }
  const cells = image.frames.length * across * down;
  const count = isMirrored ? 2 * cells : cells;
  if (count > MAX_FRAMES) throw new InputError(`a sheet may have ${MAX_FRAMES} frames, and this has ${count}`);

  const isSet = (frame: number, x: number, y: number): boolean => {
    if (x < 0 || x >= width) return false;
    if (frame >= cells) return isSet(frame - cells, width - 1 - x, y);
    const [left, top] = [(frame % across) * width, (Math.floor(frame / across) % down) * height];
    return isDark(image.frames[Math.floor(frame / (across * down))].subarray(((top + y) * image.width + left + x) * 4));
  };
  const columns = Math.ceil((width + 7) / 8);
  const size = columns * height * 8;
  const bytes = Array.from({ length: count * size }, (_, at) => {
    const [frame, line] = [Math.floor(at / size), (at % size) >> 3];
    const left = Math.floor(line / height) * 8 - (at % 8);
    let byte = 0;
    for (let x = left; x < left + 8; x++) byte = (byte << 1) | Number(isSet(frame, x, line % height));
    return byte;
  });
  return [width, height, count, columns, size & 0xff, size >> 8].concat(bytes);
}
