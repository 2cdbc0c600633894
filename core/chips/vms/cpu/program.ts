// Program memory: the ROM and the two flash banks, which of them is executing, and their decoded instructions.
import { locate, offsetOf, spaceOf, type Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { FLASH, ROM } from '../spaces';
import { CODE_LENGTH, Link, type Bank } from './core';
import { decode } from './decoder';

const BANK_SIZE = 0x10000;

export const ROM_ORIGIN = locate(ROM, 0);
export const GAME_ORIGIN = locate(FLASH, 0);
export const FLASH_BANK1_ORIGIN = locate(FLASH, BANK_SIZE);

interface DecodedBank extends Bank {
  /** No higher address has been decoded. */
  lastDecoded: number;
}

export class Program {
  readonly state;
  readonly code = new Int32Array(CODE_LENGTH);
  bank: DecodedBank;
  private readonly banks: DecodedBank[];

  constructor(
    rom: Uint8Array,
    flash: Uint8Array,
    private readonly probe: Probe,
  ) {
    this.state = {
      rom: copyOf(rom, BANK_SIZE),
      flash: copyOf(flash, 2 * BANK_SIZE),
      /** The location of address 0 in the space now executing. */
      origin: ROM_ORIGIN,
      pc: 0,
      /** The location of the instruction being executed, or else of the last one. */
      instruction: ROM_ORIGIN,
    };
    const images = [this.state.rom, this.state.flash.subarray(0, BANK_SIZE), this.state.flash.subarray(BANK_SIZE)];
    this.banks = images.map((bytes, index) => ({ bytes, start: index * BANK_SIZE, lastDecoded: 0 }));
    this.bank = this.banks[0];
  }

  get inRom(): boolean {
    return this.state.origin === ROM_ORIGIN;
  }

  select(origin: Location): void {
    this.state.origin = origin;
    this.bank = this.bankOf(origin);
  }

  decode(pc: number): void {
    const { bank, code } = this;
    const { word, cycles, next, target } = decode(bank.bytes, pc);
    const index = bank.start + pc;
    code[index] = word;
    code[index + Link.Next] = (cycles << Link.CyclesShift) | bank.start | next;
    code[index + Link.Target] = (cycles << Link.CyclesShift) | bank.start | target;
    bank.lastDecoded = Math.max(bank.lastDecoded, pc);
  }

  /** What LDC reads. */
  lookUp(address: number): number {
    const value = this.bank.bytes[address];
    if (this.probe.watches !== undefined) this.probe.read(this.state.origin + address, value);
    return value;
  }

  peek(location: Location): number {
    return this.bankOf(location).bytes[location & 0xffff];
  }

  poke(location: Location, value: number): void {
    const bank = this.bankOf(location);
    bank.bytes[location & 0xffff] = value;
    // The byte may be an operand of an instruction that starts up to two bytes earlier.
    for (let back = 0; back < 3; back++) this.code[bank.start + ((location - back) & 0xffff)] = 0;
  }

  restored(): void {
    for (const bank of this.banks) {
      this.code.fill(0, bank.start, bank.start + bank.lastDecoded + 1);
      bank.lastDecoded = 0;
    }
    this.select(this.state.origin);
  }

  private bankOf(location: Location): DecodedBank {
    return this.banks[spaceOf(location) === ROM ? 0 : 1 + (offsetOf(location) >> 16)];
  }
}

function copyOf(image: Uint8Array, size: number): Uint8Array {
  const copy = new Uint8Array(size);
  copy.set(image);
  return copy;
}
