import { fail, type Scanner } from './scanner';
import type { Token } from './source';

/** A way to write a number: a pattern for the whole word, whose first group is the digits, and their radix. */
export type Notation = readonly [pattern: RegExp, radix: number];

export const DECIMAL: Notation = [/^(\d+)$/, 10];
export const DOLLAR_HEX: Notation = [/^\$([\da-f]+)$/i, 16];
export const C_HEX: Notation = [/^0x([\da-f]+)$/i, 16];
export const SUFFIX_HEX: Notation = [/^(\d[\da-f]*)h$/i, 16];
export const PERCENT_BINARY: Notation = [/^%([01]+)$/, 2];
export const C_BINARY: Notation = [/^0b([01]+)$/i, 2];
export const SUFFIX_BINARY: Notation = [/^([01]+)b$/i, 2];

/** The value of a word that must be a number, by the first notation that fits. `digits` has no separators. */
export function numberValue(word: Token, notations: readonly Notation[], digits = word.text): number {
  for (const [pattern, radix] of notations) {
    const match = pattern.exec(digits);
    if (!match) continue;
    const value = parseInt(match[1], radix);
    if (value > 0xffffffff) fail(word, `${word.text} does not fit in 32 bits`);
    return value | 0;
  }
  fail(word, `'${word.text}' is not a number`);
}

/** How a quote gets inside a string. */
export type Escaping = 'backslash' | 'doubling' | 'none';

/** Takes a string in one of `quotes`, if one comes next. The token is its inside, with escapes as written. */
export function quoted(scanner: Scanner, quotes: string, escaping: Escaping): Token | undefined {
  const quote = scanner.peek();
  if (quote === '' || !quotes.includes(quote)) return undefined;
  const { text, line, at: open } = scanner;
  for (let at = open + 1; at < text.length; at++) {
    if (escaping === 'backslash' && text[at] === '\\') at++;
    else if (escaping === 'doubling' && text[at] === quote && text[at + 1] === quote) at++;
    else if (text[at] === quote) {
      scanner.at = at + 1;
      return { line, start: open + 1, end: at, text: text.slice(open + 1, at) };
    }
  }
  fail({ line, start: open, end: text.length }, `this string has no closing ${quote}`);
}

/** The rest of the statement, split at commas outside quotes and brackets, and trimmed: a macro's arguments. */
export function rawArguments(scanner: Scanner): Token[] {
  return scanner.list(() => rawArgument(scanner));
}

export function rawArgument(scanner: Scanner): Token {
  const { text, start } = scanner;
  let depth = 0;
  let end = start;
  for (let next = scanner.peek(); next !== '' && (next !== ',' || depth > 0); next = scanner.peek()) {
    if (next === '(' || next === '[') depth++;
    if (next === ')' || next === ']') depth--;
    const isQuote = next === '"' || (next === "'" && !/\w/.test(text.charAt(scanner.at - 1)));
    end = scanner.at = Math.max(isQuote ? text.indexOf(next, scanner.at + 1) : -1, scanner.at) + 1;
  }
  scanner.at = end;
  return scanner.since(start);
}
