import type { ExternalMemory } from '../devices/external-memory';
import type { InternalMemory } from '../devices/internal-memory';
import { BP, PX, PY } from '../io';
import { ADDRESS_MASK } from '../spaces';
import {
  A,
  BA,
  BASED_POINTER,
  DECREMENT,
  DIRECT,
  firstMode,
  I,
  IL,
  INCREMENT,
  MINUS,
  NO_PREFIX,
  PLUS,
  POINTER,
  REGISTER_MASKS,
  secondMode,
} from './operands';

/**
 * The registers, and the ways from an instruction's bytes to its operands.
 *
 * The methods that give an address fetch the bytes that they need, so call them in the order of those bytes.
 */
export class Datapath {
  /** `registers` is indexed by register code. A and IL live in BA and I, so its first two cells are unused. */
  readonly state = { pc: 0, jumpedFrom: 0, carry: 0, zero: 0, registers: new Int32Array(8) };
  readonly registers = this.state.registers;

  // The instruction in progress. None of this matters between steps.
  start = 0;
  prefix = NO_PREFIX;
  post = 0;
  /** Where its next byte is in `code`. PC is already past the whole instruction. */
  protected cursor = 0;
  protected readonly code: Uint8Array;

  constructor(
    readonly external: ExternalMemory,
    readonly internal: InternalMemory,
  ) {
    this.code = external.cells;
  }

  get a(): number {
    return this.registers[BA] & 0xff;
  }

  set a(value: number) {
    this.registers[BA] = (this.registers[BA] & 0xff00) | value;
  }

  get flags(): number {
    return (this.state.zero << 1) | this.state.carry;
  }

  set flags(value: number) {
    this.state.carry = value & 1;
    this.state.zero = (value >> 1) & 1;
  }

  get(code: number): number {
    return code > IL ? this.registers[code] : this.registers[code + BA] & 0xff;
  }

  /** Cuts the value to the register's width. Writing A keeps B, but writing IL clears IH. */
  set(code: number, value: number): void {
    if (code === A) this.a = value & 0xff;
    else this.registers[code === IL ? I : code] = value & REGISTER_MASKS[code];
  }

  fetch(): number {
    return this.code[this.cursor++];
  }

  immediate(size: number): number {
    let value = this.fetch();
    if (size > 1) value |= this.fetch() << 8;
    if (size > 2) value |= this.fetch() << 16;
    return value;
  }

  /** The first internal operand. A lone one counts as first, whether it is the source or the destination. */
  first(): number {
    return internalAddress(this.internal.cells, firstMode(this.prefix), PX, this.fetch());
  }

  second(): number {
    return internalAddress(this.internal.cells, secondMode(this.prefix), PY, this.fetch());
  }

  /** `[addr]` */
  absolute(): number {
    return this.immediate(3) & ADDRESS_MASK;
  }

  /** `[r3]` in any of its modes. The register steps by `size`. */
  pointed(size: number): number {
    const { registers } = this;
    const code = this.post & 7;
    const address = registers[code];
    const mode = this.post & 0xf0;
    if (mode === DECREMENT) return (registers[code] = (address - size) & ADDRESS_MASK);
    if (mode !== INCREMENT) return this.displaced(address);
    registers[code] = (address + size) & ADDRESS_MASK;
    return address;
  }

  /** `[(m)]` in any of its modes, given m. */
  indirect(pointer: number): number {
    return this.displaced(this.internal.load(pointer, 3) & ADDRESS_MASK);
  }

  /** `stack` is the code of U or S. */
  push(stack: number, size: number, value: number): void {
    this.external.store((this.registers[stack] = (this.registers[stack] - size) & ADDRESS_MASK), size, value);
  }

  pop(stack: number, size: number): number {
    const address = this.registers[stack];
    this.registers[stack] = (address + size) & ADDRESS_MASK;
    return this.external.load(address, size);
  }

  private displaced(address: number): number {
    const mode = this.post & 0xf0;
    if (mode === PLUS) return (address + this.fetch()) & ADDRESS_MASK;
    return mode === MINUS ? (address - this.fetch()) & ADDRESS_MASK : address;
  }
}

/** `pointer` is the address of PX or PY. */
export function internalAddress(cells: Uint8Array, mode: number, pointer: number, byte: number): number {
  if (mode === DIRECT) return byte;
  return (cells[mode === POINTER ? pointer : BP] + (mode === BASED_POINTER ? cells[pointer] : byte)) & 0xff;
}
