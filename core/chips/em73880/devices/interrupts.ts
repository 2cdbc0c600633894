import type { Clock } from '../../../machine/clock';
import type { InterruptSource } from '../../../machine/description';

// The bits of IL.
export const INT0 = 0x20;
export const HTCI = 0x10;
export const TRGA = 0x08;
export const TRGB = 0x04;
export const TBI = 0x02;
export const SPI = 0x01;

/** In order of priority, which is also that of IL from its top bit, and of the entries in ROM. */
export const INTERRUPTS: readonly InterruptSource[] = [
  { name: 'int0', title: 'INT0: a falling edge on P8.2' },
  { name: 'htci', title: 'High-speed counter overflow' },
  { name: 'trga', title: 'Timer A overflow' },
  { name: 'trgb', title: 'Timer B overflow' },
  { name: 'tbi', title: 'Time base' },
  { name: 'spi', title: 'End of speech' },
];

export function entryOf(source: number): number {
  return 2 + 2 * source;
}

/** Six latches, which set even while masked. INT0 has no bit in MASK; timer B and the time base share one. */
export class Interrupts {
  readonly state = { latches: 0, mask: 0, isEnabled: false };

  constructor(private readonly clock: Clock) {}

  /** The latches that may interrupt now. */
  get pending(): number {
    const { latches, mask, isEnabled } = this.state;
    return isEnabled ? latches & (INT0 | ((mask & 0b1110) << 1) | (mask & 0b0011)) : 0;
  }

  reset(): void {
    Object.assign(this.state, { latches: 0, mask: 0, isEnabled: false });
  }

  raise(latch: number): void {
    this.state.latches |= latch;
  }

  isRaised(latch: number): boolean {
    return (this.state.latches & latch) !== 0;
  }

  enable(isEnabled: boolean): void {
    this.state.isEnabled = isEnabled;
    if (this.pending !== 0) this.clock.endBurst();
  }

  exchangeMask(mask: number): number {
    const before = this.state.mask;
    this.state.mask = mask;
    if (this.pending !== 0) this.clock.endBurst();
    return before;
  }

  /** Takes the first of the pending requests, and returns its index in `INTERRUPTS`. */
  accept(): number {
    const source = Math.clz32(this.pending) - Math.clz32(INT0);
    this.state.latches &= ~(INT0 >> source);
    this.state.isEnabled = false;
    return source;
  }
}
