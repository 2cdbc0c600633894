// Plays the adapter's samples. Chunks are laid end to end, to the sample, in a run that fades in at its start and out at
// its end, so that a pause, a late chunk or a dropped one makes no click.
import type { Events } from '../../../adapter/messages';
import { bytesOf } from '../base64';
import { Resampler } from './resampler';

/** In seconds. A run starts this far ahead, which is how late a chunk can be without breaking it. */
const LEAD = 0.09;
const LONGEST_QUEUE = 0.4;
const FADE = 0.008;
/** The audio thread may have rendered this far beyond `currentTime`. */
const RENDERED = 0.015;

interface Run {
  readonly fadeOut: GainNode;
  /** In samples of the context's time. */
  end: number;
}

export class Sound {
  private readonly resampler = new Resampler();
  private run: Run | undefined;
  /** Set while an overlong queue plays out. The queue grows when the adapter catches up after a stall. */
  private isDraining = false;

  constructor(private readonly context: BaseAudioContext) {}

  play(chunk: Events['pocket/sound']): void {
    const { sampleRate } = this.context;
    const levels = this.resampler.convert(new Int16Array(bytesOf(chunk.samples).buffer), chunk.sampleRate / sampleRate);
    // Silence is not sent, but a rest must keep its length.
    if (this.run) this.run.end += Math.round(chunk.silenceBefore * sampleRate);
    const queued = this.run ? this.run.end / sampleRate - this.context.currentTime : 0;
    if (levels.length === 0 || (queued > LEAD && this.isDraining)) return;
    if (queued > LONGEST_QUEUE) {
      this.isDraining = true;
      return;
    }
    const goesOn = !this.isDraining && queued > FADE + RENDERED;
    const run = (this.run = this.run && goesOn ? this.run : this.startRun(sampleRate));
    this.isDraining = false;

    const buffer = new AudioBuffer({ length: levels.length, sampleRate });
    buffer.copyToChannel(levels, 0);
    const source = new AudioBufferSourceNode(this.context, { buffer });
    source.connect(run.fadeOut);
    source.start(run.end / sampleRate);
    run.end += levels.length;

    // The fade-out moves from the end of the last chunk to the end of this one.
    const end = run.end / sampleRate;
    run.fadeOut.gain
      .cancelScheduledValues(0)
      .setValueAtTime(1, end - FADE)
      .linearRampToValueAtTime(0, end);
  }

  private startRun(sampleRate: number): Run {
    const end = Math.ceil((this.context.currentTime + LEAD) * sampleRate);
    const fadeIn = new GainNode(this.context, { gain: 0 });
    fadeIn.gain.setValueAtTime(0, end / sampleRate).linearRampToValueAtTime(1, end / sampleRate + FADE);
    const fadeOut = new GainNode(this.context);
    fadeOut.connect(fadeIn).connect(this.context.destination);
    return { fadeOut, end };
  }
}
