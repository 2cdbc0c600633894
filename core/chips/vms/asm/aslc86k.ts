// The assembler that older homebrew uses, and the directives that came from it.
import { rawArguments } from '../../../asm/literals';
import { binaryOperators, C_PRECEDENCE } from '../../../asm/operators';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { readPath } from './includes';
import { conditional as conditionalUpTo, type Directive, type Rules, type StatementReader, type Test } from './rules';
import { NAME, NOTATIONS, syntaxOf, UNARY, unescaper, type Unescape } from './syntax';

const withEscapes = unescaper(/[abtnvfr]|x[\da-fA-F]{1,2}|[0-7]{1,3}/);

/** As in C, a zero ends the string. */
const unescape: Unescape = (written) => {
  const parts = withEscapes(written);
  return parts.includes(0) ? parts.slice(0, parts.indexOf(0)) : parts;
};

export const ASLC86K: Rules = {
  name: 'aslc86k',
  syntax: syntaxOf(
    [[/^0([0-7]+)$/, 8], ...NOTATIONS],
    new Map([...UNARY, ['>', (value) => value >> 8]]),
    binaryOperators(C_PRECEDENCE, { '!': '|' }),
    withEscapes,
  ),
  unescape,
  predefined: [{ name: '__TAZ__', value: 1, summary: 'Defined under aslc86k' }],
  hasUtf8Strings: false,
  labelsColumnOne: true,
  definitionsEndScope: true,
  ignoresBackwardOrg: true,
  cnop: (address, offset, modulus) => Math.ceil((address - offset) / modulus) * modulus + offset,
};

export const ASLC86K_DIRECTIVES: readonly Directive[] = [
  conditional('ifd', 'name', 'the name is defined by now', isDefined),
  conditional('ifnd', 'name', 'the name is not defined by now', (reader, scanner) => !isDefined(reader, scanner)),
  conditional('ifc', '"a", "b"', 'the strings are the same', (_, scanner, word) => areSame(scanner, word)),
  conditional('ifnc', '"a", "b"', 'the strings differ', (_, scanner, word) => !areSame(scanner, word)),
  comparison('ifeq', '=', (a, b) => a === b),
  comparison('ifne', '≠', (a, b) => a !== b),
  comparison('iflt', '<', (a, b) => a < b),
  comparison('ifle', '≤', (a, b) => a <= b),
  comparison('ifgt', '>', (a, b) => a > b),
  comparison('ifge', '≥', (a, b) => a >= b),
  {
    name: 'endc',
    usage: '',
    summary: 'Closes a conditional.',
    nests: true,
    read: ({ assembly }, _scanner, word) => assembly.conditions.close(word),
  },
  {
    name: 'set',
    usage: 'value',
    summary: 'After a name, defines a constant that can be set again.',
    takesName: true,
    read: (reader, scanner, _word, name) => reader.constant(name, scanner, true),
  },
  {
    name: '.incdir',
    usage: '"folder"',
    summary: 'Adds a folder to search for included files.',
    read: ({ assembly }, scanner) => assembly.files.addFolder(readPath(scanner)),
  },
  { name: 'section', usage: 'name, kind', summary: 'Has no effect.', read: (_, scanner) => void rawArguments(scanner) },
  {
    name: 'end',
    usage: '',
    summary: 'Ends the file.',
    read: ({ assembly }, _scanner, word) => assembly.end(word, 'file'),
  },
];

function conditional(name: string, usage: string, condition: string, test: Test): Directive {
  return conditionalUpTo(name, usage, `endc if ${condition}`, test);
}

function comparison(name: string, relation: string, holds: (a: number, b: number) => boolean): Directive {
  return conditional(name, 'a, b', `a ${relation} b; b may be left out for 0`, (reader, scanner) =>
    holds(reader.number(scanner), scanner.accept(',') ? reader.number(scanner) : 0),
  );
}

function isDefined({ assembly }: StatementReader, scanner: Scanner): boolean {
  const name = scanner.match(NAME) ?? scanner.expected('a name');
  assembly.refer(name);
  return assembly.isDefined(name.text);
}

function areSame(scanner: Scanner, word: Token): boolean {
  const strings = rawArguments(scanner).map(({ text }) => text.replace(/^(["'])(.*)\1$/, '$2'));
  if (strings.length !== 2) fail(word, `'${word.text}' takes two strings`);
  return strings[0] === strings[1];
}
