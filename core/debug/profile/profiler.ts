import type { Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { routineName } from '../routines';
import type { Witness } from '../stepwise';
import type { Subject, Target } from '../target';

export interface Cost {
  cycles: number;
  ticks: number;
  /** How many times the instruction was executed. */
  hits: number;
}

/** One function, as reached by one chain of calls. */
export class CallNode {
  readonly children = new Map<number, CallNode>();
  /** By instruction. */
  readonly costs = new Map<Location, Cost>();

  constructor(
    readonly name: string,
    readonly entry?: Location,
  ) {}

  child(key: number, make: () => CallNode): CallNode {
    let child = this.children.get(key);
    if (!child) this.children.set(key, (child = make()));
    return child;
  }

  charge(location: Location): Cost {
    let cost = this.costs.get(location);
    if (!cost) this.costs.set(location, (cost = { cycles: 0, ticks: 0, hits: 0 }));
    return cost;
  }
}

/** The cost of every instruction that one unit executed, in its tree of calls. */
export class Profile {
  readonly root = new CallNode('(root)');
  readonly halted = new CallNode('(halted)');
  private readonly outermost = new Map<Location, CallNode>();
  /** The node of each call in progress, valid while `keys` match the call stack. */
  private readonly path: CallNode[] = [];
  private readonly keys: number[] = [];

  constructor(readonly subject: Subject) {
    this.root.children.set(0, this.halted);
  }

  /** Where the next step's cost goes. */
  next(): Cost {
    const { activity, pc } = this.subject.machine;
    return activity === 'halted' ? this.halted.charge(0) : this.current(this.subject.machine).charge(pc);
  }

  private current({ calls, pc }: Machine): CallNode {
    const { path, keys } = this;
    const { depth, sites, entries } = calls.state;
    let node = this.topLevel(depth > 0 ? sites[0] : pc);
    for (let index = 0; index < depth; index++) {
      if (this.subject.departures.hasLeft(index)) continue;
      const entry = entries[index];
      if (keys[index] !== entry || path[index * 2] !== node) {
        keys[index] = entry;
        path[index * 2] = node;
        path[index * 2 + 1] = node.child(entry, () => new CallNode(routineName(this.subject, calls.at(index)), entry));
      }
      node = path[index * 2 + 1];
    }
    return node;
  }

  /** Code that nothing called counts under the label above it. */
  private topLevel(location: Location): CallNode {
    let node = this.outermost.get(location);
    if (!node) {
      const label = this.subject.map.routineAt(location);
      node = this.root.child(label?.location ?? 1, () => new CallNode(label?.name ?? '(top level)', label?.location));
      this.outermost.set(location, node);
    }
    return node;
  }
}

/** Charges each step to its instruction. */
export class Profiler implements Witness {
  readonly profiles: readonly Profile[];
  private cost: Cost = { cycles: 0, ticks: 0, hits: 0 };

  constructor(target: Target) {
    this.profiles = target.subjects.map((subject) => new Profile(subject));
  }

  before({ index, machine: { activity, clock } }: Subject): void {
    const cost = (this.cost = this.profiles[index].next());
    cost.cycles -= clock.cycles;
    cost.ticks -= clock.time;
    if (activity === 'executing') cost.hits++;
  }

  after({ machine: { clock } }: Subject): void {
    this.cost.cycles += clock.cycles;
    this.cost.ticks += clock.time;
  }
}
