export const SAMPLE_RATE = 48000;

/** A one-pole high-pass near 15 Hz: a buzzer held at any level is silent. */
const DC_POLE = 0.998;
const FULL_SCALE = 12000;

/**
 * Turns a pin's level changes, stamped with emulated time, into 16-bit samples. A sample is the average level over its
 * span, so pitch is right on any CPU clock, and pulses too fast to hear blend as they do in the air.
 */
export class Speaker {
  private readonly ticksPerSample: number;
  private samples = new Int16Array(1024);
  private count = 0;
  private finished = 0;
  private time: number;
  private level: number | undefined = undefined;
  /** Level times ticks, so far in the unfinished sample. */
  private area = 0;
  private lastInput = 0;
  private lastOutput = 0;

  constructor(
    ticksPerSecond: number,
    private readonly startTime: number,
  ) {
    this.ticksPerSample = ticksPerSecond / SAMPLE_RATE;
    this.time = startTime;
  }

  /** `level` is from 0 to 1. Times must not go back. The first level heard is the resting one, and makes no click. */
  setLevel(time: number, level: number): void {
    if (this.level === undefined) this.level = this.lastInput = level;
    this.advance(time);
    this.level = level;
  }

  /** The samples finished since the last call, up to `time`. Later ones overwrite them. */
  drain(time: number): Int16Array {
    this.advance(time);
    const drained = this.samples.subarray(0, this.count);
    this.count = 0;
    return drained;
  }

  private advance(time: number): void {
    const level = this.level ?? 0;
    for (;;) {
      const end = this.startTime + (this.finished + 1) * this.ticksPerSample;
      if (end > time) break;
      const input = (this.area + level * (end - this.time)) / this.ticksPerSample;
      this.lastOutput = input - this.lastInput + DC_POLE * this.lastOutput;
      this.lastInput = input;
      this.add(Math.round(this.lastOutput * FULL_SCALE));
      this.finished++;
      this.area = 0;
      this.time = end;
    }
    if (time <= this.time) return;
    this.area += level * (time - this.time);
    this.time = time;
  }

  private add(sample: number): void {
    if (this.count === this.samples.length) {
      const larger = new Int16Array(2 * this.count);
      larger.set(this.samples);
      this.samples = larger;
    }
    this.samples[this.count++] = sample;
  }
}

/** Two units' samples for the same stretch of time, added. One may be a sample or two short; it is held for those. */
export function mix(voices: readonly Int16Array[]): Int16Array {
  if (voices.length === 1) return voices[0];
  const sample = (voice: Int16Array, at: number): number => voice[Math.min(at, voice.length - 1)] ?? 0;
  return voices[0].map((_, at) => voices.reduce((sum, voice) => sum + sample(voice, at), 0));
}
