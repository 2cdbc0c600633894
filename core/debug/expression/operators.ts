import { InputError } from '../../machine/errors';

function divisor(value: number): number {
  if (value === 0) throw new InputError('division by zero');
  return value;
}

export const UNARY: Record<string, (value: number) => number> = {
  '-': (value) => 0 - value,
  '+': (value) => value,
  '#': (value) => value,
  '~': (value) => ~value,
  '!': (value) => Number(value === 0),
  '<': (value) => value & 0xff,
  '>': (value) => (value >> 8) & 0xff,
};

/** Past 53 bits a product would lose digits, and at last become infinite. */
const wrapped = (value: number): number => (Number.isSafeInteger(value) ? value + 0 : value | 0);

/** JavaScript's bit operators take bit 31 for a sign, but a `u32` has none. */
const signedIf = (isSigned: boolean, bits: number): number => (isSigned ? bits : bits >>> 0);

export const BINARY: Record<string, (left: number, right: number) => number> = {
  '*': (a, b) => wrapped(a * b),
  '/': (a, b) => Math.trunc(a / divisor(b)) + 0,
  '%': (a, b) => (a % divisor(b)) + 0,
  '+': (a, b) => wrapped(a + b),
  '-': (a, b) => wrapped(a - b),
  '<<': (a, b) => signedIf(a < 0, a << b),
  '>>': (a, b) => (a < 0 ? a >> b : a >>> b),
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '&': (a, b) => signedIf(a < 0 && b < 0, a & b),
  '^': (a, b) => signedIf(a < 0 !== b < 0, a ^ b),
  '|': (a, b) => signedIf(a < 0 || b < 0, a | b),
};
