// Watching and listening to a run. Each costs time, so each is attached only when, and for as long as, it is wanted.
import { Glass, GLASS_SAMPLES_PER_SECOND } from '../../../core/machine/glass';
import type { Rig } from '../../../core/machine/rig';
import { mix, Speaker } from '../../../core/machine/speaker';
import { GifRecorder } from '../../media/gif';
import type { Painter } from '../../media/picture';

export interface Wanted {
  /** For how much of the run the slow glass is followed. */
  readonly glass: 'never' | 'at the end' | 'throughout';
  /** What draws the GIF, if there is to be one. */
  readonly gif?: Painter;
  /** What takes the sound, if it is wanted. */
  readonly sound?: { add(samples: Int16Array): void };
}

/** After this many of its response times, the glass has forgotten an earlier picture. */
const RESPONSE_TIMES = 8;
const SAMPLES_PER_GIF_FRAME = 10;

export class Senses {
  readonly glasses: readonly Glass[];
  readonly gif: GifRecorder | undefined;
  /** The moment by which `observe` must be called again. */
  due: number;
  private readonly period: number;
  private samples = 0;

  constructor(
    private readonly rig: Rig,
    private readonly wanted: Wanted,
    end: number,
  ) {
    const { screen, ticksPerSecond } = rig.units[0].description;
    const lastStretch = end - Math.ceil(screen.responseTime * RESPONSE_TIMES * rig.momentsPerSecond);
    this.glasses = rig.units.map((unit) => new Glass(unit));
    this.gif = wanted.gif && new GifRecorder(wanted.gif);
    this.period = Math.ceil(rig.momentsPerSecond / GLASS_SAMPLES_PER_SECOND);
    this.due = { never: Infinity, 'at the end': lastStretch, throughout: 0 }[wanted.glass];
    if (wanted.sound) {
      rig.catchUp();
      for (const { probe, clock } of rig.units) probe.speaker = new Speaker(ticksPerSecond, clock.time);
    }
    this.observe();
  }

  observe(): void {
    const { rig } = this;
    if (rig.units[0].probe.speaker) this.listen();
    if (rig.moment < this.due) return;
    this.look();
    if (this.samples++ % SAMPLES_PER_GIF_FRAME === 0) this.gif?.add(this.glasses[0].shades, rig.seconds);
    this.due = rig.moment + this.period;
  }

  finish(): void {
    this.look();
    this.gif?.add(this.glasses[0].shades, this.rig.seconds);
  }

  private listen(): void {
    const { rig } = this;
    rig.catchUp();
    const time = Math.min(...rig.units.map(({ clock }) => clock.time));
    this.wanted.sound?.add(mix(rig.units.flatMap(({ probe }) => probe.speaker?.drain(time) ?? [])));
  }

  private look(): void {
    for (const glass of this.glasses) {
      if (this.samples === 0) glass.settle();
      else glass.follow();
    }
  }
}
