// Arithmetic and logic. Each function returns its result and sets the flags that the instruction changes.

export interface Flags {
  carry: number;
  zero: number;
}

export function withZero(flags: Flags, result: number): number {
  flags.zero = result === 0 ? 1 : 0;
  return result;
}

/** Cuts a sum or difference to `mask`. Whatever is cut off is a carry or a borrow. */
export function withCarry(flags: Flags, result: number, mask: number): number {
  flags.carry = (result & ~mask) === 0 ? 0 : 1;
  return withZero(flags, result & mask);
}

export function compare(flags: Flags, left: number, right: number): void {
  flags.carry = left < right ? 1 : 0;
  flags.zero = left === right ? 1 : 0;
}

/** ADD, SUB, ADC, SBC, XOR, AND or OR on bytes, by the top five bits of the opcode. */
export function operate(flags: Flags, opcode: number, left: number, right: number): number {
  switch (opcode >> 3) {
    case 0x40 >> 3:
      return withCarry(flags, left + right, 0xff);
    case 0x48 >> 3:
      return withCarry(flags, left - right, 0xff);
    case 0x50 >> 3:
      return withCarry(flags, left + right + flags.carry, 0xff);
    case 0x58 >> 3:
      return withCarry(flags, left - right - flags.carry, 0xff);
    case 0x68 >> 3:
      return withZero(flags, left ^ right);
    case 0x70 >> 3:
      return withZero(flags, left & right);
    default:
      return withZero(flags, left | right);
  }
}

/** ROR, ROL, SHR or SHL. The last two are not shifts: they rotate nine bits, through the carry. */
export function rotate(flags: Flags, opcode: number, value: number): number {
  const isLeft = (opcode & 0x02) !== 0;
  const outgoing = isLeft ? value >> 7 : value & 1;
  const incoming = opcode & 0x10 ? flags.carry : outgoing;
  flags.carry = outgoing;
  return withZero(flags, isLeft ? ((value << 1) & 0xff) | incoming : (value >> 1) | (incoming << 7));
}

/** Adds (`sign` 1) or subtracts (-1) a byte with the carry. */
export function binaryStep(flags: Flags, left: number, right: number, sign: number): number {
  return withCarry(flags, left + sign * (right + flags.carry), 0xff);
}

/** The same for two packed decimal digits. */
export function decimalStep(flags: Flags, left: number, right: number, sign: number): number {
  let result = 0;
  for (let shift = 0; shift < 8; shift += 4) {
    const digit = ((left >> shift) & 0xf) + sign * (((right >> shift) & 0xf) + flags.carry);
    flags.carry = (sign > 0 ? digit > 9 : digit < 0) ? 1 : 0;
    result |= ((digit - sign * 10 * flags.carry) & 0xf) << shift;
  }
  return result;
}

export function isDecimal(byte: number): boolean {
  return byte < 0xa0 && (byte & 0xf) < 10;
}
