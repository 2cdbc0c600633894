import { contains } from '../machine/description';
import { InputError } from '../machine/errors';
import { screenRows } from '../machine/glass';
import type { Input, TimedInput } from '../machine/input';
import { offsetOf, spaceOf, type Location } from '../machine/location';
import type { MachineEvent } from '../machine/probe';
import { isAtInstruction, muted } from '../machine/rig';
import type { Breakpoints } from './breakpoints/breakpoints';
import { Filters } from './breakpoints/filters';
import { StopEvaluator } from './breakpoints/stop-evaluator';
import { Monitor } from './execution/monitor';
import { Runner, sliceOf } from './execution/runner';
import type { StepObserver } from './execution/step-observer';
import { Frames } from './frames/frames';
import { History, type Budget } from './history/history';
import { Rewinder } from './history/rewinder';
import { locationGoal, type Goal } from './stepping/goals';
import { callsInProgress } from './stepping/return-analysis';
import { Step, type Granularity } from './stepping/step';
import type { Operation, Stop } from './stop';
import { expansionsOf } from './symbols/program-map';
import type { Debuggee, Target } from './target';
import { foreignFrames, stackOf } from './views/stack';

const FRAMES_PER_SECOND = 60;
/** Observing each step makes a slice this much slower. */
const OBSERVED_SLOWDOWN = 16;
/** Without history, no snapshot is due between slices and no user steps, so they can be this much longer. */
const SLICES_WITHOUT_HISTORY = 8;

export interface DebuggerOptions {
  readonly silence?: readonly string[];
  readonly frameAt?: string;
  /** If false, it cannot go back, and runs faster. */
  readonly keepsHistory?: boolean;
  readonly budget?: Budget;
  /** How many cycles each segment of the history's index covers. */
  readonly segmentCycles?: number;
}

/** Recorded inputs to replay. */
export interface Replay {
  readonly inputs: readonly TimedInput[];
  /** The moment at which the recorded run ended, and what to report there. Without a stop, the program runs on. */
  readonly end: number;
  readonly stop?: Stop;
  /** The saved state that it began from. The host loads it first. */
  readonly state?: string;
}

/** Run control from a launch, a live edit or a loaded state onwards. Each way of moving is an `Operation`. */
export class Debugger extends Runner {
  readonly monitor: Monitor;
  readonly filters = new Filters();
  readonly stopEvaluator: StopEvaluator;
  readonly frames: Frames;
  /** Takes each logpoint's message while time goes forwards. */
  onLog: (text: string) => void = () => undefined;
  /** They see each step that is taken forwards, other than in a replay. */
  observers: readonly StepObserver[] = [];
  /** Each unit's cycles and the rig's moment, at the stop before this one. */
  previousStop: { cycles: readonly number[]; moment: number };
  /** Every way of going forwards stops on reaching this moment. */
  destination: { readonly moment: number; readonly stop: Stop } | undefined;
  /** The last call that the debugger itself has made: its moment, and how many calls were in progress before it. */
  lastCall: { readonly moment: number; readonly depth: number } | undefined;
  private readonly past: { readonly history: History; readonly rewinder: Rewinder } | undefined;
  private latestStop: Debugger['previousStop'];
  private hasStopped = false;

  constructor(
    readonly target: Target,
    readonly breakpoints: Breakpoints,
    { silence, frameAt, keepsHistory = true, budget, segmentCycles }: DebuggerOptions = {},
  ) {
    super(target.rig);
    breakpoints.attach(target);
    this.monitor = new Monitor(target, silence);
    this.stopEvaluator = new StopEvaluator(target, breakpoints, this.filters, this.monitor);
    this.frames = new Frames(this, frameAt);
    if (keepsHistory) {
      const history = new History(target.rig, budget);
      this.past = { history, rewinder: new Rewinder(target, history, this.monitor, this.stopEvaluator, segmentCycles) };
    }
    this.previousStop = this.latestStop = this.counters();
  }

  get history(): History {
    return this.requiredPast().history;
  }

  get rewinder(): Rewinder {
    return this.requiredPast().rewinder;
  }

  override isInPast(): boolean {
    return this.past?.history.isInPast ?? false;
  }

  override atLatest<Result>(action: () => Result): Result {
    return this.past ? this.past.history.atEnd(action) : action();
  }

  override discardFuture(): void {
    const { moment } = this.rig;
    // What was to be reported there may no longer be true.
    if (moment < (this.destination?.moment ?? 0)) this.destination = undefined;
    if (!this.past) return;
    this.forgetHitsAfter(moment);
    if (this.isInPast()) this.frames.forgetAfter(moment);
    this.past.history.discardFuture();
    this.past.rewinder.historyIndex.reopenAfter(moment - 1);
  }

  override stopped(stop: Stop): void {
    super.stopped(stop);
    this.hasStopped = true;
    this.previousStop = this.latestStop;
    this.latestStop = this.counters();
  }

  /** Call it after changing `filters`. */
  applyFilters(): void {
    for (const { probe } of this.rig.units) {
      probe.wantsInterrupts = this.filters.stopsAt('interrupts');
      probe.wantsTransitions = this.filters.stopsAt('transitions');
    }
    this.monitor.setRepeating(this.filters.stopsAt('cautions'));
  }

  /** How many macros deep a unit's top frame is shown. */
  macroDepth({ index, map, machine }: Debuggee): number {
    const { unit, macroDepth } = this.stop;
    return (unit === index ? macroDepth : undefined) ?? map.naturalMacroDepth(machine.pc);
  }

  /** From reset, through the firmware's start-up. */
  *start(stopOnEntry: boolean): Operation {
    const [first] = this.target.debuggees;
    const { entry = first.machine.pc } = this.target.launched.units[0];
    let stop = this.breakpointHere();
    if (!stop && first.machine.pc !== entry) stop = yield* this.boot(first, entry);
    if (first.machine.pc !== entry && stop) return stop;
    if (!this.hasStopped && this.past) {
      this.past.history.mark();
      this.past.rewinder.earliest = this.rig.moment;
      this.latestStop = this.counters();
    }
    if (stopOnEntry) return { reason: 'entry', unit: 0 };
    return stop && stop.reason !== 'entry' ? stop : yield* this.run();
  }

  /** In place of `start`. */
  *replay({ inputs, end, stop, state }: Replay): Operation {
    const { rig } = this;
    const early = state === undefined ? yield* this.start(true) : undefined;
    rig.setFuture(inputs);
    this.destination = stop && { moment: end, stop };
    if (early && early.reason !== 'entry') return early;
    if (stop && rig.moment >= end) return stop;
    return this.breakpointHere() ?? (yield* this.run());
  }

  /** The stop for a breakpoint at a place that was reached without running. */
  breakpointHere(): Stop | undefined {
    return this.target.debuggees.map((debuggee) => this.stopEvaluator.evaluate(debuggee, [], this.onLog)).find(Boolean);
  }

  override run(goal?: Goal, until = Infinity): Operation {
    return this.inSlices(until, (end) => this.slice(end, goal), goal?.debuggee.index);
  }

  /** If the user's own call is shown in place of the library's code, a step over or out goes from that call. */
  *step(debuggee: Debuggee, kind: 'in' | 'over' | 'out', granularity: Granularity): Operation {
    let depth = this.macroDepth(debuggee);
    let stop: Stop | undefined;
    const startsOutside = this.stop.showsUserCode === true && kind !== 'in' && granularity === 'line';
    while (startsOutside && foreignFrames(stackOf(debuggee, depth)) > 0) {
      stop = yield* this.stepFrom(debuggee, 'out', granularity, depth);
      if (stop.reason !== 'step' || stop.text !== undefined) return stop;
      depth = stop.macroDepth ?? 0;
    }
    return stop && kind === 'over' ? stop : yield* this.stepFrom(debuggee, kind, granularity, depth);
  }

  private *stepFrom(
    debuggee: Debuggee,
    kind: 'in' | 'over' | 'out',
    granularity: Granularity,
    depth: number,
  ): Operation {
    const { machine, map, index: unit } = debuggee;
    const isLine = granularity === 'line';
    if (kind === 'in' && isLine && depth < expansionsOf(map.lineAt(machine.pc)).length) {
      return { reason: 'step', unit, macroDepth: depth + 1 };
    }
    const leavesMacro = kind === 'out' && isLine && depth > 0;
    const isAtTopLevel = (): boolean => callsInProgress(debuggee).length === 0 && !debuggee.returns.isOffItsStack();
    const possible = leavesMacro || (kind === 'out' && isAtTopLevel()) ? 'over' : kind;
    const step = new Step(this.rig, debuggee, possible, granularity, leavesMacro ? depth - 1 : depth);
    const stop = yield* this.run(step);
    if (step.overshot !== undefined) yield* this.rewinder.seek(step.overshot);
    return stop;
  }

  /** Runs in sixtieths of a second until a unit's picture has changed, but for no more than two seconds. */
  *toNextFrame({ machine, index: unit }: Debuggee): Operation {
    const { rig } = this;
    const before = screenRows(machine).join();
    for (let frame = 0; frame < 2 * FRAMES_PER_SECOND; frame++) {
      const stop = yield* this.run(undefined, rig.moment + Math.round(rig.momentsPerSecond / FRAMES_PER_SECOND));
      if (stop.reason !== 'step') return stop;
      if (screenRows(machine).join() !== before) return { reason: 'step', unit, showsUserCode: true };
    }
    return { reason: 'step', unit, text: 'The picture has not changed in two seconds.' };
  }

  /** First enters any interrupt that has been accepted, or the line shown would not be the next to run. */
  *pause(unit: number): Operation {
    const machine = this.rig.units[unit];
    while (machine.activity === 'interrupting') {
      const stop = this.slice(this.rig.moment + 1);
      if (stop) return stop;
      yield 'busy';
    }
    return {
      reason: 'pause',
      unit,
      title: isAtInstruction(machine) ? undefined : 'Paused while halted',
      showsUserCode: true,
    };
  }

  /** Runs backwards to the last breakpoint, or to the last of the events that the filters choose. */
  *reverse(): Operation {
    const { rig, rewinder } = this;
    const origin = rig.moment;
    const stop = yield* rewinder.reverse(this.stop);
    const late = this.filters.stopsAt('late-frames') ? yield* this.frames.lastLate(rig.moment, origin) : undefined;
    if (late) yield* rewinder.seek(late.moment);
    return late?.stop ?? stop;
  }

  /** To any time that has been reached. */
  *seek(seconds: number): Operation {
    const wanted = Math.round(seconds * this.rig.momentsPerSecond);
    yield* this.rewinder.seek(Math.max(this.rewinder.earliest, Math.min(wanted, this.history.end)));
    return { reason: 'goto', unit: this.stop.unit, showsUserCode: true };
  }

  /** Replays the history between two moments, and then comes back. `run` must advance towards its argument. */
  *revisit(moment: number, run: (until: number) => void, to = this.rig.moment): Operation<void> {
    const { rig } = this;
    const end = Math.min(to, this.history.end);
    const comeBack = this.history.bookmark();
    try {
      yield* this.rewinder.seek(Math.min(end, Math.max(moment, this.rewinder.earliest)));
      while (rig.moment < end) {
        run(Math.min(end, rig.moment + Math.ceil(sliceOf(rig) / 4)));
        yield 'busy';
      }
    } finally {
      comeBack();
    }
  }

  /** Makes `location` the next instruction. */
  jump(debuggee: Debuggee, location: Location): Stop {
    const { machine, index: unit } = debuggee;
    if (!contains(machine.description, location)) throw new InputError('that address is outside the memory');
    if (spaceOf(location) !== spaceOf(machine.pc)) {
      const [here, there] = [machine.pc, location].map((place) => debuggee.codeLabelOf(place));
      throw new InputError(`the CPU is executing ${here}, and a jump cannot take it into ${there}`);
    }
    this.input(unit, { kind: 'register', name: 'PC', value: offsetOf(location) });
    return { reason: 'goto', unit };
  }

  /** For machines that have not come from reset. `event` completes "the history starts here, since ...". */
  carryOn(earlier: Debugger, event: string): void {
    this.stop = { reason: 'goto', unit: earlier.stop.unit, showsUserCode: earlier.stop.showsUserCode };
    for (const rule of new Set([...earlier.monitor.silenced, ...this.monitor.silenced])) {
      this.monitor.silence(rule, earlier.monitor.silenced.has(rule));
    }
    if (!this.past) return;
    this.past.rewinder.startText = `This is the start of the history: ${event} here, at ${this.rig.seconds.toFixed(3)} s.`;
  }

  protected override apply(unit: number, input: Input): void {
    const { machine, traps } = this.target.debuggees[unit];
    const { pc } = machine;
    super.apply(unit, input);
    // The history's index must know of an instruction that only an input has led to.
    traps.visit(machine.pc);
    if (machine.pc !== pc) this.stop = { reason: 'goto', unit };
  }

  private requiredPast(): NonNullable<Debugger['past']> {
    if (!this.past) throw new InputError('this run keeps no history');
    return this.past;
  }

  /** The firmware clears the memory, which must not trigger data breakpoints. */
  private boot(debuggee: Debuggee, entry: Location): Operation {
    return this.stopEvaluator.ignoringData(this.run(locationGoal(debuggee, entry, 'entry')));
  }

  /** A counter replays at most a thousandth of its hits, so this need not yield. */
  private forgetHitsAfter(moment: number): void {
    const { stopEvaluator, monitor } = this;
    const recount = (until: number): void =>
      stopEvaluator.withInlineFilters(false, () =>
        monitor.run(until, (debuggee, events) => void stopEvaluator.evaluate(debuggee, events)),
      );
    this.breakpoints.forgetHitsAfter(moment, (from) => muted(this.rig, () => Array.from(this.revisit(from, recount))));
  }

  private slice(until: number, goal?: Goal): Stop | undefined {
    const { rig, past } = this;
    const { moment } = rig;
    const observers = this.observers.filter(({ from = 0, to = Infinity }) => moment >= from && moment < to);
    const observerEdges = this.observers.flatMap(({ from = 0, to = 0 }) => [from, to].filter((edge) => moment < edge));
    const length =
      (sliceOf(rig) * (past ? 1 : SLICES_WITHOUT_HISTORY)) / (observers.length > 0 ? OBSERVED_SLOWDOWN : 1);
    const ahead = this.destination && moment < this.destination.moment ? this.destination : undefined;
    const end = Math.min(until, moment + Math.ceil(length), ahead?.moment ?? Infinity, ...observerEdges);

    past?.rewinder.historyIndex.follow();
    this.frames.follow(true);
    goal?.arm(true);
    const stop =
      this.stopEvaluator.withInlineFilters(true, () =>
        this.monitor.run(end, (debuggee, events) => this.handle(debuggee, events, goal), observers),
      ) ?? goal?.poll?.();
    goal?.arm(false);
    this.frames.follow(false);
    past?.history.record();
    if (!ahead || rig.moment < ahead.moment) return stop;
    // A test's result is reported each time that it is reached. A mere arrival has nothing to say a second time.
    if (ahead.stop.reason === 'goto') this.destination = undefined;
    return ahead.stop;
  }

  private handle(debuggee: Debuggee, events: readonly MachineEvent[], goal?: Goal): Stop | undefined {
    for (const event of events) {
      if (event.kind === 'fault') this.past?.rewinder.historyIndex.noteFault();
      this.onEvent?.(event, debuggee.index);
    }
    const stop = this.stopEvaluator.evaluate(debuggee, events, this.onLog);
    const late = this.frames.see(debuggee, events);
    const reached = goal?.debuggee === debuggee ? goal.check(events) : undefined;
    return stop ?? late ?? reached;
  }

  private counters(): Debugger['previousStop'] {
    const { units, moment } = this.rig;
    return { cycles: units.map(({ clock }) => clock.cycles), moment };
  }
}
