import { InputError } from '../../machine/errors';
import { ENDLESS } from '../../machine/probe';

const exactly = (hit: number, count: number): number => (hit <= count ? count : Infinity);

/** By operator: the first hit from this one on that fires. */
const NEXT_TO_FIRE: Record<string, (hit: number, count: number) => number> = {
  '': exactly,
  '=': exactly,
  '==': exactly,
  '>': (hit, count) => Math.max(hit, count + 1),
  '>=': (hit, count) => Math.max(hit, count),
  '<': (hit, count) => (hit < count ? hit : Infinity),
  '<=': (hit, count) => (hit <= count ? hit : Infinity),
  '%': (hit, count) => Math.ceil(hit / count) * count,
};

/** Remembering more would let a breakpoint in a hot loop fill the memory. */
const MAX_REMEMBERED = 100_000;
/** After those, one hit is remembered each time that the count has grown by this factor. A recount starts from one of these. */
const MILESTONE_GROWTH = 1.001;

/** Counts each hit once, however often time passes over it. */
export class HitCounter {
  private readonly nextToFire: (hit: number) => number;
  /** The number of the hit at each moment: of all the early ones, and later only of milestones and those that fired. */
  private readonly numbers = new Map<number, number>();
  private hits = 0;
  private lastCounted = -1;
  private nextMilestone = 0;
  /** While set, a replay counts hits as a forward run does. */
  private isRecounting = false;

  constructor(hitCondition: string) {
    const [, operator = '', digits] = /^\s*(==?|[<>]=?|%)?\s*(\d+)\s*$/.exec(hitCondition) ?? [];
    if (digits === undefined || (operator === '%' && Number(digits) === 0)) {
      throw new InputError(`'${hitCondition}' is not a hit count; write 5, >= 5, < 5, or % 5 for every fifth`);
    }
    const [next, count] = [NEXT_TO_FIRE[operator], Number(digits)];
    this.nextToFire = (hit) => next(hit, count);
  }

  /** A hit from before the counting began has no number, and does not fire. */
  fires(moment: number, isForward: boolean): boolean {
    if (!this.isNew(moment, isForward)) {
      const number = this.numbers.get(moment);
      return number !== undefined && this.test(number);
    }
    const fires = this.test(this.hits + 1);
    this.count(moment, fires);
    return fires;
  }

  /** Counts a hit that does not fire, and returns true. For one that would fire it counts nothing: call `fires`. */
  passes(moment: number, isForward: boolean): boolean {
    if (!this.isNew(moment, isForward)) return !this.fires(moment, isForward);
    if (this.test(this.hits + 1)) return false;
    this.count(moment, false);
    return true;
  }

  /** After the hit at `moment`: how many more will neither fire nor be remembered, so that `skip` can count them. */
  leeway(moment: number, isForward: boolean): number {
    if (!this.isNew(moment + 1, isForward) || this.hits < MAX_REMEMBERED) return 0;
    return Math.min(this.nextToFire(this.hits + 1) - this.hits - 1, ENDLESS);
  }

  skip(hits: number, untilMoment: number): void {
    this.hits += hits;
    if (hits > 0) this.lastCounted = untilMoment;
  }

  /** The history after `moment` is being discarded. `replay` must run the stop evaluator from a given moment up to that one. */
  forgetAfter(moment: number, replay: (from: number) => void): void {
    if (moment >= this.lastCounted) return;
    this.hits = this.nextMilestone = 0;
    for (const [at, hits] of this.numbers) {
      if (at > moment) this.numbers.delete(at);
      else [this.lastCounted, this.hits] = [at, hits];
    }
    if (this.hits >= MAX_REMEMBERED) {
      this.isRecounting = true;
      replay(this.lastCounted);
      this.isRecounting = false;
    }
    this.lastCounted = moment;
  }

  private isNew(moment: number, isForward: boolean): boolean {
    return moment > this.lastCounted && (isForward || this.isRecounting);
  }

  private test(hit: number): boolean {
    return this.nextToFire(hit) === hit;
  }

  private count(moment: number, fires: boolean): void {
    this.lastCounted = moment;
    const isMilestone = ++this.hits <= MAX_REMEMBERED || this.hits >= this.nextMilestone;
    if (isMilestone) this.nextMilestone = Math.ceil(this.hits * MILESTONE_GROWTH);
    if (isMilestone || (fires && this.numbers.size < 2 * MAX_REMEMBERED)) this.numbers.set(moment, this.hits);
  }
}
