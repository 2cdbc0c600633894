import { InputError } from '../../machine/errors';
import type { Location } from '../../machine/location';
import type { Place } from '../expression/place';

/** A row of the variables view: a place, or else a heading or a figure with its `text`. */
export interface Item {
  readonly name: string;
  readonly place?: Place;
  readonly text?: string;
  readonly summary?: string;
  /** An expression for the same thing. */
  readonly expression?: string;
  /** What a memory view opens at. */
  readonly memory?: Location;
  readonly children?: () => Item[];
  /** Children that are many, and fetched by the page. */
  readonly cells?: { readonly count: number; at(index: number): Item };
}

export function childNamed({ children, cells }: Item, name: string): Item {
  // A cell is named for its index or its address, and addresses may start at a base.
  const numberIn = (text: string): number => Number(text.replace(/[[\]]/g, ''));
  const index = cells ? numberIn(name) - numberIn(cells.at(0).name) : -1;
  const isCell = cells && Number.isInteger(index) && index >= 0 && index < cells.count;
  const child = isCell ? cells.at(index) : children?.().find((candidate) => candidate.name === name);
  if (!child) throw new InputError(`there is no '${name}' there`);
  return child;
}
