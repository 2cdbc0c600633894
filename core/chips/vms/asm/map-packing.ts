// A tile map as the bytes that pocket/map.s draws.
//
// Shifting a byte takes the CPU too long to scroll by the dot, so it is done here. A strip is a cell together with the 7 dots
// to its right: all that a byte of the screen can show when it starts in that cell. Each distinct strip is stored at every shift.
import { MAX_CELLS, type Tile, type TileMap } from '../../../asm/images/tile-map';
import { InputError } from '../../../machine/errors';

const SCREEN = { width: 48, height: 32 };
/** A strip's number, a tile's number and a row's number are each one byte. */
const BYTE_MAX = 0xff;

interface Strip {
  readonly tile: Tile;
  /** Each of 16 dots, from the cell's left edge. */
  readonly rows: readonly number[];
}

/**
 * The tile size, the number of strips, how many of those are solid (they come first), the height, and the width as a word.
 * Then each strip's tile number; a byte of each strip for each line of each shift; and each cell's strip.
 */
export function packMap(map: TileMap): number[] {
  checkSize(map);
  const { size, width, height } = map;
  const distinct = new Map<string, Strip>();
  const cells = map.cells.map((_, at) => {
    const strip = stripAt(map, at);
    const key = [strip.tile.number, strip.tile.isSolid, ...strip.rows].join();
    const first = distinct.get(key) ?? strip;
    distinct.set(key, first);
    return first;
  });
  const strips = [...distinct.values()].sort((a, b) => Number(b.tile.isSolid) - Number(a.tile.isSolid));
  if (strips.length > BYTE_MAX) {
    throw new InputError(
      `the map has ${strips.length} different runs of ${size === 4 ? 3 : 2} tiles side by side, and at most ${BYTE_MAX} fit; ` +
        'use fewer kinds of tile, or split the map',
    );
  }
  const high = strips.find(({ tile }) => tile.number > BYTE_MAX);
  if (high) throw new InputError(`the map uses tile ${high.tile.number}, and tile numbers go up to ${BYTE_MAX}`);

  const solids = strips.filter(({ tile }) => tile.isSolid).length;
  const shifted = Array.from({ length: size * size }, (_, at) =>
    strips.map(({ rows }) => (rows[at % size] >> (8 - Math.floor(at / size))) & 0xff),
  );
  return [
    ...[size, strips.length, solids, height, width & 0xff, width >> 8],
    ...strips.map(({ tile }) => tile.number),
    ...shifted.flat(),
    ...cells.map((strip) => strips.indexOf(strip)),
  ];
}

function checkSize({ size, width, height }: TileMap): void {
  if (width * size < SCREEN.width || height * size < SCREEN.height) {
    throw new InputError(
      `a map must fill the screen's ${SCREEN.width} x ${SCREEN.height} dots, and this is ${width * size} x ${height * size}`,
    );
  }
  if (height > BYTE_MAX || width * height > MAX_CELLS || width * size > 0x7fff) {
    throw new InputError(
      `a map may have ${BYTE_MAX} rows, ${MAX_CELLS} cells and a width of 32767 dots, and this has ${width} x ${height} cells`,
    );
  }
}

function stripAt({ size, width, cells }: TileMap, at: number): Strip {
  const tiles = cells.slice(at, at + Math.min(16 / size, width - (at % width)));
  const shown = 0xffff << (16 - (size + 7));
  const rows = cells[at].rows.map(
    (_, y) => tiles.reduce((row, tile, place) => row | (tile.rows[y] << (16 - size * (place + 1))), 0) & shown,
  );
  return { tile: cells[at], rows };
}
