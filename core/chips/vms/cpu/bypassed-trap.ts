// The one trap that the core runs through without leaving its loop, as the probe's `TrapBypass` allows.
import type { TrapBypass } from '../../../machine/probe';
import { IMMEDIATE_CELLS, plainCellOf } from './memory-map';

/** Takes the place of a cell that the bypass does not have. */
const ZERO_CELL = IMMEDIATE_CELLS;
const ALWAYS = Uint8Array.of(1);

export class BypassedTrap {
  /** The trapped instruction's index in the core's code, or -1. */
  index = -1;
  private bypass: TrapBypass | undefined = undefined;
  private low = ZERO_CELL;
  private high = ZERO_CELL;
  private values: Uint8Array = ALWAYS;
  private left = 0;

  /** `cells` includes all that follows them in their buffer. */
  constructor(private readonly cells: Uint8Array) {}

  begin(index: number, bypass: TrapBypass | undefined): void {
    if (bypass === undefined) return;
    const low = bypass.low === undefined ? ZERO_CELL : plainCellOf(bypass.low);
    const high = bypass.high === undefined ? ZERO_CELL : plainCellOf(bypass.high);
    if (low === undefined || high === undefined) return;
    this.bypass = bypass;
    this.index = index;
    this.low = low;
    this.high = high;
    this.values = bypass.values ?? ALWAYS;
    this.left = bypass.times;
  }

  /** Whether the core may pass the trap now. If so, the arrival is counted. */
  covers(): boolean {
    if (this.left === 0 || this.values[this.cells[this.low] | (this.cells[this.high] << 8)] === 0) return false;
    this.left--;
    return true;
  }

  /** Counts and returns the arrivals that are covered, up to `most`, if `counter` goes down by one before each. */
  coverCountdown(counter: number, most: number): number {
    const { cells, low, high, values } = this;
    const step = (counter === low ? 1 : 0) + (counter === high ? 0x100 : 0);
    const limit = Math.min(most, this.left, cells[counter]);
    let entry = cells[low] | (cells[high] << 8);
    let arrivals = step === 0 && values[entry] !== 0 ? limit : 0;
    while (arrivals < limit && values[(entry -= step)] !== 0) arrivals++;
    this.left -= arrivals;
    return arrivals;
  }

  end(): void {
    const { bypass } = this;
    if (bypass === undefined) return;
    this.bypass = undefined;
    this.index = -1;
    bypass.used?.(bypass.times - this.left);
  }
}
