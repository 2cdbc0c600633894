// e500asm's names, numbers, strings and operators.
import type { BinaryOperator, Syntax } from '../../../asm/expression';
import { C_BINARY, C_HEX, DECIMAL, numberValue, quoted, SUFFIX_HEX, type Notation } from '../../../asm/literals';
import { C_PRECEDENCE, FIRST_LEVEL, highByte, identity, logicalNot, lowByte, TESTS } from '../../../asm/operators';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { byteOf } from '../notation';

export const NAME = /[a-z_.][\w.]*/iy;

const NUMBER = /\d\w*|[$&][\da-f]\w*/iy;
const NOTATIONS: readonly Notation[] = [DECIMAL, [/^[$&]([\da-f]+)$/i, 16], C_HEX, SUFFIX_HEX, C_BINARY];
const CHARACTER = /\\x[\da-f]{2}|\\.|./gisu;
const ESCAPES: Partial<Record<string, number>> = { n: 10, r: 13, t: 9, 0: 0, '\\': 0x5c, '"': 0x22, "'": 0x27 };

/** Undefined is a division by zero. */
const ARITHMETIC = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '<<': (a, b) => a << (b & 63n),
  '>>': (a, b) => a >> (b & 63n),
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
} satisfies Record<string, (a: bigint, b: bigint) => bigint | undefined>;

function in64Bits(symbol: keyof typeof ARITHMETIC): BinaryOperator['apply'] {
  return (left, right) => {
    const result = ARITHMETIC[symbol](BigInt(left), BigInt(right));
    return result === undefined ? NaN : Number(BigInt.asIntN(64, result));
  };
}

export const E500ASM_SYNTAX: Syntax = {
  name: NAME,
  literal(scanner: Scanner): number | undefined {
    const number = scanner.match(NUMBER);
    if (number) return numberValue(number, NOTATIONS) >>> 0;
    const character = quoted(scanner, "'", 'backslash');
    const bytes = character && bytesOfText(character);
    if (character && bytes?.length !== 1) fail(character, 'single quotes hold one character; a string is in "');
    return bytes?.[0];
  },
  unary: new Map([
    ['-', (value) => 0 - value],
    ['+', identity],
    ['#', identity],
    ['~', (value) => -1 - value],
    ['!', logicalNot],
    ['low', lowByte],
    ['high', highByte],
    ['bank', (value) => (value >> 16) & 0xf],
  ]),
  binary: new Map([
    ...TESTS,
    ...C_PRECEDENCE.flatMap((symbols, level) =>
      symbols.map((symbol): [string, BinaryOperator] => [
        symbol,
        { precedence: FIRST_LEVEL + level, apply: in64Bits(symbol) },
      ]),
    ),
  ]),
  // `x&&0F` masks with a hex number.
  ownOperator: /&(?=&[\da-f]+\b)/iy,
  binaryPrefix: '0b',
  hexPrefix: '&',
  here: '*$',
};

export function bytesOfText(text: Token): number[] {
  return (text.text.match(CHARACTER) ?? []).map((written) => {
    if (!written.startsWith('\\')) return byteOf(written) ?? fail(text, `'${written}' does not fit in one byte`);
    if (written.length === 4) return parseInt(written.slice(2), 16);
    return ESCAPES[written.slice(1)] ?? fail(text, `'${written}' is not an escape`);
  });
}
