// The chip's vocabulary of operands: register codes, PRE bytes and post-bytes.

/** Register codes, as opcodes and post-bytes hold them. */
export const A = 0;
export const IL = 1;
export const BA = 2;
export const I = 3;
export const X = 4;
export const Y = 5;
export const U = 6;
export const S = 7;

/** Modes of an internal operand. The pointer is PX for the first one in an instruction, and PY for the second. */
export const BASED = 0;
export const BASED_POINTER = 1;
export const DIRECT = 2;
export const POINTER = 3;

/** The undefined opcode in the gap among the PRE bytes. Its bits happen to say what no prefix means. */
export const NO_PREFIX = 0x20;

/** Modes of an external operand: the high nibble of its post-byte. */
export const PLAIN = 0x00;
export const INCREMENT = 0x20;
export const DECREMENT = 0x30;
export const PLUS = 0x80;
export const MINUS = 0xc0;

export const REGISTER_NAMES = ['A', 'IL', 'BA', 'I', 'X', 'Y', 'U', 'S'] as const;
export const REGISTER_BYTES = Uint8Array.of(1, 1, 2, 2, 3, 3, 3, 3);
export const REGISTER_MASKS = Int32Array.of(0xff, 0xff, 0xffff, 0xffff, 0xfffff, 0xfffff, 0xfffff, 0xfffff);

/** The registers that a post-byte can name for each kind of operand. */
export const REGISTER_CLASSES: ReadonlyMap<string, readonly number[]> = new Map([
  ['r', [A, IL, BA, I, X, Y, U, S]],
  ['r1', [A, IL]],
  ['r2', [BA, I]],
  ['r3', [X, Y, U, S]],
  ['r2/r3', [BA, I, X, Y, U, S]],
]);

export function isPrefix(byte: number): boolean {
  return (byte & 0xe8) === 0x20 && byte !== NO_PREFIX;
}

export function prefixFor(first: number, second = BASED): number {
  return NO_PREFIX | ((first & 2) << 3) | ((first & 1) << 2) | second;
}

export function firstMode(prefix: number): number {
  return ((prefix >> 3) & 2) | ((prefix >> 2) & 1);
}

export function secondMode(prefix: number): number {
  return prefix & 3;
}

/** The modes of each kind of external operand that has a post-byte, in the order of the table's cycle counts. */
export const EXTERNAL_MODES: ReadonlyMap<string, readonly number[]> = new Map([
  ['[r3]', [PLAIN, INCREMENT, DECREMENT, PLUS, MINUS]],
  ['[r3++]', [INCREMENT, DECREMENT]],
  ['[r3±d]', [PLUS, MINUS]],
  ['[(m)]', [PLAIN, PLUS, MINUS]],
]);

export function hasDisplacement(mode: number): boolean {
  return mode >= PLUS;
}

/** How many bytes each kind of operand adds, apart from a post-byte and a displacement. */
export const OPERAND_BYTES: ReadonlyMap<string, number> = new Map([
  ['n8', 1],
  ['n16', 2],
  ['n24', 3],
  ['near', 2],
  ['far', 3],
  ['+d', 1],
  ['-d', 1],
  ['(m)', 1],
  ['[(m)]', 1],
  ['[addr]', 3],
]);
