// Signed 32-bit arithmetic, from which each dialect picks its operators and gives them its own precedence.
import type { BinaryOperator, UnaryOperator } from './expression';

const ARITHMETIC = {
  '+': (a, b) => (a + b) | 0,
  '-': (a, b) => (a - b) | 0,
  '*': Math.imul,
  '/': (a, b) => (b === 0 ? NaN : (a / b) | 0),
  '%': (a, b) => (b === 0 ? NaN : (a % b) | 0),
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
} satisfies Record<string, BinaryOperator['apply']>;

type Arithmetic = keyof typeof ARITHMETIC;

const test = (precedence: number, holds: (left: number, right: number) => boolean): BinaryOperator => ({
  precedence,
  apply: (left, right) => Number(holds(left, right)),
});

/** Every dialect has these. They bind more loosely than its own, so that `flags & 2 == 2` means what it seems to. */
export const TESTS: ReadonlyMap<string, BinaryOperator> = new Map([
  ['||', test(0.25, (a, b) => a !== 0 || b !== 0)],
  ['&&', test(0.5, (a, b) => a !== 0 && b !== 0)],
  ['==', test(1, (a, b) => a === b)],
  ['!=', test(1, (a, b) => a !== b)],
  ['<', test(1, (a, b) => a < b)],
  ['<=', test(1, (a, b) => a <= b)],
  ['>', test(1, (a, b) => a > b)],
  ['>=', test(1, (a, b) => a >= b)],
]);

/** The precedence of the loosest operator that is not a test. */
export const FIRST_LEVEL = 2;

/** `levels` go from loosest to tightest. `aliases` are other spellings, such as `{ mod: '%' }`. */
export function binaryOperators(
  levels: readonly (readonly Arithmetic[])[],
  aliases: Readonly<Record<string, Arithmetic>> = {},
): Map<string, BinaryOperator> {
  const operators = new Map(TESTS);
  levels.forEach((symbols, level) => {
    for (const symbol of symbols) operators.set(symbol, { precedence: FIRST_LEVEL + level, apply: ARITHMETIC[symbol] });
  });
  for (const [alias, symbol] of Object.entries(aliases)) {
    const operator = operators.get(symbol);
    if (operator) operators.set(alias, operator);
  }
  return operators;
}

export const C_PRECEDENCE = [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '%']] as const;

export const negate: UnaryOperator = (value) => -value | 0;
export const identity: UnaryOperator = (value) => value;
export const complement: UnaryOperator = (value) => ~value;
export const logicalNot: UnaryOperator = (value) => Number(value === 0);
export const lowByte: UnaryOperator = (value) => value & 0xff;
export const highByte: UnaryOperator = (value) => (value >> 8) & 0xff;
