import type { Debugger } from '../../core/debug/debugger';
import type { Operation, Stop } from '../../core/debug/stop';
import { InputError } from '../../core/machine/errors';
import type { Speed } from '../../core/launch/options';
import { afterTimeout } from '../host/system';
import { Feed } from '../media/feed';
import { Pacer } from '../media/pacer';
import type { Client } from './client';
import { CANCELLED, errorText } from './connection';
import { Progress } from './progress';

/** The longest that a request waits for the emulator. */
const TURN_MILLISECONDS = 5;
/** Waking costs more than a game's own cycles do, so it happens once a picture. */
const REST_MILLISECONDS = 30;
const PATIENCE_MILLISECONDS = 2000;
/** A step that takes less emulated time than this ends at once. A longer one goes on at the set speed, and can be played. */
const STEP_HEAD_START_SECONDS = 1;

/** `run` keeps to the set speed, `step` does so after a head start, and `travel` may pass through any time. */
export type Motion = 'run' | 'step' | 'travel';

/** Drives the debugger's operations in turns, and lets requests in between. */
export class Driver {
  readonly feed: Feed;
  readonly progress: Progress;
  /** Pending while the machines are away in the past to answer a question. */
  interlude: Promise<unknown> | undefined;
  private current: { operation: Operation; motion: Motion } | undefined;
  private question: Operation<unknown> | undefined;
  private cancelTurn: (() => void) | undefined;
  private readonly pacer: Pacer;
  private isPaced = false;
  /** When to say that a step has still not ended. */
  private patienceEnds = Infinity;

  constructor(
    private readonly client: Client,
    private readonly session: Debugger,
    speed: Speed,
    private readonly onStop: (stop: Stop) => void,
  ) {
    this.progress = new Progress(client);
    this.pacer = new Pacer(session.target.rig, speed);
    this.feed = new Feed(session.target.rig, {
      frame: (frame) => client.custom('pocket/frame', frame),
      sound: (sound) => client.custom('pocket/sound', sound),
      status: () => this.sendStatus(),
      together: (send) => client.connection.channel.together(send),
    });
  }

  get motion(): Motion | undefined {
    return this.current?.motion;
  }

  /** Whether time is flowing forwards. */
  get isAdvancing(): boolean {
    return this.motion !== undefined && this.motion !== 'travel' && !this.interlude;
  }

  get speed(): Speed {
    return this.pacer.speed;
  }

  setSpeed(speed: Speed): void {
    this.pacer.speed = speed;
    this.retune();
  }

  /** Call it when the feed's audience has changed. */
  retune(): void {
    this.setPaced(false);
    this.pacer.restart();
    this.feed.refresh(true);
  }

  /** Replaces whatever is under way. The head start is in emulated seconds, which pass as fast as they can. */
  begin(operation: Operation, motion: Motion, headStart = motion === 'step' ? STEP_HEAD_START_SECONDS : 0): void {
    this.halt();
    this.current = { operation, motion };
    if (motion === 'travel') this.progress.begin('Travelling in time');
    this.pacer.restart(headStart);
    this.patienceEnds = motion === 'step' ? performance.now() + PATIENCE_MILLISECONDS : Infinity;
    this.turn();
    if (this.current && motion !== 'travel') this.feed.refresh();
  }

  /** Drops whatever is under way, and reports nothing. */
  halt(): void {
    this.abandonInterlude();
    this.progress.end();
    this.cancelTurn?.();
    this.current?.operation.return(this.session.stop);
    this.current = undefined;
    this.setPaced(false);
  }

  /** Takes a turn out of turn, towards a moment that need not be due yet. The pace makes up for it afterwards. */
  hurry(moment: number): void {
    if (this.isAdvancing) this.take(moment);
  }

  /** Brings the present back at once, and fails the request that asked. */
  abandonInterlude(): void {
    this.question?.return(undefined);
    this.question = undefined;
  }

  /** Holds up the current operation for one that comes back to the same moment. */
  async ask<Result>(question: Operation<Result>): Promise<Result> {
    this.cancelTurn?.();
    this.setPaced(false);
    this.question = question;
    this.progress.begin('Replaying the run');
    const answer = this.answer(question);
    this.interlude = answer;
    try {
      return await answer;
    } finally {
      this.interlude = this.question = undefined;
      this.progress.end();
      this.pacer.restart();
      if (this.current) this.later(0);
    }
  }

  private async answer<Result>(question: Operation<Result>): Promise<Result> {
    while (this.question === question) {
      const deadline = performance.now() + TURN_MILLISECONDS;
      do {
        const next = question.next();
        if (next.done) return next.value;
      } while (performance.now() < deadline);
      this.progress.report(this.session.target.rig.seconds);
      await new Promise<void>((resolve) => this.client.system.soon(resolve));
    }
    throw new InputError(CANCELLED);
  }

  private turn(): void {
    const rest = this.client.connection.channel.isCongested ? REST_MILLISECONDS : this.take(this.pacer.due);
    if (rest === undefined || !this.current) return;
    if (this.motion === 'travel') this.progress.report(this.session.target.rig.seconds);
    else this.feed.tick();
    if (performance.now() > this.patienceEnds) this.explainWait();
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
      outcome = { reason: 'exception', unit: 0, title: 'Cannot go on', text: errorText(error) };
    }
    this.client.flush();
    if (typeof outcome === 'number') return outcome;
    this.current = undefined;
    this.setPaced(false);
    this.progress.end();
    this.onStop(outcome);
    this.feed.refresh();
    return undefined;
  }

  /** Returns the stop, or else the milliseconds to rest for. */
  private work(operation: Operation, motion: Motion, due: number): Stop | number {
    const { session, feed, pacer } = this;
    const deadline = performance.now() + TURN_MILLISECONDS;
    do {
      this.setPaced(motion !== 'travel' && !pacer.isInHeadStart);
      session.horizon = Math.min(due, feed.nextLook);
      const next = operation.next();
      if (next.done) return next.value;
      feed.look();
      if (next.value === 'waiting' && session.target.rig.moment >= due) return REST_MILLISECONDS;
    } while (performance.now() < deadline);
    return 0;
  }

  private sendStatus(): void {
    const { target, history } = this.session;
    this.client.custom('pocket/status', {
      running: this.motion !== undefined,
      speed: this.pacer.speed,
      seconds: target.rig.seconds,
      startSeconds: history.start / target.rig.momentsPerSecond,
      endSeconds: history.end / target.rig.momentsPerSecond,
      units: target.debuggees.map((debuggee) => {
        const { machine } = debuggee;
        const switchesOn = machine.description.switches
          .map(({ name }) => name)
          .filter((name) => machine.isSwitchOn(name));
        return { executing: debuggee.codeLabelOf(machine.pc), halted: machine.activity === 'halted', switchesOn };
      }),
    });
  }

  private explainWait(): void {
    this.patienceEnds = Infinity;
    this.client.say('The step has not ended yet. Press the button that the program waits for, or pause it.');
  }

  private setPaced(isPaced: boolean): void {
    if (isPaced !== this.isPaced) this.feed.setPace(isPaced ? this.pacer.speed : undefined);
    this.isPaced = isPaced;
  }

  private later(milliseconds: number): void {
    this.cancelTurn?.();
    const turn = (): void => this.turn();
    this.cancelTurn = milliseconds > 0 ? afterTimeout(milliseconds, turn) : this.client.system.soon(turn);
  }
}
