// What `run` and `play` share: a session that runs up to a set moment, on a terminal.
import { constants } from 'node:os';
import type { Debuggee, Target } from '../../../core/debug/target';
import { InputError } from '../../../core/machine/errors';
import type { Storage } from '../../../core/machine/unit';
import type { Session } from '../../runtime/session';
import type { Console } from '../console';
import type { TerminalListener } from './listener';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** As shells report a process that a signal has ended. */
const SIGNALLED = 128;
const REDRAW_MILLISECONDS = 25;
const PROGRESS_AFTER_MILLISECONDS = 1000;

/** It counts seconds and cycles from where the session stands when it is made. */
export class TimedRun {
  readonly target: Target;
  readonly origin: { readonly moment: number; readonly cycles: readonly number[] };

  /** `storage` is undefined if there is none, or if it must not be written. */
  constructor(
    readonly session: Session,
    readonly listener: TerminalListener,
    private readonly console: Console,
    readonly end: number,
    readonly storage: Storage | undefined,
  ) {
    this.target = session.target;
    const { moment, units } = this.target.rig;
    this.origin = { moment, cycles: units.map(({ clock }) => clock.cycles) };
  }

  get seconds(): number {
    const { rig } = this.target;
    return (rig.moment - this.origin.moment) / rig.momentsPerSecond;
  }

  get progressText(): string {
    return `${this.seconds.toFixed(1)} of ${+this.totalSeconds.toFixed(1)} s`;
  }

  cyclesOf({ machine, index }: Debuggee): number {
    return machine.clock.cycles - this.origin.cycles[index];
  }

  momentAt(seconds: number): number {
    return this.origin.moment + Math.round(seconds * this.target.rig.momentsPerSecond);
  }

  /** Those so far, and each later one as it comes. */
  warnOfCautions(): void {
    const { listener, target, console } = this;
    listener.caution = ({ rule, message, unit, at }) =>
      console.warn(`${message} [${rule}]`, listener.placeOf(target.debuggees[unit], at));
    this.session.debugger.monitor.cautions.forEach(listener.caution);
  }

  /**
   * Also ends at a fault, a signal, `quit`, or when the output's reader has gone. However it ends, the storage is saved.
   * `liveView` gives the lines to draw while it runs. Without it, a long run shows its progress.
   */
  async runToEnd(liveView?: () => string[]): Promise<void> {
    const { session, listener, console } = this;
    // These stay until the process ends, so that a second Ctrl-C cannot cut short the saving of the card.
    for (const signal of SIGNALS) {
      process.on(signal, () => {
        console.exitCode = SIGNALLED + constants.signals[signal];
        this.quit();
      });
    }
    const began = performance.now();
    let drawnAt = 0;
    listener.turned = () => {
      const now = performance.now();
      if (now - drawnAt < REDRAW_MILLISECONDS) return;
      drawnAt = now;
      if (console.isClosed) setImmediate(() => this.quit());
      else if (liveView) console.showOverlay(liveView(), 'stdout');
      else if (process.stderr.isTTY && now - began > PROGRESS_AFTER_MILLISECONDS) this.showProgress(now - began);
    };
    try {
      if (this.storage) await session.storage.open();
      const run = (): void => session.move(session.debugger.run(undefined, this.end), 'run');
      const stop = listener.fault ? undefined : await session.untilStopped(run);
      if (stop?.reason === 'exception' && !listener.fault) listener.alert(stop.text ?? '', 'error');
    } finally {
      console.clearOverlay();
      await session.close();
    }
  }

  quit(): void {
    if (this.session.scheduler.motion) this.session.standAt({ reason: 'pause', unit: 0 });
  }

  reportFault(): void {
    const { listener, target, console } = this;
    const { fault } = listener;
    if (fault) console.fail(new InputError(fault.message), listener.placeOf(target.debuggees[fault.unit], fault.at));
  }

  private get totalSeconds(): number {
    return (this.end - this.origin.moment) / this.target.rig.momentsPerSecond;
  }

  private showProgress(milliseconds: number): void {
    const percent = Math.floor((this.seconds / this.totalSeconds) * 100);
    const pace = ((this.seconds * 1000) / milliseconds).toFixed(1);
    this.console.showOverlay([`${this.progressText} (${percent}%), ${pace} times real time`], 'stderr');
  }
}
