// The assembler that current homebrew uses.
import { binaryOperators } from '../../../asm/operators';
import type { Rules } from './rules';
import { NOTATIONS, syntaxOf, UNARY, unescaper } from './syntax';

const unescape = unescaper(/[btnr0]/);
const binary = binaryOperators([
  ['|', '^', '&'],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
]);

export const WATERBEAR: Rules = {
  name: 'waterbear',
  syntax: syntaxOf(NOTATIONS, UNARY, binary, unescape),
  unescape,
  hasUtf8Strings: true,
  labelsColumnOne: false,
  definitionsEndScope: false,
  ignoresBackwardOrg: false,
  cnop: (address, offset, modulus) => Math.ceil(address / modulus) * modulus + offset,
};
