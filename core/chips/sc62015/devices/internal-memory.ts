import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { AMC, RXD } from '../io';
import { INTERNAL, INTERNAL_SIZE } from '../spaces';
import type { Peripherals } from './peripherals';

/**
 * The 256 internal bytes, as the CPU reaches them. Addresses wrap.
 *
 * The devices keep their registers up to date in `cells`, so only writes from AMC up and reads of RXD need them.
 */
export class InternalMemory {
  readonly addressMask = 0xff;
  readonly cells: Uint8Array;
  /** For `takeWrites`. */
  readonly marks = new Uint8Array(INTERNAL_SIZE);

  constructor(
    private readonly peripherals: Peripherals,
    private readonly probe: Probe,
  ) {
    this.cells = peripherals.cells;
  }

  read(address: number): number {
    return address !== RXD && this.probe.watches === undefined ? this.cells[address] : this.readSlowly(address);
  }

  write(address: number, value: number): void {
    this.marks[address] = 1;
    if (address < AMC && this.probe.watches === undefined) this.cells[address] = value;
    else this.writeSlowly(address, value);
  }

  load(address: number, size: number): number {
    let value = this.read(address);
    for (let at = 1; at < size; at++) value |= this.read((address + at) & 0xff) << (8 * at);
    return value;
  }

  store(address: number, size: number, value: number): void {
    for (let at = 0; at < size; at++) this.write((address + at) & 0xff, (value >> (8 * at)) & 0xff);
  }

  private readSlowly(address: number): number {
    if (address === RXD) this.peripherals.uart.acknowledge();
    this.probe.read(locate(INTERNAL, address), this.cells[address]);
    return this.cells[address];
  }

  private writeSlowly(address: number, value: number): void {
    const before = this.cells[address];
    this.peripherals.write(address, value);
    this.probe.written(locate(INTERNAL, address), before, value);
  }
}
