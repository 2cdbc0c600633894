import { recentFrames } from '../../core/debug/frames/report';
import type { Events } from '../messages';
import type { Audience } from '../runtime/output';
import type { Session } from '../runtime/session';
import type { Client } from './client';

/** Half a second of statuses. */
const MAX_UNACKNOWLEDGED = 5;
/** A few pictures. This is all that shows whether a client that acknowledges nothing is behind. */
const MAX_BACKLOG_BYTES = 64 * 1024;
/** A client that has missed the statuses that it should acknowledge is sent another this often, so that it can catch up. */
const PROBE_MILLISECONDS = 2000;

/** Sends a client's panel its pictures, sound and status, and says when it has fallen behind. */
export class PanelFeed implements Audience {
  private serial = 0;
  /** The last status that the client has taken. Undefined for a client that does not say. */
  private acknowledged: number | undefined;
  private sentAt = 0;

  constructor(
    private readonly client: Client,
    private readonly session: () => Session,
  ) {}

  get isBehind(): boolean {
    return this.isBacklogged || this.serial - (this.acknowledged ?? Infinity) >= MAX_UNACKNOWLEDGED;
  }

  subscribe(acknowledges: boolean): void {
    this.acknowledged = acknowledges ? this.serial : undefined;
  }

  acknowledge(serial: number): void {
    if (this.acknowledged !== undefined) this.acknowledged = Math.min(this.serial, Math.max(this.acknowledged, serial));
  }

  frame(frame: Events['pocket/frame']): void {
    this.client.custom('pocket/frame', frame);
  }

  sound(sound: Events['pocket/sound']): void {
    this.client.custom('pocket/sound', sound);
  }

  together(send: () => void): void {
    this.client.connection.channel.together(send);
  }

  status(isRoutine: boolean): void {
    const isProbeDue = !this.isBacklogged && performance.now() - this.sentAt >= PROBE_MILLISECONDS;
    if (isRoutine && this.isBehind && !isProbeDue) return;
    this.sentAt = performance.now();
    const { scheduler, debugger: debug } = this.session();
    const { rig, target, history } = debug;
    this.client.custom('pocket/status', {
      serial: ++this.serial,
      running: scheduler.motion !== undefined,
      notice: !scheduler.motion && debug.stop.isFruitless ? debug.stop.text : undefined,
      speed: scheduler.speed,
      seconds: rig.seconds,
      startSeconds: history.start / rig.momentsPerSecond,
      endSeconds: history.end / rig.momentsPerSecond,
      units: target.debuggees.map((debuggee) => {
        const { machine } = debuggee;
        const switchesOn = machine.description.switches
          .map(({ name }) => name)
          .filter((name) => machine.isSwitchOn(name));
        return {
          executing: debuggee.codeLabelOf(machine.pc),
          halted: machine.activity === 'halted',
          switchesOn,
          frames: debug.frames.isWanted() ? recentFrames(debug, debuggee) : undefined,
        };
      }),
    });
  }

  private get isBacklogged(): boolean {
    return this.client.connection.channel.backlog > MAX_BACKLOG_BYTES;
  }
}
