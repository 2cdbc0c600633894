// Port 7 and the external interrupts on its pins (manual 4.1.3, 4.7). INT0 and INT1 detect an edge or a level. INT2 and
// INT3 detect either edge or both, and can clock timer 0. INT3 sees its pin through a noise filter.
import { I01CR, I23CR, ISL } from '../sfr';
import { NEVER } from './counter';
import type { Timer0 } from './timer0';

export const DOCKED = 0x01;
export const BATTERY_GOOD = 0x02;
export const ID0 = 0x04;
export const LINKED = 0x08;

const FILTER_CYCLES = [1, 64, 1, 16];

// Each interrupt has a nibble of I01CR or I23CR.
const FLAG = 0x2;
const BY_LEVEL = 0x4;
const ACTIVE_HIGH = 0x8;
const FALLING = 0x4;
const RISING = 0x8;

export class Port7 {
  /** `filterLeft` is the cycles until INT3 sees the last change of P73, or 0 once it has. */
  readonly state = { pins: BATTERY_GOOD, filterLeft: 0 };

  constructor(
    private readonly cells: Uint8Array,
    private readonly timer0: Timer0,
  ) {}

  setPins(pins: number): void {
    const { state } = this;
    const changed = state.pins ^ pins;
    state.pins = pins;
    this.detectInt01(changed);
    if (changed & ID0) this.detectInt23(2);
    // A pulse that ends while it is still in the filter is noise.
    if (changed & LINKED) state.filterLeft = state.filterLeft > 0 ? 0 : FILTER_CYCLES[(this.cells[ISL] >> 1) & 3];
  }

  /** Follows a write to I01CR: a flag that detects a level cannot be cleared while the level lasts. */
  written(): void {
    this.detectInt01(0);
  }

  advance(cycles: number): void {
    const { state } = this;
    if (state.filterLeft === 0) return;
    state.filterLeft = Math.max(0, state.filterLeft - cycles) | 0;
    if (state.filterLeft === 0) this.detectInt23(3);
  }

  cyclesUntilEdge(): number {
    return this.state.filterLeft || NEVER;
  }

  private detectInt01(changed: number): void {
    const { cells } = this;
    for (let pin = 0; pin < 2; pin++) {
      const mode = cells[I01CR] >> (4 * pin);
      const isActive = this.isHigh(pin) === ((mode & ACTIVE_HIGH) !== 0);
      if (isActive && (mode & BY_LEVEL || changed & (1 << pin))) cells[I01CR] |= FLAG << (4 * pin);
    }
  }

  private detectInt23(pin: number): void {
    const { cells } = this;
    const shift = 4 * (pin - 2);
    if (!((cells[I23CR] >> shift) & (this.isHigh(pin) ? RISING : FALLING))) return;
    cells[I23CR] |= FLAG << shift;
    if (pin === 2 + (cells[ISL] & 1)) this.timer0.countEdge();
  }

  private isHigh(pin: number): boolean {
    return (this.state.pins & (1 << pin)) !== 0;
  }
}
