import type { Location } from './location';

/** One frame of a `CallStack`. */
export interface Call {
  readonly cause: number;
  /** The calling instruction, or the one that an interrupt held up. */
  readonly site: Location;
  readonly entry: Location;
  readonly level: number;
}

/** A frame, and what it becomes in a new build. */
export interface MovedCall {
  readonly call: Call;
  readonly moved: Call;
  /** Absent if it has none on the stack. */
  readonly returnAddress?: Location;
}
