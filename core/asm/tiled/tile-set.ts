// The tiles of one of a Tiled map's tile sets.
import { InputError } from '../../machine/errors';
import type { Host } from '../../machine/host';
import { decodeImage } from '../images/decode';
import { isDark, isTransparent, type Image } from '../images/image';
import { countOf, isMarkedSolid, itemsIn, numberOf, readDocument, textOf, type Item } from './document';

export interface SetTile {
  readonly isSolid: boolean;
  readonly isAnimated: boolean;
  /** Undefined where it is transparent. */
  isDark(x: number, y: number): boolean | undefined;
}

/** `entry` is the map's own record of the set, which holds it or names its file. Gives a tile by its number in the set. */
export function readTileSet(entry: Item, mapPath: string, size: number, host: Host): (id: number) => SetTile {
  const beside = (path: string, name: string): string => {
    const found = host.find(name, [host.folderOf(path)]);
    if (found === undefined) throw new InputError(`cannot find '${name}', which ${host.nameOf(path)} names`);
    return found;
  };
  const path = entry.source === undefined ? mapPath : beside(mapPath, textOf(entry.source));
  const set =
    path === mapPath ? entry : naming(host.nameOf(path), () => readDocument(host.readText(path).text, 'tileset'));
  const refuse = (why: string): never => {
    throw new InputError(`the tile set '${textOf(set.name)}' ${why}`);
  };
  const [width, height] = [countOf(set, 'tilewidth'), countOf(set, 'tileheight')];
  if (!textOf(set.image)) refuse('is a collection of images or has its picture embedded; base it on one picture file');
  if (width !== size || height !== size)
    refuse(`has tiles of ${width} x ${height}, and the map's are ${size} x ${size}`);
  if (itemsIn([set.tileoffset]).some(({ x, y }) => numberOf(x) || numberOf(y))) {
    refuse('has a drawing offset, which is not supported');
  }

  const picture = beside(path, textOf(set.image));
  const image: Image = naming(host.nameOf(picture), () => decodeImage(host.readBytes(picture)));
  const [margin, pitch] = [countOf(set, 'margin', 0), size + countOf(set, 'spacing', 0)];
  const columns = countOf(set, 'columns', 0) || Math.floor((image.width - margin - size) / pitch) + 1;
  const key = parseInt(textOf(set.transparentcolor).slice(-6), 16);
  const details = new Map(itemsIn(set.tiles).map((tile) => [numberOf(tile.id), tile]));
  return (id) => {
    const [left, top] = [margin + (id % columns) * pitch, margin + Math.floor(id / columns) * pitch];
    if (!(columns > 0 && left + size <= image.width && top + size <= image.height)) {
      refuse(`has no tile ${id}, which the map uses`);
    }
    return {
      isSolid: isMarkedSolid(details.get(id)),
      isAnimated: details.get(id)?.animation !== undefined,
      isDark(x, y) {
        const pixel = image.frames[0].subarray(((top + y) * image.width + left + x) * 4);
        const isKeyed = ((pixel[0] << 16) | (pixel[1] << 8) | pixel[2]) === key;
        return isKeyed || isTransparent(pixel) ? undefined : isDark(pixel);
      },
    };
  };
}

/** The error is shown at the map's name, so it must say which other file is at fault. */
function naming<Content>(file: string, read: () => Content): Content {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}
