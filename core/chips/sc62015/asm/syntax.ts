// XASM's names, numbers, strings and operators.
import type { Syntax } from '../../../asm/expression';
import { DOLLAR_HEX, numberValue, quoted, SUFFIX_BINARY, SUFFIX_HEX, type Notation } from '../../../asm/literals';
import { binaryOperators, identity, logicalNot, negate } from '../../../asm/operators';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import type { Host } from '../../../machine/host';
import { byteOf } from '../notation';
import { MEMORY_SIZE } from '../spaces';

export const WORD = /[a-z_]\w*/iy;

/** A name, after any path: `!` for the top level, `..!` for the parent, `block!` for a child. */
const PATH_AND_NAME = /(?:\.*!)?[a-z_]\w*(?:![a-z_]\w*)*/iy;
const NUMBER = /[\d$]\w*/y;
const NOTATIONS: readonly Notation[] = [[/^(\d+)d?$/i, 10], DOLLAR_HEX, SUFFIX_HEX, SUFFIX_BINARY, [/^([0-7]+)o$/i, 8]];

export const XASM_SYNTAX: Syntax = {
  name: PATH_AND_NAME,
  path: /^.*!/,
  literal(scanner) {
    const number = scanner.match(NUMBER);
    if (number) return numberValue(number, NOTATIONS, number.text.replaceAll('_', ''));
    const string = quotedString(scanner);
    return string && characterValue(string);
  },
  unary: new Map([
    ['-', negate],
    ['+', identity],
    ['!', logicalNot],
  ]),
  binary: binaryOperators([['|'], ['&'], ['%'], ['+', '-'], ['*', '/']]),
  // `!name` is a path.
  ownOperator: /(?=![a-z_])/iy,
  here: '*',
};

export function quotedString(scanner: Scanner): Token | undefined {
  return quoted(scanner, "'", 'doubling');
}

/** In an expression, a string stands for its last character. */
function characterValue(string: Token): number {
  const last = string.text.at(-1) ?? '\0';
  return byteOf(last) ?? fail(string, `'${last}' does not fit in one byte`);
}

/** In Shift-JIS, the machine's own encoding, however the source was saved. An empty string is one zero. */
export function bytesOfString(string: Token, host: Host): number[] {
  const lastPlain = string.line.file.encoding === 'shift-jis' ? 0x7f : 0xff;
  const bytes: number[] = [];
  for (const character of string.text.replaceAll("''", "'")) {
    const code = character.charCodeAt(0);
    const encoded = code <= lastPlain ? [code] : host.encode(character, 'shift-jis');
    if (code > lastPlain && encoded[0] === 0x3f) fail(string, `Shift-JIS has no '${character}'`);
    bytes.push(...encoded);
  }
  return bytes.length > 0 ? bytes : [0];
}

/** XASM's numbers have 20 bits, which shows when a negative one fills three bytes. */
export function unsigned(value: number): number {
  return value < 0 ? value & (MEMORY_SIZE - 1) : value;
}
