import type { Caution } from './execution/monitor';

/** Why the machines are standing still. */
export interface Stop {
  /** The protocol's standard reasons. */
  readonly reason:
    | 'entry'
    | 'step'
    | 'pause'
    | 'goto'
    | 'breakpoint'
    | 'function breakpoint'
    | 'instruction breakpoint'
    | 'data breakpoint'
    | 'exception';
  readonly unit: number;
  /** A few words. */
  readonly title?: string;
  /** A sentence or two, for the console. */
  readonly text?: string;
  readonly breakpointIds?: readonly number[];
  /** How many macros deep the top frame is shown, where the place alone does not say. */
  readonly macroDepth?: number;
  /** The user has not chosen this instruction, so if it is the library's or the firmware's, their own call is shown. */
  readonly showsUserCode?: boolean;
  /** A search has found nothing, and `text` says so. */
  readonly isFruitless?: boolean;
  readonly caution?: Caution;
  /** A data breakpoint that was reached going backwards, and so stands before its instruction and not after it. */
  readonly isBeforeAccess?: boolean;
}

/**
 * Work that may take long, cut into slices of well under a millisecond. It yields `waiting` when it may not go on
 * until the runner's horizon moves. It can be dropped between slices, and leaves the machines in a valid state.
 */
export type Operation<Result = Stop> = Generator<'busy' | 'waiting', Result, void>;
