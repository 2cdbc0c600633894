// The tile layers of a Tiled map, lowest first, with their groups undone.
import { fromBase64, viewOf } from '../../machine/bytes';
import { InputError } from '../../machine/errors';
import { inflate } from '../../machine/inflate';
import { isMarkedSolid, isOn, itemsIn, MAX_DEPTH, numberOf, textOf, type Item } from './document';

export interface Layer {
  readonly isVisible: boolean;
  readonly isSolid: boolean;
  /** Global tile IDs, with their flip bits. */
  readonly gids: readonly number[];
}

const MAX_LAYERS = 32;
/** What changes a layer's look in Tiled, each with the value that does not. */
const EFFECTS: readonly (readonly [field: string, neutral: number | string, name: string])[] = [
  ['offsetx', 0, 'an offset'],
  ['offsety', 0, 'an offset'],
  ['parallaxx', 1, 'a parallax factor'],
  ['parallaxy', 1, 'a parallax factor'],
  ['opacity', 1, 'an opacity'],
  ['tintcolor', '#ffffff', 'a tint'],
  ['mode', 'normal', 'a blend mode'],
];

export function layersOf(map: Item, cells: number, warn: (message: string) => void): Layer[] {
  const layers: Layer[] = [];
  const visit = (group: Item, outer: Omit<Layer, 'gids'>, depth: number): void => {
    if (depth > MAX_DEPTH) throw new InputError(`a map may nest at most ${MAX_DEPTH} levels deep`);
    for (const layer of itemsIn(group.layers)) {
      const name = `the layer '${textOf(layer.name)}'`;
      const own = {
        isVisible: outer.isVisible && isOn(layer.visible ?? 1),
        isSolid: outer.isSolid || isMarkedSolid(layer),
      };
      if (layer.type !== 'group' && layer.type !== 'tilelayer') {
        const content = layer.type === 'imagelayer' ? 'an image' : 'objects';
        if (own.isVisible) warn(`${name} has ${content}, and only tiles are read; hide it in Tiled if that is meant`);
        continue;
      }
      const effect = EFFECTS.find(
        ([field, neutral]) => (layer[field] ?? neutral) !== neutral && numberOf(layer[field]) !== neutral,
      );
      if (effect && own.isVisible) throw new InputError(`${name} has ${effect[2]}, which is not supported`);
      if (layer.type === 'group') visit(layer, own, depth + 1);
      else layers.push({ ...own, gids: gidsOf(layer, name, cells) });
      if (layers.length > MAX_LAYERS) throw new InputError(`a map may have ${MAX_LAYERS} tile layers at most`);
    }
  };
  visit(map, { isVisible: true, isSolid: false }, 0);
  if (layers.length === 0) throw new InputError('the map has no tile layer');
  return layers;
}

function gidsOf(layer: Item, name: string, cells: number): number[] {
  const { data, encoding } = layer;
  const compression = textOf(layer.compression);
  if (compression !== '' && compression !== 'zlib' && compression !== 'gzip') {
    throw new InputError(
      `${name} is compressed with ${compression}; in the map's properties, choose CSV, zlib or gzip`,
    );
  }
  const list: unknown[] = Array.isArray(data)
    ? data
    : encoding === 'base64'
      ? unpacked(textOf(data), compression, cells)
      : textOf(data).trim().split(',');
  const gids = list.map((gid) => (gid === '' ? NaN : numberOf(gid)));
  if (gids.length !== cells || !gids.every((gid) => gid === gid >>> 0)) {
    throw new InputError(`${name} is damaged: it should have ${cells} tiles`);
  }
  return gids;
}

/** Empty if it is damaged. */
function unpacked(base64: string, compression: '' | 'zlib' | 'gzip', cells: number): number[] {
  const packed = fromBase64(base64);
  if (!packed) return [];
  try {
    const bytes = compression ? inflate([packed], compression, 4 * cells) : packed;
    if (bytes?.length !== 4 * cells) return [];
    const view = viewOf(bytes);
    return Array.from({ length: cells }, (_, at) => view.getUint32(4 * at, true));
  } catch {
    return [];
  }
}
