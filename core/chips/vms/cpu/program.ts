// Program memory: the ROM and the two flash banks, which of them is executing, and their decoded instructions.
import { locate, offsetOf, spaceOf, type Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { FLASH, ROM } from '../spaces';
import type { Bank } from './core';
import { decode } from './decoder';

const BANK_SIZE = 0x10000;

export const ROM_ORIGIN = locate(ROM, 0);
export const GAME_ORIGIN = locate(FLASH, 0);
export const FLASH_BANK1_ORIGIN = locate(FLASH, BANK_SIZE);

interface DecodedBank extends Bank {
  /** No address from here up has been decoded. */
  decodedEnd: number;
  /** The probe's flags for the whole space, of which `traps` is this bank's part. */
  spaceTraps: Uint8Array;
}

export class Program {
  readonly state;
  readonly code = new Int32Array(3 * 2 * BANK_SIZE);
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
    const none = new Uint8Array();
    const images = [this.state.rom, this.state.flash.subarray(0, BANK_SIZE), this.state.flash.subarray(BANK_SIZE)];
    this.banks = images.map((bytes, index) => ({
      bytes,
      codeStart: 2 * index * BANK_SIZE,
      decodedEnd: 0,
      traps: none,
      spaceTraps: none,
    }));
    this.bank = this.banks[0];
  }

  get inRom(): boolean {
    return this.state.origin === ROM_ORIGIN;
  }

  select(origin: Location): void {
    this.state.origin = origin;
    this.bank = this.bankOf(origin);
  }

  /** The bank now executing, with the probe's present traps. */
  executing(): Bank {
    const { bank } = this;
    const { origin } = this.state;
    const spaceTraps = this.probe.traps[spaceOf(origin)];
    if (bank.spaceTraps !== spaceTraps)
      Object.assign(bank, { spaceTraps, traps: spaceTraps.subarray(offsetOf(origin)) });
    return bank;
  }

  decode(pc: number): void {
    const { bank } = this;
    this.code.set(decode(bank.bytes, pc), bank.codeStart + 2 * pc);
    bank.decodedEnd = Math.max(bank.decodedEnd, pc + 1);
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
    const { bytes, codeStart } = this.bankOf(location);
    bytes[location & 0xffff] = value;
    // The byte may be an operand of an instruction that starts up to two bytes earlier.
    for (let back = 0; back < 3; back++) this.code[codeStart + 2 * ((location - back) & 0xffff)] = 0;
  }

  restored(): void {
    for (const bank of this.banks) {
      this.code.fill(0, bank.codeStart, bank.codeStart + 2 * bank.decodedEnd);
      bank.decodedEnd = 0;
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
