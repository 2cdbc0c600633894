import { InputError } from '../../machine/errors';
import { plural } from '../../machine/format';
import type { MachineEvent } from '../../machine/probe';
import type { Filters } from '../breakpoints/filters';
import type { Operation, Stop } from '../stop';
import type { Debuggee, Target } from '../target';
import { FrameLog, type Frame, type Replayer } from './frame-log';
import { markerOf, type Marker } from './marker';

/** A search backwards for a late frame replays this much at a time. */
const SEARCH_SECONDS = 30;

/** The frames of all the units. Nothing is measured until a client or the filter of late frames wants it. */
export class Frames {
  /** Whether a client wants the frames noted as they run, so that it need not wait for a replay. */
  isWanted = (): boolean => false;
  /** Why `frameAt` cannot be used with this build. */
  readonly problem: string | undefined;
  private readonly logs: (FrameLog | undefined)[] = [];
  private followed: readonly FrameLog[] = [];

  constructor(
    private readonly debug: Replayer & { readonly target: Target; readonly filters: Filters },
    private readonly frameAt: string | undefined,
  ) {
    try {
      if (frameAt !== undefined) this.markerOf(debug.target.debuggees[0]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = error.message;
    }
  }

  /** `frameAt` is for the first unit, and for a linked one that has a label of that name. */
  markerOf(debuggee: Debuggee): Marker {
    const applies = debuggee.index === 0 || debuggee.map.labels.some(({ name }) => name === this.frameAt);
    return markerOf(debuggee, applies ? this.frameAt : undefined);
  }

  of(debuggee: Debuggee): FrameLog {
    return (this.logs[debuggee.index] ??= new FrameLog(this.debug, debuggee, this.markerOf(debuggee)));
  }

  /** Call it before each slice that goes forwards, and with `false` after it. */
  follow(on: boolean): void {
    if (on) {
      const isFollowing = (this.isWanted() || this.debug.filters.stopsAt('late-frames')) && this.problem === undefined;
      this.followed = isFollowing ? this.debug.target.debuggees.map((debuggee) => this.of(debuggee)) : [];
    }
    for (const log of this.followed) {
      if (on) log.forgetOldest();
      log.follow(on);
    }
  }

  /** Returns a stop if a late frame has just ended, and the filter is on. */
  see(debuggee: Debuggee, events: readonly MachineEvent[]): Stop | undefined {
    const frame = this.followed.at(debuggee.index)?.see(events);
    return frame?.isLate && this.debug.filters.stopsAt('late-frames') ? this.stopFor(debuggee, frame) : undefined;
  }

  forgetAfter(moment: number): void {
    for (const log of this.logs) log?.forgetAfter(moment);
  }

  /** The end of the last late frame between two moments, of any unit. */
  *lastLate(from: number, to: number): Operation<{ moment: number; stop: Stop } | undefined> {
    const { rig, target } = this.debug;
    const step = SEARCH_SECONDS * rig.momentsPerSecond;
    for (let start = to - step; start + step > from; start -= step) {
      let found: { moment: number; stop: Stop } | undefined;
      for (const debuggee of target.debuggees) {
        const log = this.of(debuggee);
        yield* log.fill(start, to);
        const frame = log.between(start, start + 2 * step).findLast(({ isLate, end }) => isLate && end < to);
        if (frame && frame.end > (found?.moment ?? from))
          found = { moment: frame.end, stop: this.stopFor(debuggee, frame) };
      }
      if (found) return found;
    }
    return undefined;
  }

  private stopFor({ index: unit }: Debuggee, frame: Frame): Stop {
    const text = `A late frame has just ended: ${frameText(this.debug, frame)}.`;
    return { reason: 'exception', unit, title: 'Late frame', text, showsUserCode: true };
  }
}

/** `it began at 1.250 s, and took 6112 cycles in 41.7 ms`. `origin` is the moment that counts as 0 s. */
export function frameText({ rig }: Replayer, { start, end, cycles }: Frame, origin = 0): string {
  const [at, seconds] = [start - origin, end - start].map((moments) => moments / rig.momentsPerSecond);
  return `it began at ${at.toFixed(3)} s, and took ${plural(cycles, 'cycle')} in ${(seconds * 1000).toFixed(1)} ms`;
}
