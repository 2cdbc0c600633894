import { UNINITIALISED_READ } from './cautions';
import type { Probe } from './probe';

/** Knows which bits of a memory that nothing clears have yet to be written. Here they read as 0; on a real unit, as anything. */
export class UnsetMemory {
  /** For each cell, the bits that are unset. A core need only call in while a cell's are not 0. */
  readonly bits: Uint8Array;
  readonly notes;

  /** `tolerance` is how many cells a program may look at to find out whether it has left data there. */
  constructor(
    size: number,
    cellBits: number,
    private readonly probe: Probe,
    private readonly nameOf: (address: number) => string,
    private readonly tolerance = 0,
  ) {
    this.bits = new Uint8Array(size).fill((1 << cellBits) - 1);
    // `waiting` is one more than the address of a read that may yet be let off.
    this.notes = { bits: this.bits, reads: 0, waiting: 0 };
  }

  written(address: number, mask = 0xff): void {
    this.bits[address] &= ~mask;
  }

  /** A read that counts only if the cell is still unset at the next such read. Masking bits into a cell does no harm. */
  readToMerge(address: number): void {
    const { notes } = this;
    if (this.bits[address] === 0 || notes.waiting === address + 1) return;
    if (notes.waiting > 0) this.read(notes.waiting - 1, 0xff);
    notes.waiting = address + 1;
  }

  /** Each bit is reported once. A memory with a tolerance is read in bulk, so it is reported only once in all. */
  read(address: number, mask: number): void {
    if (!(this.bits[address] & mask)) return;
    this.written(address, mask);
    if (this.tolerance > 0 && ++this.notes.reads !== this.tolerance + 1) return;
    const message = `Nothing has written ${this.nameOf(address)} yet. It reads as 0 here, but holds anything on a real unit.`;
    this.probe.caution(UNINITIALISED_READ, message);
  }
}
