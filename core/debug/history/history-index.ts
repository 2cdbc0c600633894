// What each segment of the run executed and wrote, so that a search replays only the segments that can match.
import { spaceOf, type Location } from '../../machine/location';
import type { History } from './history';
import type { Debuggee, Target } from '../target';

/** Replaying a segment takes some tens of milliseconds. Indexing one costs a trap at the first run of each instruction. */
const SEGMENT_CYCLES = 4_000_000;
/** Beyond this many, neighbours are joined and new ones are twice as long, so that the memory stays level. */
const MAX_SEGMENTS = 256;
/** A segment that wrote more cells is always replayed. */
const MAX_WRITTEN = 8192;

/** What one unit executed and wrote. It may list more than happened, but never less. */
interface Accesses {
  readonly executed: Int32Array;
  /** Undefined if too many were written to list, so that any cell may have been. */
  readonly written: Int32Array | undefined;
}

/** The steps that end after `from`, and at or before `to`. */
interface Segment {
  readonly from: number;
  readonly to: number;
  readonly units: readonly Accesses[];
  /** Whether it holds a fault, at which any search stops. */
  readonly hasFault: boolean;
}

/** What a search of the past is looking for. */
export interface HistoryQuery {
  readonly executes: (debuggee: Debuggee, location: Location) => boolean;
  /** The ranges whose writes it wants. */
  readonly writes: readonly { debuggee: Debuggee; location: Location; length: number }[];
}

export class HistoryIndex {
  private closed: Segment[] = [];
  /** The latest segment, which is still growing. */
  private open: Segment;
  private cyclesAtOpening: number;
  /** For each unit, the spaces in which the machine tracks writes. */
  private knownSpaces: (readonly number[])[] = [];

  constructor(
    private readonly target: Target,
    private readonly history: History,
    private segmentCycles = SEGMENT_CYCLES,
  ) {
    for (const { traps } of target.debuggees) traps.noteVisits();
    this.open = this.gathered(target.rig.moment);
    this.cyclesAtOpening = target.rig.cycles;
  }

  /** Call it before each slice, going forwards. */
  follow(): void {
    const { rig } = this.target;
    this.reopenAfter(this.history.end);
    if (this.history.isInPast || rig.cycles - this.cyclesAtOpening < this.segmentCycles) return;
    this.closed.push({ ...joined(this.open, this.gathered(rig.moment)), to: rig.moment });
    this.open = this.gathered(rig.moment);
    this.cyclesAtOpening = rig.cycles;
    if (this.closed.length <= MAX_SEGMENTS) return;
    this.segmentCycles *= 2;
    this.closed = this.closed.flatMap((segment, index, all) =>
      index % 2 === 0 ? joined(segment, all[index + 1] ?? segment) : [],
    );
  }

  noteFault(): void {
    this.open = { ...this.open, hasFault: true };
  }

  /** The spans of time in which the query may match, oldest first. The last one may have no end yet. */
  spansMatching({ executes, writes }: HistoryQuery): { from: number; to: number }[] {
    this.reopenAfter(this.history.end);
    this.open = joined(this.open, this.gathered(this.open.from));
    const isKnown = writes.every(({ debuggee, location }) =>
      this.knownSpaces[debuggee.index].includes(spaceOf(location)),
    );
    const holds = ({ units, hasFault }: Segment): boolean =>
      hasFault ||
      this.target.debuggees.some((debuggee) =>
        units[debuggee.index].executed.some((each) => executes(debuggee, each)),
      ) ||
      writes.some(
        ({ debuggee, location, length }) =>
          units[debuggee.index].written?.some((each) => each >= location && each < location + length) ?? true,
      );
    const spans: { from: number; to: number }[] = [];
    for (const { from, to } of [...this.closed, this.open].filter((segment) => !isKnown || holds(segment))) {
      const last = spans.at(-1);
      if (last?.to === from) last.to = to;
      else spans.push({ from, to });
    }
    return spans;
  }

  /** Takes what the machines have executed and written since the last call. */
  private gathered(from: number): Segment {
    const units = this.target.debuggees.map(({ traps, machine, index }) => {
      const { spaces, locations } = machine.takeWrites();
      this.knownSpaces[index] = spaces;
      return { executed: Int32Array.from(traps.takeVisits()), written: unlessTooMany(locations) };
    });
    return { from, to: Infinity, units, hasFault: false };
  }

  /** Makes the segments that end after `moment` part of the open one, since the run is about to differ there. */
  reopenAfter(moment: number): void {
    for (let last = this.closed.at(-1); last && last.to > moment; last = this.closed.at(-1)) {
      this.open = joined(last, this.open);
      this.closed.pop();
    }
  }
}

function joined(earlier: Segment, later: Segment): Segment {
  const units = earlier.units.map((first, unit) => {
    const second = later.units[unit];
    return {
      executed: Int32Array.from(union(first.executed, second.executed)),
      written: first.written && second.written && unlessTooMany(union(first.written, second.written)),
    };
  });
  return { from: earlier.from, to: later.to, units, hasFault: earlier.hasFault || later.hasFault };
}

const union = (first: Int32Array, second: Int32Array): ArrayLike<Location> =>
  first.length === 0 ? second : [...new Set([...first, ...second])];

const unlessTooMany = (written: ArrayLike<Location>): Int32Array | undefined =>
  written.length > MAX_WRITTEN ? undefined : Int32Array.from(written);
