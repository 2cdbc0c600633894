// Memory as something to look at: a name for each cell, and the bits as a picture.
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Debuggee } from '../target';

/** The longest side of a picture of memory. */
export const MAX_PICTURE_DOTS = 512;

/** Such as `score[1]`, `P3`, `table` or `table+3`. Empty if nothing is known of the cell. */
export function cellName({ vocabulary, map }: Debuggee, location: Location, code: Location): string {
  const name = vocabulary.nameAt(location, code) ?? map.labelAt(location)?.name;
  const label = name === undefined && map.lineAt(location) ? map.routineAt(location) : undefined;
  return name ?? (label ? `${label.name}+${location - label.location}` : '');
}

export interface PictureShape {
  readonly width: number;
  readonly height: number;
  /** Whether a cell is a column of dots with its lowest bit at the top, as some LCDs take it, and not a row. */
  readonly isUpright?: boolean;
}

/** A string a row, with `#` for a set bit. Each row starts in a new cell, and the picture ends with the space. */
export function bitPicture(
  { machine }: Debuggee,
  start: Location,
  { width, height, isUpright }: PictureShape,
): string[] {
  const space = spaceOf(start);
  const { cellBits, size } = machine.description.spaces[space];
  const dotAt = (x: number, y: number): string => {
    const [cell, bit] = isUpright
      ? [Math.floor(y / cellBits) * width + x, y % cellBits]
      : [y * Math.ceil(width / cellBits) + Math.floor(x / cellBits), cellBits - 1 - (x % cellBits)];
    const offset = offsetOf(start) + cell;
    return offset >= size ? '' : (machine.peek(locate(space, offset)) >> bit) & 1 ? '#' : '.';
  };
  const rows = Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => dotAt(x, y)).join(''));
  return rows.filter((row) => row !== '');
}
