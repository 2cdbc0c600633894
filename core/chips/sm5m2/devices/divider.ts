// A 15-stage counter of crystal clocks. It sets IFD, and paces the melody and the LCD.
import type { Clock } from '../../../machine/clock';
import { CRYSTAL_PERIOD } from '../timing';
import { IFD, type Interrupts } from './interrupts';

const FULL_COUNT = 0x8000;
/** The stages below the eight that DR clears. The melody counts their carries. */
export const FAST_COUNT = 0x80;

/** Its own time is in clocks: those that it has been fed, which stand still while it is stopped. */
export class Divider {
  readonly state = {
    isRunning: true,
    /** While stopped, the clocks so far. While running, what to add to the crystal's own count. */
    offset: 0,
    /** When the count was 0, and when it next overflows. */
    zeroAt: 0,
    overflowAt: 0,
  };
  private readonly period: number;

  constructor(
    private readonly clock: Clock,
    private readonly interrupts: Interrupts,
    overflowsPerSecond: number,
  ) {
    this.period = this.state.overflowAt = FULL_COUNT / overflowsPerSecond;
  }

  get clocks(): number {
    return this.clocksAt(this.clock.time);
  }

  get count(): number {
    return (this.clocks - this.state.zeroAt) % FULL_COUNT;
  }

  set count(count: number) {
    this.state.zeroAt = this.clocks - count;
    this.state.overflowAt = this.clocks + this.period - (count % this.period);
    this.clock.endBurst();
  }

  get sixteenths(): number {
    return this.count >> 11;
  }

  /** The time of the next overflow. */
  get nextEvent(): number {
    return this.timeOf(this.state.overflowAt);
  }

  clocksAt(time: number): number {
    const { isRunning, offset } = this.state;
    return isRunning ? offset + Math.floor(time / CRYSTAL_PERIOD) : offset;
  }

  timeOf(clocks: number): number {
    const { isRunning, offset } = this.state;
    return isRunning ? (clocks - offset) * CRYSTAL_PERIOD : Infinity;
  }

  update(): void {
    for (; this.nextEvent <= this.clock.time; this.state.overflowAt += this.period) {
      this.interrupts.raise(IFD, this.nextEvent);
    }
  }

  clearSlowStages(): void {
    this.count %= FAST_COUNT;
  }

  /** The melody must be up to date. */
  setRunning(isRunning: boolean): void {
    const { state, clocks } = this;
    if (isRunning === state.isRunning) return;
    this.update();
    state.isRunning = isRunning;
    state.offset += clocks - this.clocks;
    this.clock.endBurst();
  }
}
