// Names, numbers and operators of the classic dialect.
import type { Syntax } from './expression';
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
} from './literals';
import {
  binaryOperators,
  C_PRECEDENCE,
  complement,
  highByte,
  identity,
  logicalNot,
  lowByte,
  negate,
} from './operators';
import { fail, type Scanner } from './scanner';

/** `name`, `.local`, or `name.local` from outside its scope. */
export const NAME = /\.?[a-z_]\w*(?:\.[a-z_]\w*)?/iy;

const NUMBER = /\d\w*|\$\w+|%[01]\w*/y;
const NOTATIONS = [DECIMAL, SUFFIX_HEX, SUFFIX_BINARY, C_HEX, C_BINARY, DOLLAR_HEX, PERCENT_BINARY];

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
    ['!', logicalNot],
    ['low', lowByte],
    ['high', highByte],
  ]),
  binary: binaryOperators(C_PRECEDENCE),
  here: '$',
};
