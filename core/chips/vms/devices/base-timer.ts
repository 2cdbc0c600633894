// The base timer (manual 4.4): a 14-bit counter that programs cannot read, with two interrupts at powers of two.
// It counts the quartz whatever the system clock is, unless ISL gives it another input.
import type { Clock } from '../../../machine/clock';
import { BTCR, ISL } from '../sfr';
import { NEVER, type Counter } from './counter';
import { QUARTZ_PERIOD } from './oscillators';

export const FAST = 0x80;
export const RUN = 0x40;
const FLAG1 = 0x08;
const ENABLE1 = 0x04;
export const FLAG0 = 0x02;
const ENABLE0 = 0x01;

/** BTCR's bits that keep the clock, and their values. */
export const CLOCK_BITS = FAST | RUN | ENABLE0;
export const CLOCK_SETTING = RUN | ENABLE0;

export const NOT_QUARTZ = 0x10;
const FROM_PRESCALER = 0x20;

const PERIODS1 = [32, 128, 512, 2048];
const FAST_PERIODS1 = [32, 128, 2, 8];

export class BaseTimer {
  readonly state = { count: 0 };

  constructor(
    private readonly cells: Uint8Array,
    private readonly clock: Clock,
    private readonly prescaler: Counter,
    private readonly onLostTick: () => void,
  ) {}

  get isRunning(): boolean {
    return (this.cells[BTCR] & RUN) !== 0;
  }

  /** The count at a cycle later than the one that it stands at, if it counts the quartz. It moves nothing. */
  countAt(fromCycle: number, toCycle: number): number {
    const ticks =
      this.isRunning && !(this.cells[ISL] & NOT_QUARTZ)
        ? this.quartzTicksAt(toCycle) - this.quartzTicksAt(fromCycle)
        : 0;
    return (this.state.count + ticks) & 0x3fff;
  }

  written(): void {
    if (!this.isRunning) this.state.count = 0;
  }

  advance(fromCycle: number, toCycle: number, prescalerTicks: number): void {
    const { cells, state } = this;
    const control = cells[BTCR];
    if (!(control & RUN)) return;
    const input = cells[ISL];
    let ticks: number;
    if (input & NOT_QUARTZ) ticks = input & FROM_PRESCALER ? prescalerTicks : toCycle - fromCycle;
    else ticks = this.quartzTicksAt(toCycle) - this.quartzTicksAt(fromCycle);

    if (ticks >= this.ticksUntil(period1(control))) cells[BTCR] |= FLAG1;
    if (ticks >= this.ticksUntil(period0(control))) {
      if (control & FLAG0 && this.keepsTime()) this.onLostTick();
      cells[BTCR] |= FLAG0;
    }
    state.count = (state.count + ticks) & 0x3fff;
  }

  /** Until a flag rises, whether or not its interrupt is enabled. */
  cyclesUntilFlag(now: number): number {
    return this.cyclesUntilRequest(now, this.cells[BTCR] | ENABLE0 | ENABLE1);
  }

  /** The clock's tick is an event even while its flag is set, since that is when one is lost. */
  cyclesUntilRequest(now: number, control = this.cells[BTCR]): number {
    if (!(control & RUN)) return NEVER;
    let ticks = NEVER;
    if ((control & (FLAG0 | ENABLE0)) === ENABLE0 || this.keepsTime()) ticks = this.ticksUntil(period0(control));
    if ((control & (FLAG1 | ENABLE1)) === ENABLE1) ticks = Math.min(ticks, this.ticksUntil(period1(control)));
    if (ticks === NEVER) return NEVER;

    const input = this.cells[ISL];
    if (input & NOT_QUARTZ) return input & FROM_PRESCALER ? this.prescaler.stepsUntil(ticks) : ticks;
    return (this.clock.cycleAt((this.quartzTicksAt(now) + ticks) * QUARTZ_PERIOD) - now) | 0;
  }

  private keepsTime(): boolean {
    return (this.cells[BTCR] & CLOCK_BITS) === CLOCK_SETTING && !(this.cells[ISL] & NOT_QUARTZ);
  }

  private ticksUntil(period: number): number {
    return period - (this.state.count & (period - 1));
  }

  private quartzTicksAt(cycle: number): number {
    return Math.floor(this.clock.timeAt(cycle) / QUARTZ_PERIOD);
  }
}

function period0(control: number): number {
  return control & FAST ? 64 : 16384;
}

function period1(control: number): number {
  return (control & FAST ? FAST_PERIODS1 : PERIODS1)[(control >> 4) & 3];
}
