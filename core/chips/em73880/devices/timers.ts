import { Counter, HIGH_SPEED_RATES, slowTap, TIMER_A_RATES, TIMER_B_RATES, type Rate } from './counter';
import { NEVER, type Divider } from './divider';
import { HTCI, TBI, TRGA, TRGB, type Interrupts } from './interrupts';
import type { Power } from './power';

/** By the value of P25. 0 to 3 are off, and 8 to 11 reserved. */
export const TIME_BASE_RATES: Readonly<Partial<Record<number, Rate>>> = {
  0x4: slowTap(8, true),
  0x5: slowTap(16, true),
  0x6: slowTap(32, true),
  0x7: slowTap(16384),
  0xc: slowTap(2, true),
  0xd: slowTap(64),
  0xe: slowTap(256),
  0xf: slowTap(1024),
};

/**
 * The time base and the three counters, moved on in closed form. The counters run only while the CPU does; the time
 * base goes on in IDLE. A rate that is reserved at the present speed gives no pulses.
 */
export class Timers {
  readonly a = new Counter(0x1000, TIMER_A_RATES, TRGA);
  readonly b = new Counter(0x1000, TIMER_B_RATES, TRGB);
  readonly highSpeed = new Counter(0x100, HIGH_SPEED_RATES, HTCI);
  readonly state = {
    a: this.a.state,
    b: this.b.state,
    highSpeed: this.highSpeed.state,
    timeBase: 0,
    /** P11 waits here for the write to P10. */
    presetHigh: 0,
  };
  private readonly counters = [this.a, this.b, this.highSpeed];

  constructor(
    private readonly divider: Divider,
    private readonly power: Power,
    private readonly interrupts: Interrupts,
  ) {}

  /** TA and TB keep their counts. */
  reset(): void {
    const { state } = this;
    state.a.control = state.b.control = state.timeBase = state.presetHigh = 0;
    Object.assign(state.highSpeed, { control: 0, count: 0, preset: 0 });
  }

  /** P31. */
  controlHighSpeed(control: number): void {
    const { highSpeed } = this;
    const wasStopped = highSpeed.isStopped;
    highSpeed.state.control = control;
    if (wasStopped && !highSpeed.isStopped) highSpeed.state.count = highSpeed.state.preset;
  }

  /** P10. */
  setPreset(low: number): void {
    this.highSpeed.state.preset = (this.state.presetHigh << 4) | low;
  }

  setPin(counter: Counter, isHigh: boolean): void {
    const rises = isHigh && !counter.state.isPinHigh;
    counter.state.isPinHigh = isHigh;
    if (rises && counter.countsEvents && this.power.isAwake) this.count(counter, 1);
  }

  advance(from: number, to: number): void {
    const { divider, interrupts } = this;
    const tick = this.timeBasePeriod();
    if (tick > 0 && divider.pulses(tick, from, to) > 0) interrupts.raise(TBI);
    for (const counter of this.counters) {
      const period = this.periodOf(counter);
      if (period > 0) this.count(counter, divider.pulses(period, from, to));
    }
  }

  /** When a latch that is clear will next be set. One that is set already needs no event. */
  nextRequest(now: number): number {
    const { divider, interrupts, highSpeed } = this;
    const tick = this.timeBasePeriod();
    let next = tick > 0 && !interrupts.isRaised(TBI) ? divider.pulseAfter(tick, now) : NEVER;
    for (const counter of this.counters) {
      if (counter.isStopped || interrupts.isRaised(counter.latch)) continue;
      const isChained = this.isChained(counter);
      const period = this.periodOf(isChained ? highSpeed : counter);
      const pulses = isChained ? highSpeed.pulsesUntil(counter.pulsesUntil(1)) : counter.pulsesUntil(1);
      if (period > 0) next = Math.min(next, divider.pulseAfter(period, now, pulses));
    }
    return next;
  }

  private count(counter: Counter, pulses: number): void {
    const overflows = counter.add(pulses);
    if (overflows === 0) return;
    this.interrupts.raise(counter.latch);
    if (counter === this.highSpeed && this.isChained(this.b)) this.count(this.b, overflows);
  }

  private isChained(counter: Counter): boolean {
    return counter.source(this.power.isFast)?.period === 0;
  }

  /** 0 while time does not move the counter. */
  private periodOf(counter: Counter): number {
    const { power } = this;
    return counter.isStopped || !power.isAwake ? 0 : (counter.source(power.isFast)?.period ?? 0);
  }

  private timeBasePeriod(): number {
    const { power } = this;
    const rate = TIME_BASE_RATES[this.state.timeBase];
    return rate && (rate.isReservedWhenSlow ? power.isFast : power.isClocked) ? rate.period : 0;
  }
}
