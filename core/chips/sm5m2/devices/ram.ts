// 96 nibbles of data and 34 of display, addressed by BM:BL (datasheet, figure 5). Other addresses read as 0.
import { hex } from '../../../machine/format';
import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { UnsetMemory } from '../../../machine/unset-memory';
import { MISSING_MEMORY } from '../cautions';
import { RAM, SPACES } from '../spaces';

const DATA_END = 0x60;

/** The nibble that drives a segment; its bit n is common n. Even segments are in row 8 and odd ones in row 9. */
export function segmentAddress(segment: number): number {
  return (segment < 32 ? 0x80 + (segment >> 1) : 0xa0) + ((segment & 1) << 4);
}

export function isRam(address: number): boolean {
  return address < DATA_END || (address >= 0x80 && address <= 0xa0) || address === 0xb0;
}

export class Ram {
  readonly cells = new Uint8Array(SPACES[RAM].size);
  /** For `takeWrites`. */
  readonly marks = new Uint8Array(this.cells.length);
  readonly unset: UnsetMemory;

  constructor(private readonly probe: Probe) {
    this.unset = new UnsetMemory(this.cells.length, 4, probe, (address) => `RAM at ${hex(address)}H`);
  }

  /** `used` is the bits that matter to the instruction. */
  read(address: number, used = 15): number {
    if (this.unset.bits[address] & used && isRam(address)) this.unset.read(address, used);
    const value = this.cells[address];
    if (!isRam(address)) this.missing(address);
    else if (this.probe.watches) this.probe.read(locate(RAM, address), value);
    return value;
  }

  write(address: number, value: number, changed = 15): void {
    if (!isRam(address)) return this.missing(address);
    this.unset.written(address, changed);
    if (this.probe.watches) this.probe.written(locate(RAM, address), this.cells[address], value);
    this.cells[address] = value;
    this.marks[address] = 1;
  }

  /** It is the only way to store a nibble, so what it reads may be of no interest. */
  exchange(address: number, value: number): number {
    const before = this.read(address, 0);
    if (isRam(address)) this.write(address, value);
    return before;
  }

  poke(address: number, value: number): void {
    if (!isRam(address)) return;
    this.cells[address] = value & 15;
    this.unset.written(address);
  }

  private missing(address: number): void {
    this.probe.caution(MISSING_MEMORY, `there is no RAM at ${hex(address)}H; it lies at 00-5F, 80-9F, A0 and B0`);
  }
}
