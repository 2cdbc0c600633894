/** An up-counter that takes its reload value when it overflows. It can jump any number of steps at once. */
export class Counter {
  readonly state = { count: 0, reload: 0 };

  constructor(private readonly size = 0x100) {}

  /** Returns how many times it overflowed. */
  advance(steps: number): number {
    const { state } = this;
    const beyond = state.count + steps - this.size;
    if (beyond < 0) {
      state.count += steps;
      return 0;
    }
    const period = this.size - state.reload;
    state.count = (state.reload + (beyond % period)) | 0;
    return 1 + Math.floor(beyond / period);
  }

  stepsUntil(overflows: number): number {
    const { state, size } = this;
    return size - state.count + (overflows - 1) * (size - state.reload);
  }

  restart(): void {
    this.state.count = this.state.reload;
  }

  reset(): void {
    this.state.count = this.state.reload = 0;
  }
}

// T0CNT and T1CNT share this layout.
export const HIGH_RUN = 0x80;
export const LOW_RUN = 0x40;
export const LONG = 0x20;
export const HIGH_OVERFLOW = 0x08;
const HIGH_ENABLE = 0x04;
export const LOW_OVERFLOW = 0x02;
const LOW_ENABLE = 0x01;
export const ENABLES = HIGH_ENABLE | LOW_ENABLE;

/** Whether the half's next overflow will raise a new request. */
export const awaitsLow = (control: number): boolean => (control & (LOW_OVERFLOW | LOW_ENABLE)) === LOW_ENABLE;
export const awaitsHigh = (control: number): boolean => (control & (HIGH_OVERFLOW | HIGH_ENABLE)) === HIGH_ENABLE;

/** In place of a number of cycles. Not Infinity, so that sums and minimums stay small integers. */
export const NEVER = 0x20000000;
