// The picture and the sound, for a live audience or for files. Neither costs anything until it is wanted.
import type { Speed } from '../../core/launch/options';
import type { Glass } from '../../core/machine/glass';
import type { Rig } from '../../core/machine/rig';
import { Sampler } from '../../core/machine/sampler';
import { SAMPLE_RATE } from '../../core/machine/speaker';
import { toBase64 } from '../host/text';
import type { Events } from '../messages';

/** The least time between pictures. */
const FRAME_MILLISECONDS = 25;
const STATUS_MILLISECONDS = 100;
/** Faster than this, nobody can follow the picture, and blending it would only slow the run. */
const FASTEST_BLENDED = 4;
const [SLOWEST_HEARD, FASTEST_HEARD] = [0.25, 2];

/** Watches and listens in real time. */
export interface Audience {
  frame(frame: Events['pocket/frame']): void;
  sound(sound: Events['pocket/sound']): void;
  /** It is time to tell the status again. `isRoutine` if nothing but time has passed. */
  status?(isRoutine: boolean): void;
  /** While true, pictures and sound are dropped, so that they cannot pile up. */
  readonly isBehind?: boolean;
  /** Lets several of these share the cost of being sent. */
  together?(send: () => void): void;
}

/** Takes every sample, at any speed. */
export interface Recorder {
  /** The moment from which the slow glass is followed. */
  readonly picturesFrom: number;
  picture?(glasses: readonly Glass[], seconds: number): void;
  sound?(samples: Int16Array): void;
}

/** A run has an audience or a recorder, but not both. */
export class Output {
  /** Whether the audience wants pictures and status, and whether it wants sound. Call `Scheduler.retune` after a change. */
  isWatched = false;
  isHeard = false;
  private sampler: Sampler;
  private recorder: Recorder | undefined;
  /** The speed, while time flows forwards at a set pace. */
  private pace: number | undefined;
  /** The real time that the silence left out since the last sound would have taken, in seconds. */
  private silence = 0;
  private readonly shown: string[] = [];
  private shownAt = 0;
  private statusAt = 0;

  constructor(
    private rig: Rig,
    private readonly audience?: Audience,
  ) {
    this.sampler = new Sampler(rig);
  }

  /** The run must pause at this moment for `sample`. */
  get due(): number {
    return this.sampler.due;
  }

  /** As the player sees them now. */
  get glasses(): readonly Glass[] {
    return this.sampler.updateGlasses();
  }

  attach(rig: Rig): void {
    this.rig = rig;
    this.sampler = new Sampler(rig);
  }

  record(recorder: Recorder): void {
    this.recorder = recorder;
    this.sampler.watchFrom(recorder.picturesFrom);
    this.sampler.listen(recorder.sound !== undefined);
    this.sample();
  }

  /** Call it before time starts or stops flowing at a pace. */
  setPace(speed: Speed | undefined): void {
    if (this.recorder) return;
    const { sampler } = this;
    this.sendSound();
    this.silence = 0;
    this.pace = typeof speed === 'number' ? speed : undefined;
    const { pace = Infinity } = this;
    sampler.listen(this.isHeard && pace >= SLOWEST_HEARD && pace <= FASTEST_HEARD);
    sampler.watchFrom(this.isWatched && pace <= FASTEST_BLENDED ? this.rig.moment : Infinity);
    sampler.sample();
  }

  /** Call it after each slice, going forwards. */
  sample(): void {
    const { sampler, recorder } = this;
    if (sampler.sample()) recorder?.picture?.(sampler.glasses, this.rig.seconds);
    recorder?.sound?.(sampler.takeSound());
  }

  /** Call it after each turn, going forwards. It sends the audience what is due. */
  tick(): void {
    const { audience } = this;
    const now = performance.now();
    if (!audience || now - this.shownAt < FRAME_MILLISECONDS) return;
    this.shownAt = now;
    const send = (): void => {
      this.sendSound();
      if (!audience.isBehind) this.sendFrames();
      if (now - this.statusAt >= STATUS_MILLISECONDS) this.sendStatus(true);
    };
    if (audience.together) audience.together(send);
    else send();
  }

  /** Sends the present picture and status at once; with `again`, even a picture that has not changed. */
  refresh(again = false): void {
    if (again) this.shown.length = 0;
    this.sendFrames();
    this.sendStatus(false);
  }

  private sendFrames(): void {
    if (!this.isWatched) return;
    const { sampler } = this;
    (sampler.due === Infinity ? sampler.updateGlasses() : sampler.glasses).forEach((glass, unit) => {
      const levels = new Uint8Array(glass.shades.length);
      for (let cell = 0; cell < levels.length; cell++) levels[cell] = glass.shades[cell] * 255 + 0.5;
      const [driven, shades] = [toBase64(glass.driven), toBase64(levels)];
      if (this.shown[unit] !== driven + shades) this.audience?.frame({ unit, driven, shades });
      this.shown[unit] = driven + shades;
    });
  }

  private sendStatus(isRoutine: boolean): void {
    if (!this.isWatched) return;
    this.statusAt = performance.now();
    this.audience?.status?.(isRoutine);
  }

  private sendSound(): void {
    const { sampler, audience, pace } = this;
    if (pace === undefined || !sampler.isListening) return;
    const samples = sampler.takeSound();
    const sampleRate = SAMPLE_RATE * pace;
    if (audience?.isBehind || samples.every((sample) => sample === 0)) this.silence += samples.length / sampleRate;
    else {
      audience?.sound({ sampleRate, samples: toBase64(samples), silenceBefore: this.silence });
      this.silence = 0;
    }
  }
}
