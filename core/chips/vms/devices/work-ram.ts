// Work RAM (manual 4.9): 512 bytes behind the one register VTRBF, with an address that can step after each access.
import { hex } from '../../../machine/format';
import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { UnsetMemory } from '../../../machine/unset-memory';
import { IMMEDIATE_CELLS, INCE, withWorkRam, WORK_RAM_CELLS } from '../cpu/memory-map';
import { VRMAD1, VRMAD2, VSEL } from '../sfr';
import { WRAM } from '../spaces';

/** Work RAM outlasts a game, which may look for a signature of this many bytes that it left there. */
const LONGEST_SIGNATURE = 16;

export class WorkRam {
  readonly bytes: Uint8Array;
  readonly unset: UnsetMemory;

  constructor(
    private readonly cells: Uint8Array,
    private readonly probe: Probe,
  ) {
    this.bytes = withWorkRam(cells).subarray(WORK_RAM_CELLS, IMMEDIATE_CELLS);
    const nameOf = (address: number): string => `work RAM at ${hex(address, 3)}h`;
    this.unset = new UnsetMemory(this.bytes.length, 8, probe, nameOf, LONGEST_SIGNATURE);
  }

  get address(): number {
    return (this.cells[VRMAD2] << 8) | this.cells[VRMAD1];
  }

  read(): number {
    const address = this.step();
    if (this.cells[VSEL] & INCE) this.unset.read(address, 0xff);
    else this.unset.readToMerge(address);
    if (this.probe.watches !== undefined) this.probe.read(locate(WRAM, address), this.bytes[address]);
    return this.bytes[address];
  }

  write(value: number): void {
    const address = this.step();
    if (this.probe.watches !== undefined) this.probe.written(locate(WRAM, address), this.bytes[address], value);
    this.poke(address, value);
  }

  poke(address: number, value: number): void {
    this.bytes[address] = value;
    this.unset.written(address);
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
