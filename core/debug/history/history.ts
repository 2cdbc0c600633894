import type { TimedInput } from '../../machine/input';
import { muted, type Rig } from '../../machine/rig';
import { Snapshotter, type Snapshot } from '../../machine/snapshot';
import { slowdownOf } from '../execution/runner';

/** Replaying this many takes a few milliseconds at most. */
const CYCLES_BETWEEN_SNAPSHOTS = 250_000;

export interface Budget {
  readonly snapshots: number;
  readonly bytes: number;
}

let lastRevision = 0;

const DEFAULT_BUDGET: Budget = { snapshots: 800, bytes: 48 * 1024 * 1024 };

/**
 * Every moment since launch, as snapshots from which the rig's inputs are replayed. Snapshots thin out with distance
 * from the present, and are taken again wherever a replay goes, so the next step from there is quick.
 */
export class History {
  /** Called when an input in the past is about to replace all that came after it. */
  beforeNewFuture: (() => void) | undefined;
  /** Called after that. */
  onNewFuture: (() => void) | undefined;
  /** It differs from that of any other history, and changes when a future is discarded. */
  revision = ++lastRevision;
  /** In order of moment. The first is never dropped. */
  private snapshots: Snapshot[];
  private readonly snapshotter: Snapshotter;
  private furthest: number;
  /** A snapshot of the latest moment, taken when the user went back from it. */
  private tip: Snapshot;
  private cyclesAtSnapshot: number;
  private bytes: number;

  constructor(
    private readonly rig: Rig,
    private readonly budget = DEFAULT_BUDGET,
  ) {
    this.snapshotter = new Snapshotter(rig);
    this.tip = this.snapshotter.take();
    this.snapshots = [this.tip];
    this.bytes = bytesIn(this.snapshots);
    this.furthest = rig.moment;
    this.cyclesAtSnapshot = this.rig.cycles;
  }

  get start(): number {
    return this.snapshots[0].moment;
  }

  /** The latest moment that has been reached. */
  get end(): number {
    return Math.max(this.furthest, this.rig.moment);
  }

  get isInPast(): boolean {
    return this.rig.moment < this.furthest;
  }

  get size(): Budget {
    return { snapshots: this.snapshots.length, bytes: bytesIn(this.snapshots) };
  }

  /** Call it after each slice, going forwards. */
  record(cyclesBetween = CYCLES_BETWEEN_SNAPSHOTS): void {
    if (this.rig.cycles - this.cyclesAtSnapshot >= cyclesBetween / slowdownOf(this.rig)) this.mark();
  }

  /** Takes a snapshot of the present, unless there is one. */
  mark(): void {
    const index = this.indexAt(this.rig.moment);
    this.cyclesAtSnapshot = this.rig.cycles;
    if (this.snapshots[index].moment === this.rig.moment) return;
    const snapshot = this.snapshotter.take();
    this.bytes += bytesIn([snapshot], this.snapshots[index]);
    this.snapshots.splice(index + 1, 0, snapshot);
    if (this.snapshots.length > this.budget.snapshots || this.bytes > this.budget.bytes) this.thin();
  }

  /** The moment of the last snapshot before `moment`, or the start. */
  snapshotBefore(moment: number): number {
    return this.snapshots[this.indexAt(moment - 1)].moment;
  }

  /** The moment of the oldest snapshot within so many cycles of now. If there is none, that of the newest before now. */
  momentCyclesAgo(cycles: number): number {
    const past = this.snapshots.slice(0, this.indexAt(this.rig.moment) + 1);
    return (past.find((snapshot) => this.rig.cycles - snapshot.cycles <= cycles) ?? past[past.length - 1]).moment;
  }

  /** Restores the last snapshot at or before `moment`, unless running on from the present is shorter. */
  approach(moment: number): void {
    const snapshot = this.snapshots[this.indexAt(moment)];
    const now = this.rig.moment;
    if (now >= snapshot.moment && now <= moment) return;
    if (!this.isInPast) this.tip = this.snapshotter.take();
    this.furthest = this.end;
    this.snapshotter.restore(snapshot);
    this.cyclesAtSnapshot = this.rig.cycles;
  }

  /** Returns a function that restores the present. */
  bookmark(): () => void {
    const present = this.snapshotter.take();
    if (!this.isInPast) this.tip = present;
    this.furthest = this.end;
    return () => {
      this.snapshotter.restore(present);
      this.cyclesAtSnapshot = this.rig.cycles;
    };
  }

  /** Does something that takes no emulated time at the latest moment, with the sound off, and comes back. */
  atEnd<Result>(action: () => Result): Result {
    if (!this.isInPast) return action();
    const comeBack = this.bookmark();
    return muted(this.rig, () => {
      this.snapshotter.restore(this.tip);
      try {
        return action();
      } finally {
        this.tip = this.snapshotter.take();
        comeBack();
      }
    });
  }

  /** Drops all that came after the present, but for a port's lasting writes and the releases of buttons that are down. */
  discardFuture(): void {
    const { rig } = this;
    if (!this.isInPast) return;
    this.beforeNewFuture?.();
    this.snapshots.length = this.indexAt(rig.moment) + 1;
    this.furthest = rig.moment;
    this.revision = ++lastRevision;
    rig.setFuture([...this.lastingWrites(), ...rig.pendingReleases()]);
    this.onNewFuture?.();
  }

  private lastingWrites(): TimedInput[] {
    const { future, moment } = this.rig;
    const lasting = future.filter(({ input }) => input.kind === 'memory' && input.isLasting);
    return lasting.map((timed) => ({ ...timed, moment }));
  }

  private indexAt(moment: number): number {
    return Math.max(
      0,
      this.snapshots.findLastIndex((snapshot) => snapshot.moment <= moment),
    );
  }

  /** Drops snapshots, the more the further they are from now, until a quarter of the budget is free. */
  private thin(): void {
    const now = this.rig.moment;
    for (let ratio = 1 / 256; ; ratio *= 1.25) {
      let last = -Infinity;
      const kept = this.snapshots.filter(({ moment }) => {
        if (moment - last < Math.abs(now - moment) * ratio) return false;
        last = moment;
        return true;
      });
      if (kept.length > Math.max(2, this.budget.snapshots * 0.75)) continue;
      this.bytes = bytesIn(kept);
      if (this.bytes > this.budget.bytes * 0.75 && kept.length > 2) continue;
      this.snapshots = kept;
      return;
    }
  }
}

/** A page that neighbours share is counted once. */
function bytesIn(snapshots: readonly Snapshot[], before?: Snapshot): number {
  const OVERHEAD = 200;
  let bytes = 0;
  snapshots.forEach(({ pages, scalars }, index) => {
    const previous = index > 0 ? snapshots[index - 1] : before;
    bytes += scalars.byteLength + pages.length * 8;
    pages.forEach((page, at) => (bytes += page === previous?.pages[at] ? 0 : page.length + OVERHEAD));
  });
  return bytes;
}
