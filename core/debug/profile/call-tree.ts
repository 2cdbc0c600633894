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
  private readonly open: { node: CallNode; time: number; cycles: number; isWhole: boolean }[] = [];

  moveTo(node: CallNode): void {
    const { open } = this;
    if (open[open.length - 1]?.node === node) return;
    // The calls that are in progress when measuring starts began before it.
    const isWhole = open.length > 0;
    const entered: CallNode[] = [];
    let shared = node;
    for (; shared.parent && open[shared.depth]?.node !== shared; shared = shared.parent) entered.unshift(shared);
    this.leaveTo(shared.depth + 1, true);
    for (const each of entered) {
      if (isWhole) each.calls.begun++;
      open.push({ node: each, time: this.time, cycles: this.cycles, isWhole });
    }
  }

  /** Tells the listener of the calls that are still in progress. */
  finish(): void {
    this.leaveTo(0, false);
  }

  private leaveTo(depth: number, hasEnded: boolean): void {
    for (const { node, time, cycles, isWhole } of this.open.splice(depth).reverse()) {
      const spent = this.cycles - cycles;
      if (node.interrupt !== undefined) this.cycles = cycles;
      this.onEnd?.(node, time, this.time, spent);
      if (!isWhole || !hasEnded) continue;
      const { calls } = node;
      calls.ended++;
      calls.cycles += spent;
      calls.least = Math.min(calls.least, spent);
      calls.most = Math.max(calls.most, spent);
    }
  }
}
