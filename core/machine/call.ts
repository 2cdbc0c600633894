import type { Location } from './location';

/** One frame of a `CallStack`. */
export interface Call {
  readonly cause: number;
  /** The calling instruction, or the one that an interrupt held up. */
  readonly site: Location;
  readonly entry: Location;
  readonly level: number;
}
