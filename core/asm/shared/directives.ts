// The directives that every dialect has.
import type { Assembly } from '../assembly';
import type { DialectTraits, DirectiveHelp } from '../dialect';
import { quoted } from '../literals';
import { fail, textOf, type Scanner } from '../scanner';
import type { Token } from '../source';
import type { Anchors } from './anchors';
import type { Repeats } from './repeats';
import type { Types } from './types';

interface Parts {
  readonly assembly: Assembly;
  readonly anchors: Anchors;
  readonly types: Types;
  readonly repeats: Repeats;
}

export interface SharedDirective extends DirectiveHelp {
  /** It is read in skipped text too. */
  readonly nests?: true;
  /** Its first operand is a new name. */
  readonly declares?: true;
  /** For one that takes no operands and goes on with a block: whether its own kind of block is open. */
  readonly continues?: (parts: Parts) => boolean;
  read(parts: Parts, scanner: Scanner, word: Token): void;
}

const isInIf = ({ assembly }: Parts): boolean => assembly.conditions.opening?.text.toLowerCase() === '.if';

function holds(assembly: Assembly, scanner: Scanner): boolean {
  const condition = assembly.condition(scanner);
  if (scanner.peek() === '=')
    fail({ ...condition, start: scanner.at, end: scanner.at + 1 }, "'=' does not compare; use '=='");
  scanner.expectEnd();
  return assembly.valueNow(condition) !== 0;
}

const branches = (dot: string): SharedDirective[] => [
  {
    name: `${dot}else`,
    usage: '',
    summary: 'Starts the branch that is assembled if none above was.',
    nests: true,
    continues: isInIf,
    read({ assembly }, scanner, word) {
      assembly.conditions.otherwise(word);
      scanner.expectEnd();
    },
  },
  {
    name: `${dot}endif`,
    usage: '',
    summary: 'Closes a conditional.',
    nests: true,
    continues: isInIf,
    read({ assembly }, scanner, word) {
      assembly.conditions.close(word);
      scanner.expectEnd();
    },
  },
];

export const SHARED_DIRECTIVES: readonly SharedDirective[] = [
  {
    name: '.if',
    usage: 'condition',
    summary: 'Assembles the lines up to .elif, .else or .endif if the condition is not 0.',
    nests: true,
    read: ({ assembly }, scanner, word) => assembly.conditions.open(word, () => holds(assembly, scanner)),
  },
  {
    name: '.elif',
    usage: 'condition',
    summary: 'Starts a branch that is assembled if none above was, and the condition is not 0.',
    nests: true,
    read: ({ assembly }, scanner, word) => assembly.conditions.otherwise(word, () => holds(assembly, scanner)),
  },
  ...branches('.'),
  ...branches(''),
  {
    name: '.rept',
    usage: 'count[, name]',
    summary: 'Repeats the lines up to .endr. In them, the name counts from 0.',
    read: ({ repeats }, scanner, word) => repeats.read(scanner, word),
  },
  {
    name: '.endr',
    usage: '',
    summary: 'Ends the lines that .rept repeats.',
    // The one that ends a `.rept` is taken with its lines.
    continues: () => false,
    read: (_parts, _scanner, word) => fail(word, `'${word.text}' has no '.rept' to close`),
  },
  {
    name: '.assert',
    usage: 'condition[, "message"]',
    summary: 'Fails the build if the condition is 0. It may use names that are defined further on.',
    read: ({ assembly }, scanner) => readAssert(assembly, scanner),
  },
  {
    name: '.anchor',
    usage: 'address',
    summary: 'Warns if an edit has moved this place from that address, at which a bare number may point.',
    read: ({ anchors }, scanner) => anchors.read(scanner),
  },
  {
    name: '.align',
    usage: 'boundary[, fill]',
    summary: 'Fills up to the next multiple of a number: with zeros, unless a value is given.',
    read: ({ assembly }, scanner, word) => readAlign(assembly, scanner, word),
  },
  {
    name: '.enum',
    usage: 'Type NAME, NAME = value, ...',
    summary: 'Defines constants that count from 0, and a type whose variables the debugger shows by those names.',
    declares: true,
    read: ({ types }, scanner) => types.readEnum(scanner),
  },
  {
    name: '.struct',
    usage: 'Type',
    summary: 'Defines a type whose fields are the .var lines up to .ends.',
    declares: true,
    read: ({ types }, scanner, word) => types.openStruct(scanner, word),
  },
  {
    name: '.ends',
    usage: '',
    summary: 'Ends a struct.',
    continues: ({ types }) => types.isInStruct,
    read: ({ types }, _scanner, word) => types.closeStruct(word),
  },
  {
    name: '.var',
    usage: 'name [type[count]]',
    summary: 'Declares a variable, and finds free RAM for it. In a struct, declares a field.',
    declares: true,
    read: ({ types }, scanner) => types.readVariable(scanner),
  },
];

/** All that a source in the dialect can use. The shared ones come first. */
export function directivesOf({ directives }: DialectTraits): DirectiveHelp[] {
  return [...SHARED_DIRECTIVES, ...directives];
}

export function readAssert(assembly: Assembly, scanner: Scanner): void {
  const condition = assembly.condition(scanner);
  const message = scanner.accept(',')
    ? (quoted(scanner, `"'`, 'none') ?? scanner.expected('a message in quotes'))
    : undefined;
  assembly.checks.push(() => {
    if (assembly.value(condition) !== 0) return;
    // In the library it is the program that is at fault.
    const at = message ? assembly.library.caller(condition) : condition;
    fail(at, `the assertion '${textOf(condition)}' has failed${message ? `: ${message.text}` : ''}`);
  });
}

export function readAlign(assembly: Assembly, scanner: Scanner, word: Token): void {
  const operand = assembly.expression(scanner);
  const fill = scanner.accept(',') ? assembly.expression(scanner) : undefined;
  const boundary = assembly.valueNow(operand, 1);
  if (boundary < 1) fail(operand, `this must be at least 1, and it is ${boundary}`);
  const count = (boundary - (assembly.address % boundary)) % boundary;
  if (assembly.section.kind.variables) return assembly.org(word, assembly.address + count);
  assembly.emit(word, 'data', count, () =>
    new Uint8Array(count).fill(fill ? assembly.ranged(fill, -0x80, 0xff, 'a byte') : 0),
  );
}
