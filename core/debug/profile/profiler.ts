import type { CallStack } from '../../machine/call-stack';
import type { Location } from '../../machine/location';
import { routineName } from '../symbols/routines';
import type { StepObserver } from '../execution/step-observer';
import type { Debuggee, Target } from '../target';

export interface Cost {
  cycles: number;
  ticks: number;
  /** How many times the instruction was executed. */
  hits: number;
}

/** The size of a cache of the latest costs, which is indexed by the low bits of their location. */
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

  add(key: number, name: string, entry?: Location): CallNode {
    const child = new CallNode(name, entry);
    this.children.set(key, child);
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
  private readonly calls: CallStack;
  private readonly outermost = new Map<Location, CallNode>();
  /** The node of each call in progress, valid while `keys` match the call stack. */
  private readonly path: CallNode[] = [];
  private readonly keys: number[] = [];
  private readonly recent = Array.from({ length: RECENT_COSTS }, () => ({
    location: 0,
    context: this.root,
    cost: { cycles: 0, ticks: 0, hits: 0 },
  }));
  /** The running function, or the root at the top level. It is valid while the call depth and the stack level are unchanged. */
  private context = this.root;
  private depth = -1;
  private level = -1;

  constructor(readonly debuggee: Debuggee) {
    this.calls = debuggee.machine.calls;
    this.root.children.set(0, this.halted);
  }

  /** Finds the running function. Returns whether that cannot change until the stack's level does. */
  followCalls(): boolean {
    const { calls } = this;
    const level = calls.real.level();
    if (calls.depth === this.depth && level === this.level) return true;
    this.context = calls.depth > 0 ? this.current() : this.root;
    this.depth = this.debuggee.returns.isInDoubt() ? -1 : calls.depth;
    this.level = level;
    return this.depth >= 0;
  }

  /** Of an instruction of the running function. */
  costAt(pc: Location): Cost {
    const { context } = this;
    const recent = this.recent[pc & (RECENT_COSTS - 1)];
    if (recent.location !== pc || recent.context !== context) {
      recent.cost = (context === this.root ? this.topLevel(pc) : context).charge(pc);
      recent.context = context;
      recent.location = pc;
    }
    return recent.cost;
  }

  private current(): CallNode {
    const { calls, path, keys } = this;
    const { depth, sites, entries } = calls.state;
    let node = this.topLevel(sites[0]);
    for (let index = 0; index < depth; index++) {
      if (this.debuggee.returns.hasLeft(index)) continue;
      const entry = entries[index];
      if (keys[index] !== entry || path[index * 2] !== node) {
        keys[index] = entry;
        path[index * 2] = node;
        path[index * 2 + 1] = this.callee(node, index);
      }
      node = path[index * 2 + 1];
    }
    return node;
  }

  private callee(caller: CallNode, index: number): CallNode {
    const entry = this.calls.state.entries[index];
    return caller.children.get(entry) ?? caller.add(entry, routineName(this.debuggee, this.calls.at(index)), entry);
  }

  /** Code that nothing called counts under the label above it. */
  private topLevel(location: Location): CallNode {
    let node = this.outermost.get(location);
    if (!node) {
      const { name = '(top level)', location: entry } = this.debuggee.map.routineAt(location) ?? {};
      node = this.root.children.get(entry ?? 1) ?? this.root.add(entry ?? 1, name, entry);
      this.outermost.set(location, node);
    }
    return node;
  }
}

/** Charges each step to its instruction. */
export class Profiler implements StepObserver {
  readonly profiles: readonly Profile[];
  /** Of the step under way. */
  private cost: Cost = { cycles: 0, ticks: 0, hits: 0 };
  private cyclesBefore = 0;
  private ticksPerCycle = 0;

  constructor(target: Target) {
    this.profiles = target.debuggees.map((debuggee) => new Profile(debuggee));
  }

  before(debuggee: Debuggee): void {
    this.begin(debuggee);
  }

  after({ index, machine: { clock, probe } }: Debuggee): void {
    const { journal } = probe;
    const profile = this.profiles[index];
    for (let at = 0, count = journal.close(); at < count; at++) {
      this.charge(journal.cycles[at]);
      this.cost = profile.costAt(journal.locations[at]);
      this.cost.hits++;
    }
    this.charge(clock.cycles - this.cyclesBefore);
  }

  between(debuggee: Debuggee): void {
    const { probe, calls } = debuggee.machine;
    this.after(debuggee);
    if (this.begin(debuggee)) probe.journal.open(calls.real.level());
  }

  /** Returns whether the steps that follow may go into the journal. */
  private begin({ index, machine: { activity, pc, clock } }: Debuggee): boolean {
    const profile = this.profiles[index];
    const isSettled = activity !== 'halted' && profile.followCalls();
    this.cost = activity === 'halted' ? profile.halted.charge(0) : profile.costAt(pc);
    if (activity === 'executing') this.cost.hits++;
    this.cyclesBefore = clock.cycles;
    this.ticksPerCycle = clock.state.ticksPerCycle;
    return isSettled;
  }

  private charge(cycles: number): void {
    this.cost.cycles += cycles;
    this.cost.ticks += cycles * this.ticksPerCycle;
    this.cyclesBefore += cycles;
  }
}
