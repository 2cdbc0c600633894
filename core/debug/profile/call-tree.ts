import type { Location } from '../../machine/location';

export interface Cost {
  cycles: number;
  ticks: number;
  /** How many times the instruction was executed. */
  hits: number;
}

/** The cycles are those of the calls that have ended, with their callees, but without interrupts and halted time. */
export interface CallCounts {
  begun: number;
  ended: number;
  cycles: number;
  least: number;
  most: number;
}

export const noCalls = (): CallCounts => ({ begun: 0, ended: 0, cycles: 0, least: Infinity, most: 0 });

/** One routine, as reached by one chain of calls and jumps. */
export class CallNode {
  readonly children = new Map<number | string, CallNode>();
  /** By instruction. */
  readonly costs = new Map<Location, Cost>();
  /** For each instruction that has run in this call: this node, or the child for the routine that was jumped to. */
  readonly owners = new Map<Location, CallNode>();
  readonly calls = noCalls();
  /** When its latest call began, for `RunningCalls`. `isWhole` is false if that was before the measuring started. */
  readonly latest = { isOpen: false, isWhole: false, time: 0, cycles: 0 };
  /** -1 for the root. */
  readonly depth: number;

  /** `interrupt` is the source's index, for a handler. */
  constructor(
    readonly name: string,
    readonly parent?: CallNode,
    readonly entry?: Location,
    readonly interrupt?: number,
  ) {
    this.depth = parent ? parent.depth + 1 : -1;
  }

  add(key: number | string, name: string, entry?: Location, interrupt?: number): CallNode {
    const child = new CallNode(name, this, entry, interrupt);
    this.children.set(key, child);
    return child;
  }

  charge(location: Location): Cost {
    let cost = this.costs.get(location);
    if (!cost) this.costs.set(location, (cost = { cycles: 0, ticks: 0, hits: 0 }));
    return cost;
  }
}

/** Hears of a call that has ended. The times are the unit's ticks. */
export type CallListener = (node: CallNode, start: number, end: number, cycles: number) => void;

/** The chain of nodes that is running. It counts each call as control enters and leaves it. */
export class RunningCalls {
  /** Of the unit, in ticks. */
  time = 0;
  /** Those of interrupts are taken off again when their handlers end. */
  cycles = 0;
  onEnd: CallListener | undefined;
  private innermost: CallNode | undefined = undefined;

  moveTo(node: CallNode): void {
    // The calls that are in progress when measuring starts began before it.
    this.enter(node, this.innermost !== undefined);
  }

  /** Tells the listener of the calls that are still in progress. */
  finish(): void {
    this.leaveTo(undefined, false);
  }

  private enter(node: CallNode, isWhole: boolean): void {
    const { parent, latest } = node;
    if (!parent || latest.isOpen) return this.leaveTo(node, true);
    if (parent !== this.innermost) this.enter(parent, isWhole);
    if (isWhole) node.calls.begun++;
    latest.isOpen = true;
    latest.isWhole = isWhole;
    latest.time = this.time;
    latest.cycles = this.cycles;
    this.innermost = node;
  }

  private leaveTo(outer: CallNode | undefined, hasEnded: boolean): void {
    for (let node = this.innermost; node?.parent && node !== outer; node = node.parent) {
      const { latest, calls } = node;
      const spent = this.cycles - latest.cycles;
      latest.isOpen = false;
      if (node.interrupt !== undefined) this.cycles = latest.cycles;
      this.onEnd?.(node, latest.time, this.time, spent);
      if (!latest.isWhole || !hasEnded) continue;
      calls.ended++;
      calls.cycles += spent;
      calls.least = Math.min(calls.least, spent);
      calls.most = Math.max(calls.most, spent);
    }
    this.innermost = outer;
  }
}
