import { FatalError } from './diagnostics';
import { MAX_ITEMS, MAX_LINES } from './limits';
import type { Extent } from './source';

/** What a macro makes holds on to its line and its expansion as well. */
const EXPANSION_WEIGHT = 4;

/** Counts what stays in memory until a pass ends, which a runaway macro would fill before it ran out of lines. */
export class Budget {
  private spent = 0;

  spend(at: Extent, items: number): void {
    const { origin } = at.line;
    this.spent += origin?.expansion || origin?.kind === 'repeat' ? items * EXPANSION_WEIGHT : items;
    if (this.spent <= MAX_ITEMS) return;
    const limits = `${MAX_LINES / 1e6} million lines, holding about ${MAX_ITEMS / 1e6} million names, values and statements`;
    throw new FatalError(at, `a program may have at most ${limits}, after expansion`);
  }
}
