import { InputError } from '../../machine/errors';
import type { Location } from '../../machine/location';
import { compile } from '../expression/compile';
import { briefText, type Radix } from '../expression/display';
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

/** Remembering more would let a breakpoint in a hot loop fill the memory. */
const MAX_REMEMBERED = 100_000;

/** Counts each hit once, however often time passes over it. */
export class HitCounter {
  private readonly test: (hits: number) => boolean;
  /** The number of the hit at each moment: of all the early ones, and later only of those that fired. */
  private readonly numbers = new Map<number, number>();
  private hits = 0;
  private lastCounted = -1;

  constructor(hitCondition: string) {
    const [, operator = '', digits] = /^\s*(==?|[<>]=?|%)?\s*(\d+)\s*$/.exec(hitCondition) ?? [];
    if (digits === undefined || (operator === '%' && Number(digits) === 0)) {
      throw new InputError(`'${hitCondition}' is not a hit count; write 5, >= 5, < 5, or % 5 for every fifth`);
    }
    const [compare, count] = [COMPARISONS[operator], Number(digits)];
    this.test = (hits) => compare(hits, count);
  }

  /** A hit from before the counting began has no number, and does not fire. */
  fires(moment: number, isForward: boolean): boolean {
    if (moment <= this.lastCounted || !isForward) {
      const number = this.numbers.get(moment);
      return number !== undefined && this.test(number);
    }
    const fires = this.test(this.hits + 1);
    this.count(moment, fires);
    return fires;
  }

  /** Counts a hit unless it would fire, and says whether it did. `fires` is to be asked about the other kind. */
  passes(moment: number, isForward: boolean): boolean {
    if (moment <= this.lastCounted || !isForward) return !this.fires(moment, isForward);
    if (this.test(this.hits + 1)) return false;
    this.count(moment, false);
    return true;
  }

  /** A new future starts here. */
  forgetAfter(moment: number): void {
    if (moment >= this.lastCounted) return;
    this.hits = 0;
    for (const [at, hits] of this.numbers) {
      if (at > moment) this.numbers.delete(at);
      else this.hits = hits;
    }
    this.lastCounted = moment;
  }

  private count(moment: number, fires: boolean): void {
    this.lastCounted = moment;
    if (++this.hits <= MAX_REMEMBERED || (fires && this.numbers.size < 2 * MAX_REMEMBERED))
      this.numbers.set(moment, this.hits);
  }
}

/** A breakpoint's condition and log message, as the code at one place reads them. Throws if either is wrong. */
export class Trigger {
  /** For a data breakpoint's expressions: the values before and after the access at hand. */
  readonly access = { old: 0, new: 0 };
  readonly isMet: () => boolean;
  readonly message: ((radix: Radix) => string) | undefined;

  constructor({ condition, logMessage }: Qualifiers, subject: Subject, code: Location, isData = false) {
    const locals = isData ? this.access : undefined;
    const test = condition?.trim() ? compile(condition, subject, code, locals).value : undefined;
    this.isMet = test ? () => test() !== 0 : () => true;
    if (!logMessage) return;
    const parts = logMessage
      .split(/\{([^{}]*)\}/)
      .map((part, index) => (index % 2 === 0 ? part : compile(part, subject, code, locals)));
    this.message = (radix) =>
      parts.map((part) => (typeof part === 'string' ? part : briefText(subject, part, radix))).join('');
  }
}
