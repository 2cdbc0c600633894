/** The least common multiple of fc, 4.6 MHz, and fs, 32,768 Hz. */
export const TICKS_PER_SECOND = 2_355_200_000;
/** The periods of the fast and slow oscillators, in ticks. */
export const FC = TICKS_PER_SECOND / 4_600_000;
export const FS = TICKS_PER_SECOND / 32_768;

/** The time of an event that is not coming. Finite, so that it survives as JSON. */
export const NEVER = Number.MAX_VALUE;

/** The free-running stages that divide the oscillators. Every tap pulses at whole periods from the last restart. */
export class Divider {
  readonly state = { origin: 0 };

  restart(time: number): void {
    this.state.origin = time;
  }

  /** How many pulses a tap gives after `from`, up to and including `to`. */
  pulses(period: number, from: number, to: number): number {
    const { origin } = this.state;
    return Math.floor((to - origin) / period) - Math.floor((from - origin) / period);
  }

  /** When a tap gives its `count`th pulse after `time`. */
  pulseAfter(period: number, time: number, count = 1): number {
    const { origin } = this.state;
    return origin + (Math.floor((time - origin) / period) + count) * period;
  }
}
