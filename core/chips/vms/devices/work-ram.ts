// Work RAM (manual 4.9): 512 bytes behind the one register VTRBF, with an address that can step after each access.
import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { INCE, withWorkRam, WORK_RAM_CELLS } from '../cpu/memory-map';
import { VRMAD1, VRMAD2, VSEL } from '../sfr';
import { WRAM } from '../spaces';

export class WorkRam {
  readonly bytes: Uint8Array;

  constructor(
    private readonly cells: Uint8Array,
    private readonly probe: Probe,
  ) {
    this.bytes = withWorkRam(cells).subarray(WORK_RAM_CELLS);
  }

  get address(): number {
    return (this.cells[VRMAD2] << 8) | this.cells[VRMAD1];
  }

  read(): number {
    const address = this.step();
    if (this.probe.watches !== undefined) this.probe.read(locate(WRAM, address), this.bytes[address]);
    return this.bytes[address];
  }

  write(value: number): void {
    const address = this.step();
    if (this.probe.watches !== undefined) this.probe.written(locate(WRAM, address), this.bytes[address], value);
    this.bytes[address] = value;
  }

  /** Returns the address for this access. */
  private step(): number {
    const { cells, address } = this;
    if (cells[VSEL] & INCE) {
      cells[VRMAD1] = address + 1;
      cells[VRMAD2] = ((address + 1) >> 8) & 1;
    }
    return address;
  }
}
