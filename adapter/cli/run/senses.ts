// Watching and listening to a run. Each costs time, so each is attached only when, and for as long as, it is wanted.
import { Glass, GLASS_SAMPLES_PER_SECOND } from '../../../core/machine/glass';
import type { Rig } from '../../../core/machine/rig';
import { Speaker } from '../../../core/machine/speaker';
import { GifRecorder } from '../../media/gif';

export interface Wanted {
  /** For how much of the run the slow glass is followed. */
  readonly glass: 'never' | 'at the end' | 'throughout';
  readonly gif: boolean;
  readonly sound: boolean;
}

/** After this many of its response times, the glass has forgotten an earlier picture. */
const RESPONSE_TIMES = 8;
const SAMPLES_PER_GIF_FRAME = 10;

export class Senses {
  readonly glasses: readonly Glass[];
  readonly gif: GifRecorder | undefined;
  readonly sound: Int16Array[] = [];
  /** The moment by which `observe` must be called again. */
  due: number;
  private readonly period: number;
  private samples = 0;

  constructor(
    private readonly rig: Rig,
    wanted: Wanted,
    end: number,
  ) {
    const [machine] = rig.units;
    const { screen, ticksPerSecond } = machine.description;
    const lastStretch = end - Math.ceil(screen.responseTime * RESPONSE_TIMES * rig.momentsPerSecond);
    this.glasses = rig.units.map((unit) => new Glass(unit));
    this.gif = wanted.gif ? new GifRecorder(screen) : undefined;
    this.period = Math.ceil(rig.momentsPerSecond / GLASS_SAMPLES_PER_SECOND);
    this.due = { never: Infinity, 'at the end': lastStretch, throughout: 0 }[wanted.glass];
    if (wanted.sound) {
      rig.catchUp();
      machine.probe.speaker = new Speaker(ticksPerSecond, machine.clock.time);
    }
    this.observe();
  }

  observe(): void {
    const { rig } = this;
    const [{ probe, clock }] = rig.units;
    if (probe.speaker) {
      rig.catchUp();
      this.sound.push(probe.speaker.drain(clock.time));
    }
    if (rig.moment < this.due) return;
    this.look();
    if (this.samples++ % SAMPLES_PER_GIF_FRAME === 0) this.gif?.add(this.glasses[0].shades, rig.seconds);
    this.due = rig.moment + this.period;
  }

  finish(): void {
    this.look();
    this.gif?.add(this.glasses[0].shades, this.rig.seconds);
  }

  private look(): void {
    for (const glass of this.glasses) {
      if (this.samples === 0) glass.settle();
      else glass.follow();
    }
  }
}
