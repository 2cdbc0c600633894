// The one trap that the core runs through without leaving its loop, as the probe's `TrapBypass` allows.
import type { TrapBypass } from '../../../machine/probe';
import { ACC } from '../sfr';
import { plainCellOf } from './memory-map';

const ANY_VALUE = new Uint8Array(0x100).fill(1);

export class BypassedTrap {
  private bypass: TrapBypass | undefined = undefined;
  private index = -1;
  private cell = ACC;
  private values: Uint8Array = ANY_VALUE;
  private left = 0;

  constructor(private readonly cells: Uint8Array) {}

  /** `index` is the trapped instruction's, in the core's code. */
  begin(index: number, bypass: TrapBypass | undefined): void {
    const cell = bypass?.cell === undefined ? ACC : plainCellOf(bypass.cell);
    if (bypass === undefined || cell === undefined) return;
    this.bypass = bypass;
    this.index = index;
    this.cell = cell;
    this.values = bypass.values ?? ANY_VALUE;
    this.left = bypass.times;
  }

  /** Counts the arrival if it does. */
  covers(index: number): boolean {
    if (index !== this.index || this.left === 0 || this.values[this.cells[this.cell]] === 0) return false;
    this.left--;
    return true;
  }

  end(): void {
    const { bypass } = this;
    if (bypass === undefined) return;
    this.bypass = undefined;
    this.index = -1;
    bypass.used?.(bypass.times - this.left);
  }
}
