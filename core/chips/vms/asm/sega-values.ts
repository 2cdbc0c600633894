// Numbers, strings and operators, as Sega's assembler spells them.
import type { BinaryOperator, Syntax } from '../../../asm/expression';
import { DECIMAL, numberValue, type Notation } from '../../../asm/literals';
import { binaryOperators, C_PRECEDENCE, complement, FIRST_LEVEL } from '../../../asm/operators';
import type { Scanner } from '../../../asm/scanner';
import { NOTATIONS, SEGA_NAME, syntaxOf, UNARY, unescaper } from './syntax';

export const unescape = unescaper(/[btnfr]|x[\da-fA-F]{1,2}|[0-7]{1,3}/);

const WITH_SUFFIX = /\d[\da-f]*\.[bodh](?![\w.])/iy;
const SUFFIXES: readonly Notation[] = [
  [/^([01]+)\.b$/i, 2],
  [/^([0-7]+)\.o$/i, 8],
  [/^(\d+)\.d$/i, 10],
  [/^([\da-f]+)\.h$/i, 16],
];
const NUMBER = /\d\w*(?!['\w])/y;

/** The digits of a bare number, by the radix in force. */
export const BARE_NUMBERS: ReadonlyMap<number, Notation> = new Map([
  [2, [/^([01]+)$/, 2]],
  [8, [/^([0-7]+)$/, 8]],
  [10, DECIMAL],
  [16, [/^([\da-f]+)$/i, 16]],
]);

const level = (precedence: number, operators: Record<string, BinaryOperator['apply']>): [string, BinaryOperator][] =>
  Object.entries(operators).map(([word, apply]) => [word, { precedence, apply }]);

const BINARY = new Map([
  ...binaryOperators(C_PRECEDENCE, { mod: '%', shl: '<<', shr: '>>' }),
  ...level(FIRST_LEVEL, { land: (a, b) => a & b, lor: (a, b) => a | b, lxor: (a, b) => a ^ b }),
  ...level(1, {
    eq: (a, b) => Number(a === b),
    ne: (a, b) => Number(a !== b),
    lt: (a, b) => Number(a < b),
    le: (a, b) => Number(a <= b),
    gt: (a, b) => Number(a > b),
    ge: (a, b) => Number(a >= b),
  }),
]);

const COMMON = syntaxOf(NOTATIONS, new Map([...UNARY, ['not', complement]]), BINARY, unescape);

/** `bare` says how to read the number that comes next, if it has no mark of a radix. */
export function segaSyntax(bare?: (scanner: Scanner) => Notation): Syntax {
  const literal = (scanner: Scanner): number | undefined => {
    const suffixed = scanner.match(WITH_SUFFIX);
    if (suffixed) return numberValue(suffixed, SUFFIXES);
    const notation = bare?.(scanner);
    const word = notation && scanner.match(NUMBER);
    if (!word) return COMMON.literal(scanner);
    return numberValue(word, [notation, ...NOTATIONS.filter((other) => other !== DECIMAL)]);
  };
  return { ...COMMON, name: SEGA_NAME, literal, wordsTakeSigns: true };
}
