/** Linear interpolation that runs on from chunk to chunk. A browser would resample each alone, and the joins would click. */
export class Resampler {
  private previous = 0;
  /** Of the next output, in input samples after `previous`. */
  private position = 0;

  /** `step` is the input's rate over the output's. Levels come out between -1 and 1. */
  convert(samples: Int16Array, step: number): Float32Array<ArrayBuffer> {
    const levels = new Float32Array(Math.max(Math.ceil((samples.length - this.position) / step), 0));
    for (let index = 0; index < levels.length; index++) {
      const position = this.position + index * step;
      const next = Math.min(Math.floor(position), samples.length - 1);
      const from = next > 0 ? samples[next - 1] : this.previous;
      levels[index] = (from + (samples[next] - from) * (position - next)) / 0x8000;
    }
    this.position = Math.max(this.position + levels.length * step - samples.length, 0);
    this.previous = samples.at(-1) ?? this.previous;
    return levels;
  }
}
