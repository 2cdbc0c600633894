import { FC, FS } from './divider';

// The top two bits of P28, P29 and P31.
const STOPPED = 0;
const COUNTS_EVENTS = 1;
const MEASURES_PULSE = 3;

/** One of the four internal pulses that a counter can choose. */
export interface Rate {
  readonly name: string;
  /** In ticks. 0 where the pulses come from the high-speed counter. */
  readonly period: number;
  readonly isReservedWhenSlow: boolean;
}

export function slowTap(divisor: number, isReservedWhenSlow = false): Rate {
  return { name: divisor === 1 ? 'fs' : `fs/${divisor}`, period: divisor * FS, isReservedWhenSlow };
}

function fastTap(divisor: number): Rate {
  return { name: `fc/${divisor}`, period: divisor * FC, isReservedWhenSlow: true };
}

const CHAINED: Rate = { name: 'high-speed counter overflows', period: 0, isReservedWhenSlow: false };

export const TIMER_A_RATES = [slowTap(8, true), slowTap(128), slowTap(2048), slowTap(32768)];
export const TIMER_B_RATES = [CHAINED, slowTap(32), slowTap(512), slowTap(8192)];
export const HIGH_SPEED_RATES = [slowTap(1), slowTap(4), fastTap(16), fastTap(64)];

/**
 * Timer A, timer B or the high-speed counter. It counts up: rising edges of its pin, internal pulses, or internal
 * pulses while the pin is high. On overflow it starts again from `preset`, which for the timers is always 0.
 */
export class Counter {
  readonly state = { control: 0, count: 0, preset: 0, isPinHigh: true };

  constructor(
    private readonly size: number,
    private readonly rates: readonly Rate[],
    /** Its bit in IL. */
    readonly latch: number,
  ) {}

  get isStopped(): boolean {
    return this.state.control >> 2 === STOPPED;
  }

  get countsEvents(): boolean {
    return this.state.control >> 2 === COUNTS_EVENTS;
  }

  get usesPin(): boolean {
    return this.countsEvents || this.state.control >> 2 === MEASURES_PULSE;
  }

  /** The internal pulse that its mode uses, if any. */
  get rate(): Rate | undefined {
    return this.isStopped || this.countsEvents ? undefined : this.rates[this.state.control & 3];
  }

  /** The internal pulse that it is counting now, if any. */
  source(isFast: boolean): Rate | undefined {
    const { rate, state } = this;
    const isGatedOff = state.control >> 2 === MEASURES_PULSE && !state.isPinHigh;
    return rate === undefined || isGatedOff || (rate.isReservedWhenSlow && !isFast) ? undefined : rate;
  }

  /** Returns how many times it overflowed. */
  add(pulses: number): number {
    const { state, size } = this;
    const excess = state.count + pulses - size;
    if (excess < 0) {
      state.count = (excess + size) | 0;
      return 0;
    }
    const span = size - state.preset;
    const laps = Math.floor(excess / span);
    state.count = (state.preset + excess - laps * span) | 0;
    return laps + 1;
  }

  pulsesUntil(overflows: number): number {
    const { state, size } = this;
    return size - state.count + (overflows - 1) * (size - state.preset);
  }
}
