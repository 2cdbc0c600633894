// Timer 1 (manual 4.3): two 8-bit counters on the cycle clock, and a pulse generator. With T1LONG the low one steps the
// high one each time it overflows. A stopped counter holds its reload value.
import { T1CNT, T1H, T1HC, T1L, T1LC } from '../sfr';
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

const ELDT1C = 0x10;

export class Timer1 {
  readonly low = new Counter();
  readonly high = new Counter();
  /** The comparators hold copies of T1LC and T1HC. */
  readonly state = { low: this.low.state, high: this.high.state, compareLow: 0, compareHigh: 0 };

  constructor(private readonly cells: Uint8Array) {}

  get isPulsing(): boolean {
    return (this.cells[T1CNT] & LOW_RUN) !== 0;
  }

  /** The pulse generator's output: low from each reload until the count reaches the comparator. */
  get pulse(): boolean {
    return this.isPulsing && this.low.state.count >= this.threshold();
  }

  /** T1LONG without T1HRUN doubles the rate (4.3.3). */
  get stepsPerCycle(): number {
    return (this.cells[T1CNT] & (LONG | HIGH_RUN)) === LONG ? 2 : 1;
  }

  reset(): void {
    this.written();
  }

  /** Follows a write to one of its registers. The cells at T1L and T1H hold T1LR and T1HR. */
  written(): void {
    const { cells, low, high } = this;
    const control = cells[T1CNT];
    low.state.reload = cells[T1L];
    high.state.reload = cells[T1H];
    if (!(control & (control & LONG ? LOW_RUN : HIGH_RUN))) high.restart();
    if (control & LOW_RUN) return;
    low.restart();
    this.loadComparators();
  }

  advance(steps: number): void {
    const { cells } = this;
    const control = cells[T1CNT];
    const lowOverflows = control & LOW_RUN ? this.low.advance(steps) : 0;
    const highOverflows = this.high.advance(control & LONG ? lowOverflows : control & HIGH_RUN ? steps : 0);
    if (lowOverflows > 0) cells[T1CNT] |= LOW_OVERFLOW;
    if (highOverflows > 0) cells[T1CNT] |= HIGH_OVERFLOW;
    if (control & ELDT1C && (control & LONG ? highOverflows : lowOverflows) > 0) this.loadComparators();
  }

  /** Until `pulse` can next change. */
  stepsUntilEdge(): number {
    const { count } = this.low.state;
    const threshold = this.threshold();
    return (count < threshold ? threshold : 0x100) - count;
  }

  /** Until a flag rises, whether or not its interrupt is enabled. */
  cyclesUntilFlag(): number {
    return this.cyclesUntilRequest(this.cells[T1CNT] | ENABLES);
  }

  cyclesUntilRequest(control = this.cells[T1CNT]): number {
    const { low, high } = this;
    let steps = control & LOW_RUN && awaitsLow(control) ? low.stepsUntil(1) : NEVER;
    if (awaitsHigh(control) && control & (control & LONG ? LOW_RUN : HIGH_RUN)) {
      steps = Math.min(steps, control & LONG ? low.stepsUntil(high.stepsUntil(1)) : high.stepsUntil(1));
    }
    return steps === NEVER ? NEVER : Math.ceil(steps / this.stepsPerCycle);
  }

  /**
   * In mode 3, T1HC stretches some pulses by a step, spread evenly (chapter 17): its bit 7 every second pulse, its
   * bit 6 every fourth, and so on. The lowest 0 bit of T1H says whose turn it is.
   */
  private threshold(): number {
    const { compareLow, compareHigh, high } = this.state;
    if (!(this.cells[T1CNT] & LONG)) return compareLow;
    const turn = 31 - Math.clz32(~high.count & (high.count + 1));
    return compareLow + (compareHigh & (0x80 >> turn) ? 1 : 0);
  }

  private loadComparators(): void {
    this.state.compareLow = this.cells[T1LC];
    this.state.compareHigh = this.cells[T1HC];
  }
}
