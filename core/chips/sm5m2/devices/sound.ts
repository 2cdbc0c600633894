// Brings the melody and the voice up to date together, since one speaker hears both.
import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import type { Melody } from './melody';
import type { Voice } from './voice';

/** A square wave sounds much louder than speech of the same height. */
const MELODY_SHARE = 0.4;

export class Sound {
  readonly state = { time: 0 };

  constructor(
    readonly melody: Melody,
    readonly voice: Voice,
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {}

  /** Call it before reading or changing either unit, or stopping the divider. */
  update(): void {
    const { melody, voice, state } = this;
    const { speaker } = this.probe;
    const now = this.clock.time;
    if (speaker) {
      for (let time = state.time; time <= now; time = Math.min(melody.changeAfter(time), voice.nextChange)) {
        this.advanceTo(time);
        speaker.setLevel(time, MELODY_SHARE * melody.levelAt(time) + (1 - MELODY_SHARE) * voice.level);
      }
    }
    this.advanceTo(now);
  }

  private advanceTo(time: number): void {
    this.melody.advanceTo(time);
    this.voice.advanceTo(time);
    this.state.time = time;
  }
}
