// A map of one-bit tiles, as any kind of file gives it.
import { InputError } from '../../machine/errors';
import { isDark, type Image } from './image';

export const MAX_CELLS = 0xc000;

export type TileSize = 4 | 8;

export interface Tile {
  /** What a game is told is there: 0 to 255, with 0 for nothing. */
  readonly number: number;
  readonly isSolid: boolean;
  /** The leftmost dot is the highest of a row's `size` bits, and 1 is dark. */
  readonly rows: readonly number[];
}

export interface TileMap {
  readonly size: TileSize;
  /** In cells. */
  readonly width: number;
  readonly height: number;
  /** Row by row. */
  readonly cells: readonly Tile[];
}

/** The rows of the tile whose top left corner is there, in an image's first frame. */
function tileRows({ width, frames }: Image, left: number, top: number, size: TileSize): number[] {
  return Array.from({ length: size }, (_, y) => {
    let row = 0;
    for (let x = 0; x < size; x++)
      row = (row << 1) | Number(isDark(frames[0].subarray(((top + y) * width + left + x) * 4)));
    return row;
  });
}

/** A blank tile is number 0, and the others count from 1 in the order in which they first appear. */
export function cutIntoTiles(image: Image, size: TileSize, isDarkSolid: boolean): TileMap {
  const [width, height] = [image.width / size, image.height / size];
  if (!Number.isInteger(width) || !Number.isInteger(height)) {
    throw new InputError(
      `the picture is ${image.width} x ${image.height}, which is not whole tiles of ${size} x ${size}`,
    );
  }
  if (image.frames.length > 1) throw new InputError('a map cannot be an animated picture');
  const numbers = new Map([[new Array<number>(size).fill(0).join(), 0]]);
  const cells = Array.from({ length: width * height }, (_, at): Tile => {
    const rows = tileRows(image, (at % width) * size, Math.floor(at / width) * size, size);
    const number = numbers.get(rows.join()) ?? numbers.size;
    numbers.set(rows.join(), number);
    return { number, isSolid: isDarkSolid && number > 0, rows };
  });
  return { size, width, height, cells };
}

/** Black on transparent. */
export function imageOfMap({ size, width, height, cells }: TileMap): Image {
  const pixels = new Uint8Array(cells.length * size * size * 4);
  for (let at = 0; at < pixels.length / 4; at++) {
    const [x, y] = [at % (width * size), Math.floor(at / (width * size))];
    const { rows } = cells[Math.floor(y / size) * width + Math.floor(x / size)];
    pixels[4 * at + 3] = (rows[y % size] >> (size - 1 - (x % size))) & 1 ? 0xff : 0;
  }
  return { width: width * size, height: height * size, frames: [pixels] };
}
