import type { Runner } from '../../core/debug/execution/runner';
import type { Operation, Stop } from '../../core/debug/stop';
import type { Speed } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import type { Input } from '../../core/machine/input';
import type { MachineEvent } from '../../core/machine/probe';
import type { Timers } from '../host/system';
import { Autosave } from './autosave';
import { Buttons } from './buttons';
import { Output, type Audience } from './output';
import { Scheduler, type Motion, type SchedulerListener } from './scheduler';

/** How a client hears from the engine. */
export interface EngineListener extends SchedulerListener {
  readonly audience?: Audience;
  resumed?(): void;
  stopped?(stop: Stop): void;
  /** Each of the machines' events, while time goes forwards. */
  event?(event: MachineEvent, unit: number): void;
}

/**
 * Runs machines for every client: it keeps the pace, takes the inputs, gives picture and sound, and decides when to save.
 * It stays while the machines in it are replaced. An exported page uses no more than this; `Session` adds the debugger.
 */
export abstract class Engine<Control extends Runner = Runner> {
  readonly output: Output;
  readonly scheduler: Scheduler;
  readonly buttons = new Buttons(this);
  readonly autosave: Autosave;
  private lastStop: Stop | undefined;
  private readonly waiting: (() => void)[] = [];

  constructor(
    public runner: Control,
    speed: Speed,
    timers: Timers,
    private readonly engineListener: EngineListener,
  ) {
    this.output = new Output(runner.rig, engineListener.audience);
    this.scheduler = new Scheduler(runner, speed, timers, this.output, engineListener, (stop) => this.reportStop(stop));
    this.autosave = new Autosave(timers, () => void this.save());
    this.attach(runner);
  }

  get isTravelling(): boolean {
    return this.scheduler.motion === 'travel';
  }

  /** Sets the machines going, in place of whatever they were doing. See `Scheduler.begin`. */
  move(operation: Operation, motion: Motion, headStart?: number): void {
    this.engineListener.resumed?.();
    if (motion === 'travel') this.autosave.flush();
    this.scheduler.begin(operation, motion, headStart);
  }

  /** Ends any motion, and reports a stop that was reached without running. */
  standAt(stop: Stop): void {
    this.scheduler.halt();
    this.reportStop(stop);
  }

  /** Does something that may set the machines going, and waits until they stand still. Returns the stop, if there was one. */
  async untilStopped(action: () => unknown): Promise<Stop | undefined> {
    const before = this.lastStop;
    await action();
    if (this.scheduler.motion) await new Promise<void>((resolve) => this.waiting.push(resolve));
    return this.lastStop === before ? undefined : this.lastStop;
  }

  input(unit: number, input: Input): void {
    this.expectPresent();
    this.runner.input(unit, input);
    if (input.kind === 'memory') this.autosave.schedule();
    if (!this.scheduler.motion) this.output.refresh();
  }

  expectPresent(): void {
    if (this.isTravelling) throw new InputError('the program is running backwards; pause it first');
  }

  /** Ends the run without saving. */
  discard(): void {
    this.scheduler.halt();
    this.autosave.cancel();
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** Writes the storage to where it is kept, and reports any failure itself. */
  abstract save(): unknown;

  /** The new machines stand still until they are told to move. */
  protected attach(runner: Control): void {
    this.scheduler.halt();
    this.runner = runner;
    this.output.attach(runner.rig);
    this.scheduler.attach(runner);
    runner.onEvent = (event, unit) => {
      if (event.kind === 'storage') this.autosave.schedule();
      this.engineListener.event?.(event, unit);
    };
  }

  protected reportStop(stop: Stop): void {
    this.lastStop = stop;
    this.runner.stopped(stop);
    this.engineListener.stopped?.(stop);
    this.output.refresh();
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
