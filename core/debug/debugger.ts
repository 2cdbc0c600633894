import { contains } from '../machine/description';
import { InputError } from '../machine/errors';
import { screenRows } from '../machine/glass';
import type { Input, TimedInput } from '../machine/input';
import { offsetOf, spaceOf, type Location } from '../machine/location';
import { isAtInstruction, muted } from '../machine/rig';
import type { Breakpoints } from './breakpoints/breakpoints';
import { Filters } from './breakpoints/filters';
import { StopEvaluator } from './breakpoints/stop-evaluator';
import { callsInProgress } from './stepping/return-analysis';
import type { Json } from './files/envelope';
import { encodeState, loadSavedState } from './files/saved-state';
import { locationGoal, type Goal } from './stepping/goals';
import { History, type Budget } from './history/history';
import { Monitor } from './execution/monitor';
import { expansionsOf } from './symbols/program-map';
import { Rewinder } from './history/rewinder';
import { Step, type Granularity } from './stepping/step';
import { runObserved, type StepObserver } from './execution/step-observer';
import type { Operation, Stop } from './stop';
import type { Debuggee, Target } from './target';

const FRAMES_PER_SECOND = 60;
const OBSERVED_SLOWDOWN = 16;

/** Hears what happens while time goes forwards. Replays are silent. */
export interface Listener {
  /** The program's own output, or a logpoint's. */
  output(text: string, from: 'program' | 'logpoint'): void;
  storageChanged(): void;
}

export interface DebuggerOptions {
  readonly silence?: readonly string[];
  readonly budget?: Budget;
  /** How finely the run's historyIndex are kept. */
  readonly stretchCycles?: number;
}

/** Another run's inputs, to be lived through. */
export interface Replay {
  readonly inputs: readonly TimedInput[];
  /** The moment at which that run ended, and what to report there. Without a stop, the program runs on. */
  readonly end: number;
  readonly stop?: Stop;
  /** The saved state that it began from. The host loads it first. */
  readonly state?: string;
}

/** Run control for one launch. Each way of moving is an `Operation`, which the host drives as its time allows. */
export class Debugger {
  readonly monitor: Monitor;
  readonly filters = new Filters();
  readonly stopEvaluator: StopEvaluator;
  history: History;
  rewinder: Rewinder;
  /** A forward run waits at this moment. The host moves it to keep pace with real time. */
  horizon = Infinity;
  /** They see each step that is taken forwards, other than in a replay. */
  observers: readonly StepObserver[] = [];
  stop: Stop = { reason: 'entry', unit: 0 };
  /** Each unit's cycles and the rig's moment, at the stop before this one. */
  previousStop: { cycles: readonly number[]; moment: number };
  /** The state at the start of the input log, where a new launch would not arrive at it. */
  startState: Json | undefined;
  /** The saved state that was loaded last. */
  statePath: string | undefined;
  /** Every way of going forwards stops on reaching this moment. */
  destination: { readonly moment: number; readonly stop: Stop } | undefined;
  private latestStop: Debugger['previousStop'];
  private hasStopped = false;
  private readonly log: (text: string) => void;

  constructor(
    readonly target: Target,
    readonly breakpoints: Breakpoints,
    private readonly listener: Listener,
    private readonly options: DebuggerOptions = {},
  ) {
    breakpoints.attach(target);
    this.log = (text) => listener.output(text, 'logpoint');
    this.monitor = new Monitor(target, options.silence);
    this.stopEvaluator = new StopEvaluator(target, breakpoints, this.filters, this.monitor);
    this.history = new History(target.rig, options.budget);
    this.rewinder = new Rewinder(target, this.history, this.monitor, this.stopEvaluator, this.options.stretchCycles);
    this.previousStop = this.latestStop = this.reading();
    if (target.launched.units.some(({ storage }) => storage)) this.startState = encodeState(target);
  }

  /** Call it after changing `filters`. */
  applyFilters(): void {
    for (const { probe } of this.target.rig.units) {
      probe.wantsInterrupts = this.filters.stopsAt('interrupts');
      probe.wantsTransitions = this.filters.stopsAt('transitions');
    }
    this.monitor.setRepeating(this.filters.stopsAt('cautions'));
  }

  /** The host calls this with every stop that it reports. */
  stopped(stop: Stop): void {
    this.stop = stop;
    this.hasStopped = true;
    this.previousStop = this.latestStop;
    this.latestStop = this.reading();
  }

  /** How many macros deep a unit's top frame is shown. */
  macroDepth({ index, map, machine }: Debuggee): number {
    const { unit, macroDepth } = this.stop;
    return (unit === index ? macroDepth : undefined) ?? map.naturalMacroDepth(machine.pc);
  }

  /** From reset, through the firmware's start-up. */
  *start(stopOnEntry: boolean): Operation {
    const { debuggees, launched, rig } = this.target;
    const [first] = debuggees;
    const { entry = first.machine.pc } = launched.units[0];
    let stop = this.breakpointHere();
    if (!stop && first.machine.pc !== entry) stop = yield* this.boot(first, entry);
    if (first.machine.pc !== entry && stop) return stop;
    if (!this.hasStopped) {
      this.history.mark();
      this.rewinder.earliest = rig.moment;
      this.latestStop = this.reading();
    }
    if (stopOnEntry) return { reason: 'entry', unit: 0 };
    return stop && stop.reason !== 'entry' ? stop : yield* this.run();
  }

  /** In place of `start`. */
  *replay({ inputs, end, stop, state }: Replay): Operation {
    const { rig } = this.target;
    const early = state === undefined ? yield* this.start(true) : undefined;
    rig.setFuture(inputs);
    this.destination = stop && { moment: end, stop };
    if (early && early.reason !== 'entry') return early;
    if (stop && rig.moment >= end) return stop;
    return this.breakpointHere() ?? (yield* this.run());
  }

  /** The breakpoint at a place that was reached without running. */
  breakpointHere(): Stop | undefined {
    return this.target.debuggees.map((debuggee) => this.stopEvaluator.evaluate(debuggee, [], this.log)).find(Boolean);
  }

  *run(goal?: Goal, until = Infinity): Operation {
    const { rig } = this.target;
    while (rig.moment < until) {
      if (rig.moment >= this.horizon) {
        yield 'waiting';
        continue;
      }
      goal?.arm(true);
      const span = Math.ceil(this.history.slice / (this.observers.length > 0 ? OBSERVED_SLOWDOWN : 1));
      const ahead = this.destination && rig.moment < this.destination.moment ? this.destination : undefined;
      const stop = this.slice(Math.min(until, this.horizon, rig.moment + span, ahead?.moment ?? Infinity), goal);
      goal?.arm(false);
      this.history.record();
      if (ahead && rig.moment >= ahead.moment) return ahead.stop;
      if (stop) return stop;
      yield 'busy';
    }
    return { reason: 'step', unit: goal?.debuggee.index ?? this.stop.unit };
  }

  *step(debuggee: Debuggee, kind: 'in' | 'over' | 'out', granularity: Granularity): Operation {
    const { machine, map, index: unit } = debuggee;
    const depth = this.macroDepth(debuggee);
    const isLine = granularity === 'line';
    if (kind === 'in' && isLine && depth < expansionsOf(map.lineAt(machine.pc)).length) {
      return { reason: 'step', unit, macroDepth: depth + 1 };
    }
    const leavesMacro = kind === 'out' && isLine && depth > 0;
    const isAtTopLevel = (): boolean => callsInProgress(debuggee).length === 0 && !debuggee.returns.isOffItsStack();
    const possible = leavesMacro || (kind === 'out' && isAtTopLevel()) ? 'over' : kind;
    const step = new Step(this.target.rig, debuggee, possible, granularity, leavesMacro ? depth - 1 : depth);
    const stop = yield* this.run(step);
    if (step.overshot !== undefined) yield* this.rewinder.seek(step.overshot);
    return stop;
  }

  /** Runs in sixtieths of a second until a unit's picture has changed, but for no more than two seconds. */
  *toNextFrame({ machine, index: unit }: Debuggee): Operation {
    const { rig } = this.target;
    const before = screenRows(machine).join();
    for (let frame = 0; frame < 2 * FRAMES_PER_SECOND; frame++) {
      const stop = yield* this.run(undefined, rig.moment + Math.round(rig.momentsPerSecond / FRAMES_PER_SECOND));
      if (stop.reason !== 'step') return stop;
      if (screenRows(machine).join() !== before) return { reason: 'step', unit };
    }
    return { reason: 'step', unit, text: 'The picture has not changed in two seconds.' };
  }

  /** A pause between an interrupt's acceptance and its entry would show a line that is not about to run. */
  *pause(unit: number): Operation {
    const debuggee = this.target.debuggees[unit];
    const { machine } = debuggee;
    while (machine.activity === 'interrupting') {
      const stop = this.slice(this.target.rig.moment + 1);
      if (stop) return stop;
      yield 'busy';
    }
    return { reason: 'pause', unit, title: isAtInstruction(machine) ? undefined : 'Paused while halted' };
  }

  /** To any time that has been reached. */
  *seek(seconds: number): Operation {
    const wanted = Math.round(seconds * this.target.rig.momentsPerSecond);
    yield* this.rewinder.seek(Math.max(this.rewinder.earliest, Math.min(wanted, this.history.end)));
    return { reason: 'goto', unit: this.stop.unit };
  }

  /** Replays from `moment` to `end` or now with `run`, which is to take a slice towards its argument, and then comes back. */
  *revisit(moment: number, run: (until: number) => void, end = Infinity): Operation<void> {
    const { rig } = this.target;
    const now = Math.min(rig.moment, end);
    const comeBack = this.history.bookmark();
    try {
      yield* this.rewinder.seek(Math.min(now, Math.max(moment, this.rewinder.earliest)));
      while (rig.moment < now) {
        run(Math.min(now, rig.moment + Math.ceil(this.history.slice / 4)));
        yield 'busy';
      }
    } finally {
      comeBack();
    }
  }

  /** `delay` is in moments. */
  input(debuggee: Debuggee, input: Input, delay = 0): void {
    const { index, machine } = debuggee;
    // One that changes nothing must not cost the user a future.
    if (input.kind === 'button' && delay === 0 && this.history.isHeld(index, input.name) === input.down) return;
    if (input.kind === 'switch' && machine.isSwitchOn(input.name) === input.on) return;
    const { pc } = machine;
    // What was to be reported there may no longer be true.
    if (this.target.rig.moment < (this.destination?.moment ?? 0)) this.destination = undefined;
    this.forgetHitsAfter(this.target.rig.moment);
    this.history.addInput(index, input, delay);
    this.rewinder.historyIndex.noteInput(debuggee);
    if (machine.pc !== pc) this.stop = { reason: 'goto', unit: index };
    if (input.kind === 'memory') this.listener.storageChanged();
  }

  /** Makes `location` the next instruction. */
  jump(debuggee: Debuggee, location: Location): Stop {
    const { machine, index: unit } = debuggee;
    if (!contains(machine.description, location)) throw new InputError('that address is outside the memory');
    if (spaceOf(location) !== spaceOf(machine.pc)) {
      const [here, there] = [machine.pc, location].map((place) => debuggee.codeLabelOf(place));
      throw new InputError(`the CPU is executing ${here}, and a jump cannot take it into ${there}`);
    }
    this.input(debuggee, { kind: 'register', name: 'PC', value: offsetOf(location) });
    return { reason: 'goto', unit };
  }

  /** The history starts again from the loaded state. */
  loadState(path: string): Stop {
    const { target } = this;
    loadSavedState(target, path);
    this.startState = encodeState(target);
    this.statePath = path;
    this.destination = undefined;
    this.history = new History(target.rig, this.options.budget);
    this.rewinder = new Rewinder(target, this.history, this.monitor, this.stopEvaluator, this.options.stretchCycles);
    this.latestStop = this.reading();
    this.forgetHitsAfter(-1);
    return { reason: 'goto', unit: 0, text: `Loaded ${target.host.nameOf(path)}.` };
  }

  /** The machines have not come from reset, but carry on from those of another build. */
  carryOn(earlier: Debugger): void {
    this.startState = encodeState(this.target);
    this.statePath = earlier.statePath;
    this.stop = { reason: 'goto', unit: earlier.stop.unit };
    for (const rule of new Set([...earlier.monitor.silenced, ...this.monitor.silenced])) {
      this.monitor.silence(rule, earlier.monitor.silenced.has(rule));
    }
    this.rewinder.beginning = `This is the start of the history: the program was reloaded here, at ${this.target.rig.seconds.toFixed(3)} s.`;
  }

  /** The firmware clears the memory, which is no concern of data breakpoints. */
  private boot(debuggee: Debuggee, entry: Location): Operation {
    return this.stopEvaluator.ignoringData(this.run(locationGoal(debuggee, entry, 'entry')));
  }

  /** The replay is of a thousandth of a breakpoint's hits, so it is done at once. */
  private forgetHitsAfter(moment: number): void {
    const { target, stopEvaluator, monitor } = this;
    const { rig, debuggees } = target;
    const slice = (until: number): void => {
      for (let unit = rig.run(until); unit !== undefined; unit = rig.run(until)) {
        stopEvaluator.evaluate(debuggees[unit], monitor.drain(unit));
      }
    };
    this.breakpoints.forgetHitsAfter(moment, (from) => {
      const replay = this.revisit(from, (until) => stopEvaluator.withInlineFilters(false, () => slice(until)));
      muted(rig, () => Array.from(replay));
    });
  }

  private slice(until: number, goal?: Goal): Stop | undefined {
    this.rewinder.historyIndex.follow();
    return this.stopEvaluator.withInlineFilters(true, () => this.evaluatedSlice(until, goal));
  }

  private evaluatedSlice(until: number, goal?: Goal): Stop | undefined {
    const run = (): number | undefined => runObserved(this.target, this.observers, until);
    for (let unit = run(); unit !== undefined; unit = run()) {
      const debuggee = this.target.debuggees[unit];
      const events = this.monitor.drain(unit);
      for (const event of events) {
        if (event.kind === 'output') this.listener.output(event.text, 'program');
        if (event.kind === 'fault') this.rewinder.historyIndex.noteFault();
        if (event.kind === 'storage') this.listener.storageChanged();
      }
      const stop = this.stopEvaluator.evaluate(debuggee, events, this.log);
      const reached = goal?.debuggee === debuggee ? goal.check(events) : undefined;
      if (stop ?? reached) return stop ?? reached;
    }
    return goal?.poll?.();
  }

  private reading(): Debugger['previousStop'] {
    const { units, moment } = this.target.rig;
    return { cycles: units.map(({ clock }) => clock.cycles), moment };
  }
}
