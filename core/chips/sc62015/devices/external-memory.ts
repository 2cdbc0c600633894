import { locate } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { IGNORED_WRITE } from '../cautions';
import { addressHex } from '../notation';
import { ADDRESS_MASK, inPageOf, MEMORY, MEMORY_SIZE } from '../spaces';
import {
  DEVICE,
  GATHERED,
  GUARDED,
  LONGEST_INSTRUCTION,
  OPEN_BUS,
  OPEN_PAGE,
  PAGE_BITS,
  PAGE_SIZE,
  RAM,
  ROM,
  VACANT,
} from './pages';

export interface Device {
  read(address: number): number;
  write(address: number, value: number): void;
}

/** What the project's own ROM can tell the debugger. */
export interface Firmware {
  /** Returns whether a write to this address in ROM was the firmware reporting something. */
  signal(address: number): boolean;
  /** Of each access to a guarded page. */
  variableRead(address: number): void;
  variableWritten(address: number): void;
}

/**
 * The 1 MB external space, which a board lays out with `map`.
 *
 * Each byte of RAM and ROM has a home in `cells`, at its usual address; mirrors lead there through a page table.
 */
export class ExternalMemory {
  readonly addressMask = ADDRESS_MASK;
  readonly cells = new Uint8Array(GATHERED + LONGEST_INSTRUCTION).fill(OPEN_BUS);
  /** For `takeWrites`. A write through a mirror marks its home too. */
  readonly marks = new Uint8Array(this.cells.length);
  firmware: Firmware | undefined = undefined;
  private readonly kinds = new Uint8Array(MEMORY_SIZE >> PAGE_BITS);
  private readonly devices = new Array<Device | undefined>(MEMORY_SIZE >> PAGE_BITS);
  /** What to add to an address to reach its cell. */
  private readonly shifts = new Int32Array(MEMORY_SIZE >> PAGE_BITS);

  constructor(private readonly probe: Probe) {
    this.map(0, MEMORY_SIZE, VACANT);
  }

  /** Repeats the `size` cells at `home` through a window, so that their end meets the window's end. */
  map(start: number, end: number, kind: number, home = OPEN_PAGE, size = PAGE_SIZE): void {
    for (let address = start; address < end; address += PAGE_SIZE) {
      this.kinds[address >> PAGE_BITS] = kind;
      this.shifts[address >> PAGE_BITS] = home + ((address - end) & (size - 1)) - address;
    }
  }

  attach(device: Device, start: number, size = PAGE_SIZE): void {
    this.map(start, start + size, DEVICE);
    this.devices.fill(device, start >> PAGE_BITS, (start + size) >> PAGE_BITS);
  }

  peek(address: number): number {
    return this.cells[address + this.shifts[address >> PAGE_BITS]];
  }

  /** Where in `cells` the instruction at `pc` can be read straight through, sparing a look-up for each byte. */
  findCode(pc: number): number {
    if ((pc & (PAGE_SIZE - 1)) <= PAGE_SIZE - LONGEST_INSTRUCTION) return this.homeOf(pc);
    for (let at = 0; at < LONGEST_INSTRUCTION; at++) this.cells[GATHERED + at] = this.peek(inPageOf(pc, pc + at));
    return GATHERED;
  }

  /** The debugger may patch ROM too. */
  poke(address: number, value: number): void {
    const kind = this.kinds[address >> PAGE_BITS];
    if (kind === GUARDED) this.firmware?.variableWritten(address);
    if (isRam(kind) || kind === ROM) this.cells[this.homeOf(address)] = value;
  }

  read(address: number): number {
    const isPlain = this.kinds[address >> PAGE_BITS] < DEVICE && this.probe.watches === undefined;
    return isPlain ? this.peek(address) : this.readSlowly(address);
  }

  write(address: number, value: number): void {
    const isPlain = this.kinds[address >> PAGE_BITS] === RAM && this.probe.watches === undefined;
    if (isPlain) this.put(address, this.homeOf(address), value);
    else this.writeSlowly(address, value);
  }

  /** Of 1 to 3 bytes. */
  load(address: number, size: number): number {
    const { cells } = this;
    const home = this.plainHomeOf(address);
    if (home >= 0) return (cells[home] | (cells[home + 1] << 8) | (cells[home + 2] << 16)) & ((1 << (8 * size)) - 1);
    let value = 0;
    for (let at = 0; at < size; at++) value |= this.read((address + at) & ADDRESS_MASK) << (8 * at);
    return value;
  }

  store(address: number, size: number, value: number): void {
    const home = this.plainHomeOf(address);
    for (let at = 0; at < size; at++, value >>= 8) {
      if (home >= 0) this.put(address + at, home + at, value);
      else this.write((address + at) & ADDRESS_MASK, value & 0xff);
    }
  }

  /** Why the open-bus value at an address is not code, if it is not. */
  vacancyAt(address: number): string | undefined {
    const kind = this.kinds[address >> PAGE_BITS];
    if (isRam(kind) || (kind === ROM && !this.firmware)) return undefined;
    const cause =
      kind === ROM
        ? "the built-in ROM has no routine there; set 'bios' to an image of Sharp's ROM"
        : 'there is no memory there';
    return `the program went to ${addressHex(address)}, but ${cause}`;
  }

  homeOf(address: number): number {
    return address + this.shifts[address >> PAGE_BITS];
  }

  /** The home of three bytes that lie in one page of RAM while nothing is watched, or else -1. */
  private plainHomeOf(address: number): number {
    const isInOnePage = (address & (PAGE_SIZE - 1)) <= PAGE_SIZE - 3;
    const isPlain = this.kinds[address >> PAGE_BITS] === RAM && this.probe.watches === undefined;
    return isInOnePage && isPlain ? this.homeOf(address) : -1;
  }

  private put(address: number, home: number, value: number): void {
    this.cells[home] = value;
    this.marks[address] = this.marks[home] = 1;
  }

  private readSlowly(address: number): number {
    const kind = this.kinds[address >> PAGE_BITS];
    const value = this.devices[address >> PAGE_BITS]?.read(address) ?? this.peek(address);
    if (kind === GUARDED) this.firmware?.variableRead(address);
    const home = this.homeOf(address);
    this.probe.read(locate(MEMORY, address), value);
    if (kind === RAM && home !== address) this.probe.read(locate(MEMORY, home), value);
    return value;
  }

  private writeSlowly(address: number, value: number): void {
    const kind = this.kinds[address >> PAGE_BITS];
    const home = this.homeOf(address);
    const before = this.cells[home];
    this.marks[address] = 1;
    if (isRam(kind)) {
      if (kind === GUARDED) this.firmware?.variableWritten(address);
      this.put(address, home, value);
      if (home !== address) this.probe.written(locate(MEMORY, home), before, value);
    } else if (kind === DEVICE) {
      this.devices[address >> PAGE_BITS]?.write(address, value);
    } else if (!this.firmware?.signal(address)) {
      const what = kind === ROM ? 'is in ROM' : 'has no memory';
      this.probe.caution(IGNORED_WRITE, `${addressHex(address)} ${what}, so this write does nothing`);
    }
    this.probe.written(locate(MEMORY, address), before, value);
  }
}

function isRam(kind: number): boolean {
  return kind === RAM || kind === GUARDED;
}
