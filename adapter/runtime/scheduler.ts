import { faultStop, type Runner } from '../../core/debug/execution/runner';
import type { Operation, Stop } from '../../core/debug/stop';
import type { Speed } from '../../core/launch/options';
import { errorText, InputError } from '../../core/machine/errors';
import { afterTimeout, type Timers } from '../host/system';
import type { Output } from './output';
import { Pacer } from './pacer';

/** The longest that a request or a button waits for the emulator. */
const TURN_MILLISECONDS = 5;
/** Waking costs more than a game's own cycles do, so it happens once a picture. */
const REST_MILLISECONDS = 30;
const SLOW_STEP_MILLISECONDS = 2000;
/** A step that takes less emulated time than this ends at once. A longer one goes on at the set speed, and can be played. */
const STEP_HEAD_START_SECONDS = 1;

/** `run` keeps to the set speed, `step` does so after a head start, and `travel` may pass through any time. */
export type Motion = 'run' | 'step' | 'travel';

/** A query that was abandoned fails with this. */
export class Cancelled extends InputError {
  constructor() {
    super('cancelled');
  }
}

/** Shows how far a long replay has got. */
export interface ProgressReporter {
  begin(title: string): void;
  /** `seconds` is the emulated time that the replay is passing through. */
  report(seconds: number): void;
  end(): void;
}

export interface SchedulerListener {
  /** Called after each turn, and before any stop that it has led to. */
  turned?(): void;
  /** A step has taken so long that it may be waiting for a button. */
  stepIsSlow?(): void;
  /** While true, the machines wait, since what they print is not being read. */
  readonly isCongested?: boolean;
  readonly progress?: ProgressReporter;
}

/** Runs one operation at a time, in short turns of the host's event loop, and holds it to the set speed. */
export class Scheduler {
  /** Pending while the machines are in the past to answer a query. */
  pendingQuery: Promise<unknown> | undefined;
  private current: { operation: Operation; motion: Motion } | undefined;
  private query: Operation<unknown> | undefined;
  private cancelTurn: (() => void) | undefined;
  private pacer: Pacer;
  private isPaced = false;
  private slowStepAt = Infinity;

  constructor(
    private runner: Runner,
    speed: Speed,
    private readonly timers: Timers,
    private readonly output: Output,
    private readonly listener: SchedulerListener,
    private readonly onStop: (stop: Stop) => void,
  ) {
    this.pacer = new Pacer(runner.rig, speed);
  }

  get motion(): Motion | undefined {
    return this.current?.motion;
  }

  /** Whether time is flowing forwards. */
  get isAdvancing(): boolean {
    return this.motion !== undefined && this.motion !== 'travel' && !this.pendingQuery;
  }

  get speed(): Speed {
    return this.pacer.speed;
  }

  /** Call `halt` first. */
  attach(runner: Runner): void {
    this.runner = runner;
    this.pacer = new Pacer(runner.rig, this.speed);
  }

  setSpeed(speed: Speed): void {
    this.pacer.speed = speed;
    this.retune();
  }

  /** Call it when what the audience wants has changed. */
  retune(): void {
    this.setPaced(false);
    this.pacer.restart();
    this.output.refresh(true);
  }

  /** Replaces whatever is under way. The head start is in emulated seconds, which pass as fast as they can. */
  begin(operation: Operation, motion: Motion, headStart = motion === 'step' ? STEP_HEAD_START_SECONDS : 0): void {
    this.halt();
    this.current = { operation, motion };
    if (motion === 'travel') this.listener.progress?.begin('Travelling in time');
    this.pacer.restart(headStart);
    this.slowStepAt = motion === 'step' ? performance.now() + SLOW_STEP_MILLISECONDS : Infinity;
    this.turn();
    if (this.current && motion !== 'travel') this.output.refresh();
  }

  /** Drops whatever is under way, and reports nothing. */
  halt(): void {
    this.cancelQuery();
    this.cancelTurn?.();
    this.current?.operation.return(this.runner.stop);
    this.finish();
  }

  /** Takes an extra turn, towards a moment that need not be due yet. The pace makes up for it afterwards. */
  hurry(moment: number): void {
    if (this.isAdvancing) this.take(moment);
  }

  /** Brings the present back at once, and fails the query. */
  cancelQuery(): void {
    this.query?.return(undefined);
    this.query = undefined;
  }

  /** Holds up the current operation for a query: a replay that comes back to the same moment. */
  async ask<Result>(query: Operation<Result>): Promise<Result> {
    this.cancelTurn?.();
    this.setPaced(false);
    this.query = query;
    this.listener.progress?.begin('Replaying the run');
    const answer = this.answer(query);
    this.pendingQuery = answer;
    try {
      return await answer;
    } finally {
      this.pendingQuery = this.query = undefined;
      this.listener.progress?.end();
      this.pacer.restart();
      if (this.current) this.later(0);
    }
  }

  private async answer<Result>(query: Operation<Result>): Promise<Result> {
    while (this.query === query) {
      const deadline = performance.now() + TURN_MILLISECONDS;
      do {
        const next = query.next();
        if (next.done) return next.value;
      } while (performance.now() < deadline);
      this.listener.progress?.report(this.runner.rig.seconds);
      await new Promise<void>((resolve) => this.timers.soon(resolve));
    }
    throw new Cancelled();
  }

  private turn(): void {
    const rest = this.listener.isCongested ? REST_MILLISECONDS : this.take(this.pacer.due);
    if (rest === undefined || !this.current) return;
    if (this.motion === 'travel') this.listener.progress?.report(this.runner.rig.seconds);
    else this.output.tick();
    if (performance.now() > this.slowStepAt) {
      this.slowStepAt = Infinity;
      this.listener.stepIsSlow?.();
    }
    this.later(rest);
  }

  /** Returns the milliseconds to rest for, unless the operation has ended. */
  private take(due: number): number | undefined {
    if (!this.current) return undefined;
    const { operation, motion } = this.current;
    let outcome: Stop | number;
    try {
      outcome = this.work(operation, motion, due);
    } catch (error) {
      outcome = faultStop(0, errorText(error));
    }
    this.listener.turned?.();
    if (typeof outcome === 'number') return outcome;
    this.cancelTurn?.();
    this.finish();
    this.onStop(outcome);
    return undefined;
  }

  /** Returns the stop, or else the milliseconds to rest for. */
  private work(operation: Operation, motion: Motion, due: number): Stop | number {
    const { runner, output, pacer } = this;
    const deadline = performance.now() + TURN_MILLISECONDS;
    do {
      this.setPaced(motion !== 'travel' && !pacer.isInHeadStart);
      runner.horizon = Math.min(due, output.due);
      const next = operation.next();
      output.sample();
      if (next.done) return next.value;
      if (next.value === 'waiting' && runner.rig.moment >= due) return REST_MILLISECONDS;
    } while (performance.now() < deadline);
    return 0;
  }

  private finish(): void {
    this.current = undefined;
    this.setPaced(false);
    this.listener.progress?.end();
  }

  private setPaced(isPaced: boolean): void {
    if (isPaced !== this.isPaced) this.output.setPace(isPaced ? this.pacer.speed : undefined);
    this.isPaced = isPaced;
  }

  private later(milliseconds: number): void {
    this.cancelTurn?.();
    const turn = (): void => this.turn();
    this.cancelTurn = milliseconds > 0 ? afterTimeout(milliseconds, turn) : this.timers.soon(turn);
  }
}
