// Timer 0 (manual 4.2): a free-running prescaler, and two 8-bit counters that can be joined into one of 16 bits.
// The low one can count edges on a pin in place of the prescaler's ticks. A stopped counter holds its reload value.
import { T0CNT, T0HR, T0LR, T0PRR } from '../sfr';
import {
  awaitsHigh,
  awaitsLow,
  Counter,
  ENABLES,
  HIGH_OVERFLOW,
  HIGH_RUN,
  LONG,
  LOW_OVERFLOW,
  LOW_RUN,
  NEVER,
} from './counter';

const EXTERNAL = 0x10;

export class Timer0 {
  readonly prescaler = new Counter();
  readonly low = new Counter();
  readonly high = new Counter();
  readonly state = { prescaler: this.prescaler.state, low: this.low.state, high: this.high.state };
  /** A scratch copy of both halves. */
  private readonly joined = new Counter(0x10000);

  constructor(private readonly cells: Uint8Array) {}

  reset(): void {
    for (const counter of [this.prescaler, this.low, this.high]) counter.reset();
  }

  /** Follows a write to one of its registers. */
  written(address: number): void {
    const { cells, prescaler, low, high } = this;
    prescaler.state.reload = cells[T0PRR];
    low.state.reload = cells[T0LR];
    high.state.reload = cells[T0HR];
    if (address === T0PRR) prescaler.restart();
    if (!(cells[T0CNT] & LOW_RUN)) low.restart();
    if (!(cells[T0CNT] & HIGH_RUN)) high.restart();
  }

  /** Returns the prescaler's ticks, which the base timer can count too. */
  advance(cycles: number): number {
    const { cells } = this;
    const control = cells[T0CNT];
    const ticks = this.prescaler.advance(cycles);
    if (!(control & EXTERNAL)) this.stepLow(ticks);
    if ((control & (HIGH_RUN | LONG)) === HIGH_RUN && this.high.advance(ticks) > 0) cells[T0CNT] |= HIGH_OVERFLOW;
    return ticks;
  }

  countEdge(): void {
    if (this.cells[T0CNT] & EXTERNAL) this.stepLow(1);
  }

  /** Until a flag rises, whether or not its interrupt is enabled. */
  cyclesUntilFlag(): number {
    return this.cyclesUntilRequest(this.cells[T0CNT] | ENABLES);
  }

  cyclesUntilRequest(control = this.cells[T0CNT]): number {
    const lowIsTimed = (control & (LOW_RUN | EXTERNAL)) === LOW_RUN;
    let ticks = NEVER;
    if (control & LONG) {
      if (lowIsTimed && control & HIGH_RUN && (awaitsLow(control) || awaitsHigh(control))) {
        ticks = this.join().stepsUntil(1);
      }
    } else {
      if (lowIsTimed && awaitsLow(control)) ticks = this.low.stepsUntil(1);
      if (control & HIGH_RUN && awaitsHigh(control)) ticks = Math.min(ticks, this.high.stepsUntil(1));
    }
    return ticks === NEVER ? NEVER : this.prescaler.stepsUntil(ticks);
  }

  private stepLow(steps: number): void {
    const { cells, low, high } = this;
    const control = cells[T0CNT];
    if (!(control & LOW_RUN)) return;
    if (!(control & LONG)) {
      if (low.advance(steps) > 0) cells[T0CNT] |= LOW_OVERFLOW;
    } else if (control & HIGH_RUN) {
      // Only the overflow of all 16 bits reloads, and it sets both flags.
      const joined = this.join();
      if (joined.advance(steps) > 0) cells[T0CNT] |= HIGH_OVERFLOW | LOW_OVERFLOW;
      low.state.count = joined.state.count & 0xff;
      high.state.count = joined.state.count >> 8;
    } else {
      low.state.count = (low.state.count + steps) & 0xff;
    }
  }

  private join(): Counter {
    const { joined } = this;
    const { low, high } = this.state;
    joined.state.count = (high.count << 8) | low.count;
    joined.state.reload = (high.reload << 8) | low.reload;
    return joined;
  }
}
