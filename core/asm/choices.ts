// Layout that no expression gives: how long a jump is, and where a segment fits.
import { MAX_REVISIONS } from './limits';
import type { Extent } from './source';

/** Runs once the symbols are settled, and gives the value for the next pass. `isHurried` asks for one that must do. */
export type Revise = (isHurried: boolean) => number;

/** Distances mean little while a segment has yet to move, so places are revised first. */
const KINDS = ['place', 'length'] as const;

/** The choices of one pass. Each is 0 at first, and is known in the next pass by its turn. */
export class Choices {
  /** How many passes have ended in a revision. */
  revisions: number;
  private readonly values: number[];
  private readonly made: { at: Extent; kind: (typeof KINDS)[number]; revise: Revise }[] = [];

  constructor(previous: Choices | undefined) {
    this.values = [...(previous?.values ?? [])];
    this.revisions = previous?.revisions ?? 0;
  }

  take(at: Extent, kind: (typeof KINDS)[number], revise: Revise): number {
    return (this.values[this.made.push({ at, kind, revise }) - 1] ??= 0);
  }

  /** Returns the first that has changed. `attempt` deals with errors. */
  revise(attempt: (action: () => number) => number | undefined): Extent | undefined {
    const isHurried = this.revisions >= MAX_REVISIONS / 2;
    for (const wanted of KINDS) {
      let changed: Extent | undefined;
      for (const [turn, { at, kind, revise }] of this.made.entries()) {
        const value = kind === wanted ? attempt(() => revise(isHurried)) : undefined;
        if (value === undefined || value === this.values[turn]) continue;
        this.values[turn] = value;
        changed ??= at;
      }
      if (!changed) continue;
      this.revisions++;
      return changed;
    }
    return undefined;
  }
}
