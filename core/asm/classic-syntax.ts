// Names, numbers and operators of the classic dialect.
import type { BinaryOperator, Syntax } from './expression';
import {
  C_HEX,
  DECIMAL,
  DOLLAR_HEX,
  numberValue,
  PERCENT_BINARY,
  quoted,
  SUFFIX_BINARY,
  SUFFIX_HEX,
  type Notation,
} from './literals';
import { binaryOperators, C_PRECEDENCE, complement, highByte, identity, lowByte, negate } from './operators';
import { fail, type Scanner } from './scanner';

/** `name`, `.local`, or `name.local` from outside its scope. */
export const NAME = /\.?[a-z_]\w*(?:\.[a-z_]\w*)?/iy;

const NUMBER = /\d\w*|\$\w+|%[01]\w*/y;
const C_BINARY: Notation = [/^0b([01]+)$/i, 2];
const NOTATIONS = [DECIMAL, SUFFIX_HEX, SUFFIX_BINARY, C_HEX, C_BINARY, DOLLAR_HEX, PERCENT_BINARY];

/** From loosest to tightest, and all looser than arithmetic, so that `flags & 2 == 2` means what it seems to. */
const TESTS: readonly Record<string, (left: number, right: number) => boolean>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  {
    '==': (a, b) => a === b,
    '!=': (a, b) => a !== b,
    '<': (a, b) => a < b,
    '<=': (a, b) => a <= b,
    '>': (a, b) => a > b,
    '>=': (a, b) => a >= b,
  },
];

function operators(): Map<string, BinaryOperator> {
  const all = binaryOperators([...TESTS.map(() => []), ...C_PRECEDENCE]);
  TESTS.forEach((tests, level) => {
    for (const [symbol, test] of Object.entries(tests)) {
      all.set(symbol, { precedence: level + 1, apply: (left, right) => Number(test(left, right)) });
    }
  });
  return all;
}

function literal(scanner: Scanner): number | undefined {
  const number = scanner.match(NUMBER);
  if (number) return numberValue(number, NOTATIONS, number.text.replaceAll('_', ''));
  const character = quoted(scanner, "'", 'none');
  if (character && character.text.length !== 1) fail(character, 'a character constant holds one character');
  return character?.text.charCodeAt(0);
}

export const CLASSIC_SYNTAX: Syntax = {
  name: NAME,
  literal,
  unary: new Map([
    ['-', negate],
    ['+', identity],
    ['~', complement],
    ['!', (value) => Number(value === 0)],
    ['low', lowByte],
    ['high', highByte],
  ]),
  binary: operators(),
  here: '$',
};
