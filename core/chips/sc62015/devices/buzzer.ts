import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import { CYCLES_PER_SECOND } from './time';

/** What the CO pin does: a steady level of 0 or 1, or a tone in hertz. */
export type Drive = 0 | 1 | 2000 | 4000;

/** Plays the CO pin to the speaker. It only observes: a tone's phase follows from the time, so it has no state. */
export class Buzzer {
  private heardUntil = 0;

  constructor(
    private readonly clock: Clock,
    private readonly probe: Probe,
    private readonly drive: () => Drive,
  ) {}

  /** Call it before the drive changes. */
  catchUp(): void {
    const { speaker } = this.probe;
    const from = this.heardUntil;
    const now = (this.heardUntil = this.clock.time);
    if (!speaker) return;
    const drive = this.drive();
    if (drive <= 1) return speaker.setLevel(from, drive);
    const halfPeriod = CYCLES_PER_SECOND / drive / 2;
    for (let half = Math.floor(from / halfPeriod); half * halfPeriod <= now; half++) {
      speaker.setLevel(Math.max(from, half * halfPeriod), half % 2);
    }
  }

  restored(): void {
    this.heardUntil = this.clock.time;
  }
}
