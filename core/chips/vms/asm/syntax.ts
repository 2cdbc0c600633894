// Names, numbers, strings and operators. Each dialect accepts the others' spellings where they do not conflict.
import type { BinaryOperator, Syntax, UnaryOperator } from '../../../asm/expression';
import {
  C_BINARY,
  C_HEX,
  DECIMAL,
  DOLLAR_HEX,
  numberValue,
  PERCENT_BINARY,
  quoted,
  SUFFIX_BINARY,
  SUFFIX_HEX,
  type Notation,
} from '../../../asm/literals';
import { complement, highByte, identity, logicalNot, lowByte, negate } from '../../../asm/operators';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';

export const NAME = /[a-z_.][\w.$]*/iy;
export const SEGA_NAME = /[a-z_.@][\w.$?@]*/iy;
/** Most numbers are short decimal or `$` hex, which every dialect reads alike and which need no checks. */
const PLAIN_NUMBER = /(?:\$[\da-f]{1,7}|[1-9]\d{0,8}|0)(?![\w'])/iy;
const NUMBER = /[\d$%]\w*(?:'\w+)*/y;

export const NOTATIONS: readonly Notation[] = [
  DOLLAR_HEX,
  DECIMAL,
  PERCENT_BINARY,
  C_HEX,
  SUFFIX_HEX,
  SUFFIX_BINARY,
  C_BINARY,
  [/^0o([0-7]+)$/i, 8],
];

export const UNARY: ReadonlyMap<string, UnaryOperator> = new Map([
  ['-', negate],
  ['+', identity],
  ['~', complement],
  ['!', logicalNot],
  ['<', lowByte],
  ['>', highByte],
  ['low', lowByte],
  ['high', highByte],
]);

/** A string as runs of text and, from escapes, single bytes. */
export type Unescape = (written: string) => (string | number)[];

const C_ESCAPES: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** `escape` matches what may follow a backslash. Any other character there stands for itself. */
export function unescaper(escape: RegExp): Unescape {
  const part = new RegExp(String.raw`\\(${escape.source})|\\?([^][^\\]*)`, 'g');
  return (written) =>
    Array.from(written.matchAll(part), ([, code, text]) => {
      if (code === undefined) return text;
      return C_ESCAPES[code] ?? (code.startsWith('x') ? parseInt(code.slice(1), 16) : parseInt(code, 8));
    });
}

export function readString(scanner: Scanner): Token | undefined {
  return quoted(scanner, `"'`, 'backslash');
}

export function syntaxOf(
  notations: readonly Notation[],
  unary: ReadonlyMap<string, UnaryOperator>,
  binary: ReadonlyMap<string, BinaryOperator>,
  unescape: Unescape,
): Syntax {
  const literal = (scanner: Scanner): number | undefined => {
    if (scanner.peek() >= 'A') return undefined;
    const plain = scanner.lookAhead(PLAIN_NUMBER);
    if (plain !== undefined) {
      scanner.at += plain.length;
      return plain[0] === '$' ? parseInt(plain.slice(1), 16) : Number(plain);
    }
    const word = scanner.match(NUMBER);
    if (word) return numberValue(word, notations, word.text.includes("'") ? word.text.replaceAll("'", '') : word.text);
    const string = readString(scanner);
    return string && characterValue(string, unescape);
  };
  return { name: NAME, literal, unary, binary, binaryPrefix: '%', here: '*' };
}

function characterValue(string: Token, unescape: Unescape): number {
  const [only, ...rest] = unescape(string.text);
  if (rest.length === 0 && typeof only === 'number') return only;
  if (rest.length === 0 && typeof only === 'string' && only.length === 1) return only.charCodeAt(0);
  fail(string, 'a string used as a value must be one character long');
}
