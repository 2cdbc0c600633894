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

/** The costs that were charged last are found again by the low bits of their location. */
const RECENT_COSTS = 4096;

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
  private readonly recent = Array.from({ length: RECENT_COSTS }, () => ({
    location: 0,
    context: this.root,
    cost: { cycles: 0, ticks: 0, hits: 0 },
  }));
  /** The running function, or the root at the top level. It holds while the call stack's depth and level do. */
  private context = this.root;
  private depth = -1;
  private level = -1;

  constructor(readonly subject: Subject) {
    this.root.children.set(0, this.halted);
  }

  /** Counts the step that comes next, and returns where its cost goes. */
  begin(): Cost {
    const { machine } = this.subject;
    const { activity, calls, pc } = machine;
    if (activity === 'halted') return this.halted.charge(0);
    const { depth } = calls.state;
    const level = calls.real.level();
    if (depth !== this.depth || level !== this.level) {
      this.context = depth > 0 ? this.current(machine) : this.root;
      this.depth = this.subject.departures.isInDoubt() ? -1 : depth;
      this.level = level;
    }
    const recent = this.recent[pc & (RECENT_COSTS - 1)];
    if (recent.location !== pc || recent.context !== this.context) {
      recent.cost = (depth > 0 ? this.context : this.topLevel(pc)).charge(pc);
      recent.context = this.context;
      recent.location = pc;
    }
    if (activity === 'executing') recent.cost.hits++;
    return recent.cost;
  }

  private current({ calls }: Machine): CallNode {
    const { path, keys } = this;
    const { depth, sites, entries } = calls.state;
    let node = this.topLevel(sites[0]);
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
  private cyclesBefore = 0;
  private timeBefore = 0;

  constructor(target: Target) {
    this.profiles = target.subjects.map((subject) => new Profile(subject));
  }

  before({ index, machine }: Subject): void {
    this.cost = this.profiles[index].begin();
    this.cyclesBefore = machine.clock.cycles;
    this.timeBefore = machine.clock.time;
  }

  after({ machine: { clock } }: Subject): void {
    this.cost.cycles += clock.cycles - this.cyclesBefore;
    this.cost.ticks += clock.time - this.timeBefore;
  }
}
