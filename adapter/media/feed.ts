import { Glass, GLASS_SAMPLES_PER_SECOND } from '../../core/machine/glass';
import type { Rig } from '../../core/machine/rig';
import { mix, SAMPLE_RATE, Speaker } from '../../core/machine/speaker';
import type { Speed } from '../../core/launch/options';
import { toBase64 } from '../host/text';
import type { Events } from '../messages';

/** The least time between pictures. */
const FRAME_MILLISECONDS = 25;
const STATUS_MILLISECONDS = 100;
/** Faster than this, nobody can follow the picture, and blending it would only slow the run. */
const FASTEST_BLENDED = 4;
const [SLOWEST_HEARD, FASTEST_HEARD] = [0.25, 2];

/** Where a feed goes. */
export interface Audience {
  frame(frame: Events['pocket/frame']): void;
  sound(sound: Events['pocket/sound']): void;
  /** It is time to tell the status again. */
  status?(): void;
  /** Lets several of these share the cost of being sent. */
  together?(send: () => void): void;
}

/** What the device's page sees and hears. It costs nothing until a page subscribes. */
export class Feed {
  isSubscribed = false;
  isListening = false;
  /** The moment at which the glass wants its next look. */
  nextLook = Infinity;
  readonly glasses: readonly Glass[];
  /** The speed, while time is flowing forwards at a pace. */
  private pace: number | undefined;
  private readonly shown: string[] = [];
  private shownAt = 0;
  private statusAt = 0;

  constructor(
    private readonly rig: Rig,
    private readonly audience: Audience,
  ) {
    this.glasses = rig.units.map((machine) => new Glass(machine));
  }

  /** Call it before time starts or stops flowing at a pace that can be watched, and when the audience changes. */
  setPace(speed: Speed | undefined): void {
    const { rig } = this;
    this.sendSound();
    this.pace = typeof speed === 'number' ? speed : undefined;
    const { pace = Infinity } = this;
    const isHeard = this.isListening && pace >= SLOWEST_HEARD && pace <= FASTEST_HEARD;
    for (const machine of rig.units) {
      if (isHeard) machine.catchUp();
      machine.probe.speaker = isHeard ? new Speaker(machine.description.ticksPerSecond, machine.clock.time) : undefined;
    }
    this.nextLook = this.isSubscribed && pace <= FASTEST_BLENDED ? rig.moment : Infinity;
    if (this.nextLook !== Infinity) for (const glass of this.glasses) glass.settle();
  }

  look(): void {
    const { moment, momentsPerSecond } = this.rig;
    if (moment < this.nextLook) return;
    for (const glass of this.glasses) glass.follow();
    this.nextLook = moment + Math.round(momentsPerSecond / GLASS_SAMPLES_PER_SECOND);
  }

  /** While running forwards: sends what is due. */
  tick(): void {
    const now = performance.now();
    if (now - this.shownAt < FRAME_MILLISECONDS) return;
    this.shownAt = now;
    const send = (): void => {
      this.sendSound();
      this.sendFrames();
      if (now - this.statusAt >= STATUS_MILLISECONDS) this.sendStatus();
    };
    if (this.audience.together) this.audience.together(send);
    else send();
  }

  /** Sends the present picture and status at once; with `again`, even a picture that has not changed. */
  refresh(again = false): void {
    if (again) this.shown.length = 0;
    this.sendFrames();
    this.sendStatus();
  }

  private sendFrames(): void {
    if (!this.isSubscribed) return;
    this.glasses.forEach((glass, unit) => {
      if (this.nextLook === Infinity) glass.settle();
      const levels = new Uint8Array(glass.shades.length);
      for (let cell = 0; cell < levels.length; cell++) levels[cell] = glass.shades[cell] * 255 + 0.5;
      const [driven, shades] = [toBase64(glass.driven), toBase64(levels)];
      if (this.shown[unit] !== driven + shades) this.audience.frame({ unit, driven, shades });
      this.shown[unit] = driven + shades;
    });
  }

  private sendStatus(): void {
    if (!this.isSubscribed) return;
    this.statusAt = performance.now();
    this.audience.status?.();
  }

  private sendSound(): void {
    const { units } = this.rig;
    if (this.pace === undefined || !units[0].probe.speaker) return;
    for (const machine of units) machine.catchUp();
    const time = Math.min(...units.map(({ clock }) => clock.time));
    const voices = units.map(({ probe }) => probe.speaker?.drain(time) ?? new Int16Array());
    const mixed = mix(voices);
    if (mixed.length > 0) this.audience.sound({ sampleRate: SAMPLE_RATE * this.pace, samples: toBase64(mixed) });
  }
}
