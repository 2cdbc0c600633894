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
