import type { Input, TimedInput } from '../../machine/input';
import { muted, type Rig } from '../../machine/rig';
import { Snapshotter, type Snapshot } from '../../machine/snapshot';

/** Replaying this many takes a few milliseconds at most. */
const CYCLES_BETWEEN_SNAPSHOTS = 250_000;
const CYCLES_PER_SLICE = 30_000;
/** Linked units take turns at every instruction, which is this much slower. */
const LINKED_SLOWDOWN = 8;

export interface Budget {
  readonly snapshots: number;
  readonly bytes: number;
}

const DEFAULT_BUDGET: Budget = { snapshots: 800, bytes: 48 * 1024 * 1024 };

/**
 * Every moment since launch, as snapshots from which the rig's inputs are replayed. Snapshots thin out with distance
 * from the present, and are taken again wherever a replay goes, so the next step from there is quick.
 */
export class History {
  /** Called when an input in the past is about to replace all that came after it. */
  beforeNewFuture: (() => void) | undefined;
  /** And once it has. */
  onNewFuture: (() => void) | undefined;
  /** In order of moment. The first is never dropped. */
  private snapshots: Snapshot[];
  private readonly snapshotter: Snapshotter;
  private furthest: number;
  /** The latest moment, as it was when it was last left. */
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

  /** How far to run before coming up for air. The cap in seconds bounds a slice in which the clock speeds up. */
  get slice(): number {
    const { rig } = this;
    return Math.min(rig.spanOf(CYCLES_PER_SLICE / this.slowdown), rig.momentsPerSecond);
  }

  /** Call it after each slice, going forwards. */
  record(cyclesBetween = CYCLES_BETWEEN_SNAPSHOTS): void {
    if (this.rig.cycles - this.cyclesAtSnapshot >= cyclesBetween / this.slowdown) this.mark();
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

  /** The earliest snapshot's moment that is no more than so many cycles back; at least the last one's. */
  momentCyclesAgo(cycles: number): number {
    const past = this.snapshots.slice(0, this.indexAt(this.rig.moment) + 1);
    return (past.find((snapshot) => this.rig.cycles - snapshot.cycles <= cycles) ?? past[past.length - 1]).moment;
  }

  /** Goes to the nearest point at or before `moment` from which it can be reached by running. */
  approach(moment: number): void {
    const snapshot = this.snapshots[this.indexAt(moment)];
    const now = this.rig.moment;
    if (now >= snapshot.moment && now <= moment) return;
    if (!this.isInPast) this.tip = this.snapshotter.take();
    this.furthest = this.end;
    this.snapshotter.restore(snapshot);
    this.cyclesAtSnapshot = this.rig.cycles;
  }

  /** A function that brings the present back. */
  bookmark(): () => void {
    const present = this.snapshotter.take();
    if (!this.isInPast) this.tip = present;
    this.furthest = this.end;
    return () => {
      this.snapshotter.restore(present);
      this.cyclesAtSnapshot = this.rig.cycles;
    };
  }

  /** Does something that takes no time at the latest moment, muted, and comes back. */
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

  /** In the past, this starts a new future. Of the old one it keeps lasting writes, and the releases of buttons held now. */
  addInput(unit: number, input: Input, delay = 0): void {
    const { rig } = this;
    if (this.isInPast) {
      this.beforeNewFuture?.();
      this.snapshots.length = this.indexAt(rig.moment) + 1;
      this.furthest = rig.moment;
      rig.setFuture([...this.lastingWrites(), ...this.pendingReleases()]);
      this.onNewFuture?.();
    }
    rig.schedule(unit, input, rig.moment + delay);
  }

  isHeld(unit: number, button: string): boolean {
    const { inputs, applied } = this.rig;
    for (let index = applied - 1; index >= 0; index--) {
      const { input, unit: owner } = inputs[index];
      if (owner === unit && input.kind === 'button' && input.name === button) return input.down;
    }
    return false;
  }

  private get slowdown(): number {
    return this.rig.units.length > 1 ? LINKED_SLOWDOWN : 1;
  }

  private lastingWrites(): TimedInput[] {
    const { inputs, applied, moment } = this.rig;
    const lasting = inputs.slice(applied).filter(({ input }) => input.kind === 'memory' && input.isLasting);
    return lasting.map((timed) => ({ ...timed, moment }));
  }

  private pendingReleases(): TimedInput[] {
    const seen = new Set<string>();
    return this.rig.inputs.slice(this.rig.applied).filter(({ unit, input }) => {
      if (input.kind !== 'button' || seen.has(`${unit}:${input.name}`)) return false;
      seen.add(`${unit}:${input.name}`);
      return !input.down;
    });
  }

  private indexAt(moment: number): number {
    return Math.max(
      0,
      this.snapshots.findLastIndex((snapshot) => snapshot.moment <= moment),
    );
  }

  /** Keeps each gap in proportion to its distance from now, and widens the proportion until a quarter is free. */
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
