import type { Speaker } from '../../../machine/speaker';
import { FC, NEVER } from './divider';

// The low two bits of P30.
const TONE = 0b01;
const NOISE = 0b10;

/** BZ1 and BZ2 drive the buzzer both ways from here. */
export const RESTING_LEVEL = 0.5;

/** One lap of the 9-bit shift register, x^9 + x^4 + 1, from all ones. */
const NOISE_BITS = new Uint8Array(511).fill(1, 0, 9);
for (let index = 9; index < NOISE_BITS.length; index++)
  NOISE_BITS[index] = NOISE_BITS[index - 9] ^ NOISE_BITS[index - 5];

const PHASES = 2 * NOISE_BITS.length;

/**
 * The tone and noise generator: P17, P23, P24 and P30. A down counter, clocked from fc, flips the tone each time it
 * reloads, so a new pitch starts at the next flip. The noise shifts once a tone period; with both on, it gates the tone.
 */
export class Sound {
  readonly state = {
    control: 0,
    volume: 15,
    /** TF. */
    divisor: 0xff,
    /** P24 waits here for the write to P23. */
    divisorHigh: 15,
    /** Half periods so far: the tone in bit 0, and the place in `NOISE_BITS` above it. */
    phase: 0,
    nextFlip: NEVER,
  };

  get isOn(): boolean {
    return (this.state.control & (TONE | NOISE)) !== 0;
  }

  reset(): void {
    Object.assign(this.state, { control: 0, volume: 15, divisor: 0xff, divisorHigh: 15, phase: 0, nextFlip: NEVER });
  }

  /** P23. */
  setDivisor(low: number): void {
    this.state.divisor = (this.state.divisorHigh << 4) | low;
  }

  /** Starts or stops the counter, after a change to P30 or to the operating mode. */
  follow(now: number, hasFastClock: boolean): void {
    const { state } = this;
    if (!this.isOn || !hasFastClock) state.nextFlip = NEVER;
    else if (state.nextFlip === NEVER) state.nextFlip = now + this.halfPeriod;
  }

  advance(to: number): void {
    const { state } = this;
    if (state.nextFlip > to) return;
    const { halfPeriod } = this;
    const flips = Math.floor((to - state.nextFlip) / halfPeriod) + 1;
    state.phase = ((state.phase + flips) % PHASES) | 0;
    state.nextFlip += flips * halfPeriod;
  }

  /** As `advance`, but heard. */
  play(speaker: Speaker, from: number, to: number): void {
    speaker.setLevel(from, this.level);
    for (let flip = this.state.nextFlip; flip <= to; flip = this.state.nextFlip) {
      this.advance(flip);
      speaker.setLevel(flip, this.level);
    }
  }

  private get halfPeriod(): number {
    const { control, divisor } = this.state;
    return (4 << (control >> 2)) * FC * (divisor + 1);
  }

  /** The volume is a duty of n/16 at a rate too high to hear, so it comes out as a level. */
  private get level(): number {
    const { control, volume, phase, nextFlip } = this.state;
    if (nextFlip === NEVER) return RESTING_LEVEL;
    const tone = control & TONE ? ~phase & 1 : 1;
    const noise = control & NOISE ? NOISE_BITS[phase >> 1] : 1;
    return RESTING_LEVEL + ((tone & noise ? 1 : -1) * volume) / 32;
  }
}
