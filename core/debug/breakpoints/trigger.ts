import { InputError } from '../../machine/errors';
import type { Location } from '../../machine/location';
import { compile } from '../expression/compile';
import { numberText, type Radix } from '../expression/display';
import type { Subject } from '../target';

/** What a user can ask of any breakpoint. */
export interface Qualifiers {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

const COMPARISONS: Record<string, (hits: number, count: number) => boolean> = {
  '': (hits, count) => hits === count,
  '=': (hits, count) => hits === count,
  '==': (hits, count) => hits === count,
  '>': (hits, count) => hits > count,
  '>=': (hits, count) => hits >= count,
  '<': (hits, count) => hits < count,
  '<=': (hits, count) => hits <= count,
  '%': (hits, count) => hits % count === 0,
};

/** Remembering more would let a logpoint in a hot loop fill the memory. */
const MAX_FIRINGS = 100_000;

/** Counts each hit once, however often time passes over it, and remembers the hits at which it fired. */
export class HitCounter {
  private readonly test: (hits: number) => boolean;
  private readonly firings = new Map<number, number>();
  private hits = 0;
  private firstCounted = Infinity;
  private lastCounted = -1;

  constructor(hitCondition: string) {
    const [, operator = '', digits] = /^\s*(==?|[<>]=?|%)?\s*(\d+)\s*$/.exec(hitCondition) ?? [];
    if (digits === undefined || (operator === '%' && Number(digits) === 0)) {
      throw new InputError(`'${hitCondition}' is not a hit count; write 5, >= 5, < 5, or % 5 for every fifth`);
    }
    this.test = (hits) => COMPARISONS[operator](hits, Number(digits));
  }

  /** Hits from before the counting began have no number, so they all fire. */
  fires(moment: number, isForward: boolean): boolean {
    if (moment <= this.lastCounted || !isForward) return moment < this.firstCounted || this.firings.has(moment);
    this.firstCounted = Math.min(this.firstCounted, moment);
    this.lastCounted = moment;
    if (!this.test(++this.hits)) return false;
    if (this.firings.size < MAX_FIRINGS) this.firings.set(moment, this.hits);
    return true;
  }

  /** A new future starts here. The count goes back to that of the last firing. */
  forgetAfter(moment: number): void {
    if (moment >= this.lastCounted) return;
    this.hits = 0;
    for (const [at, hits] of this.firings) {
      if (at > moment) this.firings.delete(at);
      else this.hits = hits;
    }
    this.lastCounted = moment;
  }
}

/** A breakpoint's condition and log message, as the code at one place reads them. Throws if either is wrong. */
export class Trigger {
  readonly isMet: () => boolean;
  readonly message: ((radix: Radix) => string) | undefined;

  constructor({ condition, logMessage }: Qualifiers, subject: Subject, code: Location) {
    const test = condition?.trim() ? compile(condition, subject, code).value : undefined;
    this.isMet = test ? () => test() !== 0 : () => true;
    if (!logMessage) return;
    const parts = logMessage
      .split(/\{([^{}]*)\}/)
      .map((part, index) => (index % 2 === 0 ? part : compile(part, subject, code).value));
    this.message = (radix) =>
      parts.map((part) => (typeof part === 'string' ? part : numberText(part(), radix))).join('');
  }
}
