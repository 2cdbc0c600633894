// A map from the Tiled editor, with its layers flattened into one-bit tiles.
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { MAX_CELLS, type Tile, type TileMap } from '../images/tile-map';
import { countOf, isOn, itemsIn, readDocument, textOf } from './document';
import { layersOf, type Layer } from './layers';
import { readTileSet, type SetTile } from './tile-set';

/** The top bits of a global tile ID. The one below these is for hexagonal maps. */
const [FLIPPED_ACROSS, FLIPPED_DOWN, FLIPPED_DIAGONALLY] = [0x80000000, 0x40000000, 0x20000000];
const ID_BITS = 0x0fffffff;

export function readTiledMap(path: string, host: Host): { map: TileMap; warnings: string[] } {
  const root = readDocument(host.readText(path).text, 'map');
  const [width, height, size, tileHeight] = ['width', 'height', 'tilewidth', 'tileheight'].map((field) =>
    countOf(root, field),
  );
  if (root.orientation !== 'orthogonal') {
    throw new InputError(`the map is ${textOf(root.orientation)}, and only orthogonal maps are supported`);
  }
  if (isOn(root.infinite)) throw new InputError("the map is infinite; turn that off in the map's properties");
  if ((size !== 4 && size !== 8) || tileHeight !== size) {
    throw new InputError(`the map's tiles are ${size} x ${tileHeight}, and must be 4 x 4 or 8 x 8`);
  }
  if (width * height > MAX_CELLS)
    throw new InputError(`a map may have ${MAX_CELLS} cells, and this has ${width} x ${height}`);

  const warnings = new Set<string>();
  const layers = layersOf(root, width * height, (message) => warnings.add(message));
  // A set is read only if the map uses it.
  const sets = itemsIn(root.tilesets).map((entry) => {
    let tiles: ((id: number) => SetTile) | undefined;
    const first = countOf(entry, 'firstgid');
    return { first, tile: (id: number) => (tiles ??= readTileSet(entry, path, size, host))(id - first) };
  });
  const known = new Map<number, SetTile>();
  const tileOf = (id: number): SetTile => {
    const tile = known.get(id) ?? sets.findLast(({ first }) => first <= id)?.tile(id);
    if (!tile) throw new InputError(`the map uses tile ${id}, which is in none of its tile sets`);
    if (tile.isAnimated) warnings.add('the map has animated tiles, which will stand still');
    known.set(id, tile);
    return tile;
  };
  const cells = Array.from({ length: width * height }, (_, at) => flattened(layers, at, size, tileOf));
  return { map: { size, width, height, cells }, warnings: [...warnings] };
}

/** A hidden layer is not drawn, but may still be solid. */
function flattened(layers: readonly Layer[], at: number, size: number, tileOf: (id: number) => SetTile): Tile {
  const cell = { number: 0, isSolid: false, rows: new Array<number>(size).fill(0) };
  for (const { gids, isVisible, isSolid } of layers) {
    const gid = gids[at];
    if ((gid & ID_BITS) === 0) continue;
    const tile = tileOf(gid & ID_BITS);
    cell.isSolid ||= isSolid || tile.isSolid;
    if (!isVisible) continue;
    cell.number = gid & ID_BITS;
    for (let dot = 0; dot < size * size; dot++) {
      const [x, y] = [dot % size, Math.floor(dot / size)];
      // Tiled swaps x and y first, so undoing that comes last.
      const [across, down] = [gid & FLIPPED_ACROSS ? size - 1 - x : x, gid & FLIPPED_DOWN ? size - 1 - y : y];
      const isDark = gid & FLIPPED_DIAGONALLY ? tile.isDark(down, across) : tile.isDark(across, down);
      const bit = 1 << (size - 1 - x);
      if (isDark !== undefined) cell.rows[y] = isDark ? cell.rows[y] | bit : cell.rows[y] & ~bit;
    }
  }
  return cell;
}
