import type { CallStack } from '../../machine/call-stack';
import type { Location } from '../../machine/location';
import type { StepObserver } from '../execution/step-observer';
import { routineName } from '../symbols/routines';
import type { Debuggee, Target } from '../target';
import { CallNode, RunningCalls, type Cost } from './call-tree';

/** The size of a cache of the latest costs, which is indexed by the low bits of their location. */
const RECENT_COSTS = 4096;

/** The cost of every instruction that one unit executed, in its tree of calls. */
export class Profile {
  readonly root = new CallNode('(root)');
  readonly halted = this.root.add('halted', '(halted)');
  readonly running = new RunningCalls();
  private readonly calls: CallStack;
  /** For each call in progress: what was last found for it. */
  private readonly path: { context: CallNode; site: Location; entry: Location; node: CallNode }[] = [];
  private readonly recent = Array.from({ length: RECENT_COSTS }, () => ({
    location: 0,
    context: this.halted,
    node: this.root,
    cost: { cycles: 0, ticks: 0, hits: 0 },
  }));
  /** The innermost call, or the root at the top level. It is valid while the call depth and the stack level are unchanged. */
  private context = this.root;
  private node = this.root;
  private depth = -1;
  private level = -1;

  constructor(readonly debuggee: Debuggee) {
    this.calls = debuggee.machine.calls;
  }

  /** Finds the innermost call. Returns whether that cannot change until the stack's level does. */
  followCalls(): boolean {
    const { calls } = this;
    const level = calls.real.level();
    if (calls.depth === this.depth && level === this.level) return true;
    this.context = this.innermostCall();
    this.depth = this.debuggee.returns.isInDoubt() ? -1 : calls.depth;
    this.level = level;
    return this.depth >= 0;
  }

  /** Moves on to an instruction of the innermost call, and returns its cost. */
  arriveAt(pc: Location): Cost {
    const { context } = this;
    const recent = this.recent[pc & (RECENT_COSTS - 1)];
    if (recent.location !== pc || recent.context !== context) {
      recent.node = this.ownerOf(pc, context);
      recent.cost = recent.node.charge(pc);
      recent.context = context;
      recent.location = pc;
    }
    if (recent.node !== this.node) this.running.moveTo((this.node = recent.node));
    return recent.cost;
  }

  private innermostCall(): CallNode {
    const { calls, path } = this;
    const { depth, sites, entries } = calls.state;
    let context = this.root;
    for (let index = 0; index < depth; index++) {
      if (this.debuggee.returns.hasLeft(index)) continue;
      const [site, entry] = [sites[index], entries[index]];
      const known = path[index] as (typeof path)[number] | undefined;
      if (known?.context !== context || known.site !== site || known.entry !== entry)
        path[index] = { context, site, entry, node: this.callee(this.ownerOf(site, context), index) };
      context = path[index].node;
    }
    return context;
  }

  private callee(caller: CallNode, index: number): CallNode {
    const call = this.calls.at(index);
    const { entry, cause } = call;
    return (
      caller.children.get(entry) ??
      caller.add(entry, routineName(this.debuggee, call), entry, cause >= 0 ? cause : undefined)
    );
  }

  /** Code that was jumped to, and code that nothing called, counts under the label above it. */
  private ownerOf(location: Location, context: CallNode): CallNode {
    let owner = context.owners.get(location);
    if (owner) return owner;
    const { map } = this.debuggee;
    const routine = map.routineAt(location);
    const isOwn =
      context.entry !== undefined &&
      (!routine || routine.name === context.name || routine === map.routineAt(context.entry));
    const key = `at ${routine?.location}`;
    owner = isOwn
      ? context
      : (context.children.get(key) ?? context.add(key, routine?.name ?? '(top level)', routine?.location));
    context.owners.set(location, owner);
    return owner;
  }
}

/** Charges each step to its instruction, and the entry into an interrupt to its handler. */
export class Profiler implements StepObserver {
  readonly profiles: readonly Profile[];
  /** Of the step under way. Undefined during an interrupt's entry, when its handler is not yet known. */
  private cost: Cost | undefined;
  private isHalted = false;
  private cyclesBefore = 0;
  private ticksPerCycle = 0;

  /** In a run that goes forwards, it measures only between the moments `from` and `to`. */
  constructor(
    target: Target,
    readonly from = 0,
    readonly to = Infinity,
  ) {
    this.profiles = target.debuggees.map((debuggee) => new Profile(debuggee));
  }

  before(debuggee: Debuggee): void {
    this.begin(debuggee);
  }

  after({ index, machine }: Debuggee): void {
    const { clock, probe } = machine;
    const { journal } = probe;
    const profile = this.profiles[index];
    if (!this.cost) profile.followCalls();
    let cost = this.cost ?? profile.arriveAt(machine.pc);
    for (let at = 0, count = journal.close(); at < count; at++) {
      this.charge(profile, cost, journal.cycles[at]);
      cost = profile.arriveAt(journal.locations[at]);
      cost.hits++;
    }
    this.charge(profile, cost, clock.cycles - this.cyclesBefore);
  }

  between(debuggee: Debuggee): void {
    const { probe, calls } = debuggee.machine;
    this.after(debuggee);
    if (this.begin(debuggee)) probe.journal.open(calls.state);
  }

  /** Returns whether the steps that follow may go into the journal. */
  private begin({ index, machine: { activity, pc, clock } }: Debuggee): boolean {
    const profile = this.profiles[index];
    profile.running.time = clock.time;
    const isSettled = profile.followCalls();
    const cost = profile.arriveAt(pc);
    if (activity === 'executing') cost.hits++;
    this.isHalted = activity === 'halted';
    this.cost = this.isHalted ? profile.halted.charge(0) : activity === 'interrupting' ? undefined : cost;
    this.cyclesBefore = clock.cycles;
    this.ticksPerCycle = clock.state.ticksPerCycle;
    return isSettled && this.cost === cost;
  }

  private charge({ running }: Profile, cost: Cost, cycles: number): void {
    const ticks = cycles * this.ticksPerCycle;
    cost.cycles += cycles;
    cost.ticks += ticks;
    running.time += ticks;
    if (!this.isHalted) running.cycles += cycles;
    this.cyclesBefore += cycles;
  }
}
