// The one trap that the core runs through without leaving its loop, as the probe's `Waiver` allows.
import type { Waiver } from '../../../machine/probe';
import { ACC } from '../sfr';
import { plainCellOf } from './memory-map';

const ANY_VALUE = new Uint8Array(0x100).fill(1);

export class WaivedTrap {
  private waiver: Waiver | undefined = undefined;
  private index = -1;
  private cell = ACC;
  private values: Uint8Array = ANY_VALUE;
  private left = 0;

  constructor(private readonly cells: Uint8Array) {}

  /** `index` is the trapped instruction's, in the core's code. */
  begin(index: number, waiver: Waiver | undefined): void {
    const cell = waiver?.cell === undefined ? ACC : plainCellOf(waiver.cell);
    if (waiver === undefined || cell === undefined) return;
    this.waiver = waiver;
    this.index = index;
    this.cell = cell;
    this.values = waiver.values ?? ANY_VALUE;
    this.left = waiver.times;
  }

  /** Counts the arrival if it does. */
  covers(index: number): boolean {
    if (index !== this.index || this.left === 0 || this.values[this.cells[this.cell]] === 0) return false;
    this.left--;
    return true;
  }

  end(): void {
    const { waiver } = this;
    if (waiver === undefined) return;
    this.waiver = undefined;
    this.index = -1;
    waiver.used?.(waiver.times - this.left);
  }
}
