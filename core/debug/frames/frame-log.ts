import type { MachineEvent } from '../../machine/probe';
import type { Rig } from '../../machine/rig';
import type { Monitor } from '../execution/monitor';
import type { History } from '../history/history';
import type { Rewinder } from '../history/rewinder';
import type { Operation } from '../stop';
import type { Debuggee } from '../target';
import { MarkerWatch, type Marker, type Pass } from './marker';

/** With no frame time to go by, a frame is late if it takes this many times the median. */
const LATE_FACTOR = 1.5;
/** The median of fewer frames says too little. */
const FEWEST_FOR_MEDIAN = 4;
/** A program that halts for this many of the library's frame times has slept, or has been in the BIOS's menu. */
const LONGEST_WAIT_FRAMES = 2;
/** Over an hour at 30 a second. A run that goes on forgets the oldest, and a replay finds them again if they are wanted. */
const MAX_FOLLOWED_PASSES = 1 << 17;

export interface Frame {
  /** Moments. */
  readonly start: number;
  readonly end: number;
  /** Not counting halted ones. */
  readonly cycles: number;
  /** The share of the frame time that the CPU worked for. Without a frame time, the share of this frame. */
  readonly load: number;
  readonly isLate: boolean;
}

/** What a log needs of the debugger. */
export interface Replayer {
  readonly rig: Rig;
  readonly monitor: Monitor;
  readonly history: History;
  readonly rewinder: Rewinder;
  revisit(from: number, run: (until: number) => void, to: number): Operation<void>;
}

interface Span {
  readonly from: number;
  readonly to: number;
}

/** One unit's frames, in those parts of the history that have been looked at: as they ran, or in a replay. */
export class FrameLog {
  private passes: Pass[] = [];
  /** Where no pass is missing from `passes`. In order, and apart. */
  private known: Span[] = [];
  private readonly watch: MarkerWatch;
  private followedFrom = 0;
  private median = { moments: Infinity, passes: 0 };

  constructor(
    private readonly debug: Replayer,
    readonly debuggee: Debuggee,
    readonly marker: Marker,
  ) {
    this.watch = new MarkerWatch(debuggee, debug.rig, marker);
  }

  /** Call it before each slice, and with `false` after it. */
  follow(on: boolean): void {
    const { watch, debug } = this;
    watch.arm(on, debug.rewinder.earliest);
    if (on) this.followedFrom = Math.max(debug.rig.moment, watch.trustedFrom);
    else this.addKnown({ from: this.followedFrom, to: debug.rig.moment });
  }

  /** Call it while following, whenever the unit has events or has arrived at a trap. Returns the frame that has just ended. */
  see(events: readonly MachineEvent[]): Frame | undefined {
    const pass = this.watch.see(events);
    if (!pass) return undefined;
    const index = this.indexAt(pass.moment);
    if (this.passes[index]?.moment !== pass.moment) this.passes.splice(index, 0, pass);
    this.addKnown({ from: this.followedFrom, to: pass.moment });
    const start = this.passes[index - 1] as Pass | undefined;
    return start && this.frameOf(start, pass);
  }

  /** Keeps a run that never ends from filling the memory. */
  forgetOldest(): void {
    if (this.passes.length > MAX_FOLLOWED_PASSES) this.keep(this.passes[MAX_FOLLOWED_PASSES / 4].moment, Infinity);
  }

  forgetAfter(moment: number): void {
    this.keep(0, moment);
  }

  isKnown(from: number, to: number): boolean {
    return from >= to || this.known.some((span) => span.from <= from && span.to >= to);
  }

  /** Replays what is not known between two moments, the latest part first, and at most `limit` moments of it. */
  *fill(from: number, to: number, limit = Infinity): Operation<void> {
    const { debug, debuggee } = this;
    const first = Math.max(from, debug.rewinder.earliest);
    const slice = (until: number): void => {
      this.follow(true);
      debug.monitor.run(until, (stepped, events) => void (stepped === debuggee && this.see(events)));
      this.follow(false);
      debug.history.record();
    };
    for (let end = Math.min(to, debug.history.end), left = limit; end > first && left > 0;) {
      const before = this.known.findLast((span) => span.from < end);
      if (before && before.to >= end) {
        end = before.from;
        continue;
      }
      const start = Math.max(first, before?.to ?? 0, end - left);
      // A replay starts at the first step at or after its aim, so it aims early.
      yield* debug.revisit(
        Math.min(start - 2 * this.watch.leadIn, debug.history.snapshotBefore(start + 1)),
        slice,
        end,
      );
      this.addKnown({ from: start, to: end });
      left -= end - start;
      end = start;
    }
  }

  /** Each known frame that lies wholly or partly between two moments. */
  between(from: number, to: number): Frame[] {
    const { passes } = this;
    const frames: Frame[] = [];
    const first = Math.max(1, this.indexAt(from + 1));
    for (let index = first; index < passes.length && passes[index - 1].moment < to; index++) {
      const frame = this.frameOf(passes[index - 1], passes[index]);
      if (frame) frames.push(frame);
    }
    return frames;
  }

  /** Undefined if what lies between two passes is not known, or is not play. */
  private frameOf(start: Pass, end: Pass): Frame | undefined {
    const { rig, rewinder } = this.debug;
    if (start.moment < rewinder.earliest || !this.isKnown(start.moment, end.moment)) return undefined;
    const moments = end.moment - start.moment;
    const ticks = end.ticks - start.ticks;
    // The library sets the timer when a frame ends, for the one after it.
    const { budget } = start;
    const length = moments / rig.units.length;
    if (budget > 0 && length - ticks > LONGEST_WAIT_FRAMES * budget) return undefined;
    return {
      start: start.moment,
      end: end.moment,
      cycles: end.cycles - start.cycles,
      load: ticks / (budget || length),
      isLate: budget > 0 ? ticks > budget : moments >= LATE_FACTOR * this.medianMoments(),
    };
  }

  /** It is worked out again once the number of passes has changed by a sixteenth. */
  private medianMoments(): number {
    const { passes } = this;
    if (Math.abs(passes.length - this.median.passes) * 16 > this.median.passes) {
      const lengths = Float64Array.from(passes.slice(1), ({ moment }, index) => moment - passes[index].moment).sort();
      const moments = lengths.length < FEWEST_FOR_MEDIAN ? Infinity : lengths[lengths.length >> 1];
      this.median = { moments, passes: passes.length };
    }
    return this.median.moments;
  }

  /** Of the first pass at or after a moment. */
  private indexAt(moment: number): number {
    let [low, high] = [0, this.passes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.passes[middle].moment < moment) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private addKnown({ from, to }: Span): void {
    if (from >= to) return;
    const touching = this.known.filter((span) => span.from <= to && span.to >= from);
    this.known = [
      ...this.known.filter((span) => span.to < from),
      { from: Math.min(from, touching[0]?.from ?? from), to: Math.max(to, touching.at(-1)?.to ?? to) },
      ...this.known.filter((span) => span.from > to),
    ];
  }

  private keep(from: number, to: number): void {
    this.passes = this.passes.slice(this.indexAt(from), this.indexAt(to + 1));
    this.known = this.known
      .map((span) => ({ from: Math.max(span.from, from), to: Math.min(span.to, to) }))
      .filter((span) => span.from < span.to);
  }
}
