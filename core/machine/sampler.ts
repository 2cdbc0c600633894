import { Glass } from './glass';
import type { Rig } from './rig';
import { mix, Speaker } from './speaker';

/** Often enough to catch every frame of a picture that alternates at an LCD's refresh rate. */
const SAMPLES_PER_SECOND = 250;

/** Samples the units' pictures and sound as time passes. Both cost time, so each is off until it is asked for. */
export class Sampler {
  readonly glasses: readonly Glass[];
  /** The run must pause at this moment for `sample`. */
  due = Infinity;
  private hasSampled = false;

  constructor(private readonly rig: Rig) {
    this.glasses = rig.units.map((machine) => new Glass(machine));
  }

  get isListening(): boolean {
    return this.rig.units[0].probe.speaker !== undefined;
  }

  /** Follows the slow glass from this moment on. `Infinity` stops that. */
  watchFrom(moment: number): void {
    this.due = moment;
    this.hasSampled = false;
  }

  /** Returns whether a sample was due. */
  sample(): boolean {
    const { moment, momentsPerSecond } = this.rig;
    if (moment < this.due) return false;
    this.updateGlasses();
    this.hasSampled = true;
    this.due = moment + Math.ceil(momentsPerSecond / SAMPLES_PER_SECOND);
    return true;
  }

  /** Brings them to the present. Unless they are being followed, they show the picture as if it had been held for long. */
  updateGlasses(): readonly Glass[] {
    for (const glass of this.glasses) {
      if (this.hasSampled) glass.follow();
      else glass.settle();
    }
    return this.glasses;
  }

  listen(on: boolean): void {
    const { rig } = this;
    if (on) rig.catchUp();
    for (const { probe, description, clock } of rig.units) {
      probe.speaker = on ? new Speaker(description.ticksPerSecond, clock.time) : undefined;
    }
  }

  /** All units mixed, since the last call. The next call overwrites the array. */
  takeSound(): Int16Array {
    const { rig } = this;
    rig.catchUp();
    const time = Math.min(...rig.units.map(({ clock }) => clock.time));
    return mix(rig.units.map(({ probe }) => probe.speaker?.drain(time) ?? new Int16Array()));
  }
}
