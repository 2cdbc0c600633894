// Drives a headless run: takes the machines' events, and keeps their cards saved.
import { Monitor } from '../../../core/debug/execution/monitor';
import type { Profiler } from '../../../core/debug/profile/profiler';
import { runObserved, type StepObserver } from '../../../core/debug/execution/step-observer';
import type { Debuggee, Target } from '../../../core/debug/target';
import type { TraceLogger } from '../../../core/debug/execution/trace-logger';
import { GOAL } from '../../../core/debug/execution/traps';
import { InputError } from '../../../core/machine/errors';
import type { Location } from '../../../core/machine/location';
import type { MachineEvent } from '../../../core/machine/probe';
import { isAtInstruction } from '../../../core/machine/rig';
import { SaveDebouncer } from '../../../core/machine/save-debouncer';
import type { Listener } from '../../host/system';
import { PortLink } from '../../port/link';
import type { Console, Stream } from '../console';

export interface Fault {
  readonly message: string;
  readonly debuggee: Debuggee;
  readonly at: Location;
}

export class Runner {
  readonly monitor: Monitor;
  /** Where seconds and cycles are counted from. */
  origin: { moment: number; cycles: readonly number[] };
  profiler: Profiler | undefined = undefined;
  tracer: TraceLogger | undefined = undefined;
  fault: Fault | undefined = undefined;
  /** While a client can reach the machine. Close it before the last save. */
  port: PortLink | undefined = undefined;
  /** All that came from a serial port. */
  output = '';
  private printed = 0;
  private readonly debouncer = new SaveDebouncer();

  /** With `json`, stdout is kept for the result. */
  constructor(
    readonly target: Target,
    private readonly console: Console,
    private readonly options: { json?: boolean; silence?: readonly string[] },
  ) {
    this.monitor = new Monitor(target, options.silence);
    this.origin = this.now();
  }

  get seconds(): number {
    const { rig } = this.target;
    return (rig.moment - this.origin.moment) / rig.momentsPerSecond;
  }

  cyclesOf({ machine, index }: Debuggee): number {
    return machine.clock.cycles - this.origin.cycles[index];
  }

  momentAt(seconds: number): number {
    return this.origin.moment + Math.round(seconds * this.target.rig.momentsPerSecond);
  }

  /** Lets the firmware start the first unit's program, and counts from there. */
  runToEntry(entry: Location, until: number): void {
    const [{ machine, traps }] = this.target.debuggees;
    traps.set(entry, GOAL, true);
    this.runTo(until, () => machine.pc === entry && isAtInstruction(machine));
    traps.set(entry, GOAL, false);
    this.origin = this.now();
  }

  /** Ends early at a fault. */
  runTo(until: number, hasArrived?: () => boolean): void {
    const { target, profiler, tracer } = this;
    while (!this.fault && !hasArrived?.() && target.rig.moment < until) {
      const { moment } = target.rig;
      // Outside its range, a trace costs nothing.
      const isTracing = tracer !== undefined && moment >= tracer.from && moment < tracer.to;
      const observers: StepObserver[] = [...(profiler ? [profiler] : []), ...(isTracing ? [tracer] : [])];
      const unit = runObserved(
        target,
        observers,
        tracer && moment < tracer.from ? Math.min(until, tracer.from) : until,
      );
      if (unit === undefined) continue;
      for (const event of this.monitor.drain(unit)) this.take(event, this.target.debuggees[unit]);
    }
  }

  /** Lets a client use the machine's port whenever the event loop turns. Its messages may run it on, up to `end`. */
  serve(listener: Listener, end: number): void {
    const { rig, launched } = this.target;
    const canAdvance = (): boolean => !this.fault && rig.moment < end;
    this.port = PortLink.to(launched, {
      get canAdvance() {
        return canAdvance();
      },
      advance: (cycles) => {
        this.runTo(Math.min(end, rig.moment + rig.spanOf(cycles)));
        return canAdvance();
      },
      input: (input) => {
        rig.schedule(0, input);
        if (input.kind === 'memory') this.storageChanged();
      },
      atLatest: (action) => action(),
      say: (text) => this.console.print(text, 'stderr'),
    });
    this.port?.serve(listener);
  }

  /** True once after each burst of writes. */
  hasStorageSettled(): boolean {
    return this.debouncer.hasSettled(this.target.rig.seconds);
  }

  /** Prints the serial output up to `end`. Whole lines only, while a live picture may be drawn under them. */
  printOutput(end = this.output.length): void {
    if (end <= this.printed || this.options.json) return;
    this.console.print(this.output.slice(this.printed, end).replaceAll('\r', '').replace(/\n$/, ''));
    this.printed = end;
  }

  /** Those so far, and each later one as it comes. */
  warnOfCautions(): void {
    const { monitor, target, console } = this;
    monitor.onCaution = ({ rule, message, unit, at }) =>
      console.warn(`${message} [${rule}]`, this.placeOf(target.debuggees[unit], at));
    monitor.cautions.forEach(monitor.onCaution);
  }

  reportFault(): void {
    const { fault } = this;
    if (fault) this.console.fail(new InputError(fault.message), this.placeOf(fault.debuggee, fault.at));
  }

  private placeOf(debuggee: Debuggee, at: Location): string {
    const position = debuggee.positionOf(at);
    return position ? `${this.console.shown(position.file)}:${position.line}:1` : debuggee.placeText(at);
  }

  private now(): Runner['origin'] {
    const { moment, units } = this.target.rig;
    return { moment, cycles: units.map(({ clock }) => clock.cycles) };
  }

  private take(event: MachineEvent, debuggee: Debuggee): void {
    if (event.kind === 'fault') this.fault ??= { message: event.message, debuggee, at: event.at };
    else if (event.kind === 'storage') this.storageChanged();
    else if (event.kind === 'transition') this.logTransition(debuggee, event.from, event.to);
    else if (event.kind === 'output') {
      this.output += event.text;
      if (event.text.includes('\n')) this.printOutput(this.output.lastIndexOf('\n') + 1);
    }
  }

  private storageChanged(): void {
    this.debouncer.written(this.target.rig.seconds);
  }

  private logTransition(debuggee: Debuggee, from: Location, to: Location): void {
    const stream: Stream = this.options.json ? 'stderr' : 'stdout';
    const unit = this.target.debuggees.length > 1 ? `unit ${debuggee.index + 1}  ` : '';
    this.console.print(`${this.seconds.toFixed(3).padStart(9)} s  ${unit}${debuggee.transitionText(from, to)}`, stream);
  }
}
