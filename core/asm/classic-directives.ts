// The directives that every chip with the classic dialect has.
import type { Space } from '../machine/description';
import { hex } from '../machine/format';
import type { Assembly } from './assembly';
import { NAME } from './classic-syntax';
import type { DirectiveHelp } from './dialect';
import { quoted } from './literals';
import { fail, type Scanner } from './scanner';
import type { Token } from './source';

export interface Statement<Encoder = unknown> {
  readonly assembly: Assembly;
  /** Just after the operation. */
  readonly scanner: Scanner;
  readonly operation: Token;
  readonly label: Token | undefined;
  /** What the chip's `start` made for this pass. */
  readonly encoder: Encoder;
}

export interface Directive<Encoder = unknown> extends DirectiveHelp {
  /** Its label is the name that it defines, and needs no colon in any column. */
  readonly namesLabel?: true;
  /** It moves the address, and then calls `placeLabel`. */
  readonly placesLabel?: true;
  /** It is read in skipped text too. */
  readonly nests?: true;
  read(statement: Statement<Encoder>): void;
}

const END_OF_MACRO = /(?:[\w.]+:?\s+|[\w.]+:)?endm\b/iy;

export function commonDirectives(spaces: readonly Space[]): Directive[] {
  return [...SYMBOLS, ...layoutDirectives(spaces), ...dataDirectives(spaces), ...SOURCE, ...CONDITIONALS];
}

export function placeLabel({ assembly, label }: Statement): void {
  if (label) assembly.label(label);
}

/** Moves on to a multiple of `boundary`. */
export function alignTo({ assembly, operation }: Statement, boundary: number): void {
  assembly.org(operation, Math.ceil(assembly.address / boundary) * boundary);
}

/** An operand that the layout depends on. */
export function layoutValue({ assembly, scanner }: Statement, fallback = 0): number {
  return assembly.valueNow(assembly.expression(scanner), fallback);
}

export function fileName(scanner: Scanner): Token {
  return quoted(scanner, `"'`, 'none') ?? scanner.expected('a file name in quotes');
}

/** `db` under any name. */
export function byteDirective(name: string, spaces: readonly Space[]): Directive {
  return {
    name,
    usage: 'value, "text", ...',
    summary: 'Lays down one cell for each value or character.',
    read({ assembly, scanner, operation }) {
      const { cellBits, title } = spaces[assembly.section.kind.space];
      const top = (1 << cellBits) - 1;
      if (scanner.isAtEnd) scanner.expected('a value');
      scanner.list(() => {
        const text = quoted(scanner, '"', 'none');
        if (text) {
          const codes = Array.from(text.text, (character) => character.charCodeAt(0));
          if (codes.some((code) => code > top)) fail(text, `this text has a character that does not fit in ${title}`);
          return assembly.emitBytes(operation, codes);
        }
        const value = assembly.expression(scanner);
        const least = cellBits === 8 ? -0x80 : 0;
        assembly.emit(value, 'data', 1, () => [assembly.ranged(value, least, top, `a cell of ${title}`)]);
      });
    },
  };
}

function nameOf({ label, operation }: Statement): Token {
  return label ?? fail(operation, `'${operation.text}' needs a name before it`);
}

const SYMBOLS: readonly Directive[] = [
  {
    name: 'equ',
    usage: 'value',
    summary: 'Makes the name before it a constant.',
    namesLabel: true,
    read: (it) => it.assembly.constant(nameOf(it), it.assembly.expression(it.scanner)),
  },
  {
    name: '=',
    usage: 'value',
    summary: 'Gives the name before it a value, which a later = may change.',
    namesLabel: true,
    read: (it) => it.assembly.constant(nameOf(it), it.assembly.expression(it.scanner), true),
  },
];

function layoutDirectives(spaces: readonly Space[]): Directive[] {
  return [
    {
      name: 'org',
      usage: 'address',
      summary: 'Sets the address of what follows.',
      placesLabel: true,
      read(it) {
        it.assembly.org(it.operation, layoutValue(it, it.assembly.address));
        placeLabel(it);
      },
    },
    {
      name: 'align',
      usage: 'boundary',
      summary: 'Moves on to the next multiple of a number.',
      placesLabel: true,
      read(it) {
        const boundary = layoutValue(it, 1);
        if (boundary < 1) fail(it.operation, `a boundary must be at least 1, and this is ${boundary}`);
        alignTo(it, boundary);
        placeLabel(it);
      },
    },
    {
      name: 'ds',
      usage: 'count',
      summary: 'Reserves cells. In the ram section, the label before it is a variable.',
      read: (it) => it.assembly.reserve(it.operation, layoutValue(it)),
    },
    {
      name: 'section',
      usage: spaces.map(({ name }) => name).join(' | '),
      summary: 'Chooses the memory that the following lines go in. Each keeps its own address.',
      read({ assembly, scanner }) {
        const known = assembly.job.language.sections.map(({ space }) => spaces[space].name);
        const name = scanner.match(NAME) ?? scanner.expected(`one of ${known.join(', ')}`);
        const key = name.text.toLowerCase();
        if (!known.includes(key)) fail(name, `there is no section '${name.text}'; use one of ${known.join(', ')}`);
        assembly.select(spaces.findIndex((space) => space.name === key));
      },
    },
  ];
}

function dataDirectives(spaces: readonly Space[]): Directive[] {
  return [
    byteDirective('db', spaces),
    {
      name: 'incbin',
      usage: '"file"',
      summary: 'Lays down one cell for each byte of a file.',
      read({ assembly, scanner }) {
        const name = fileName(scanner);
        const bytes = assembly.files.converted(name, 'bytes', (content) => content);
        const { cellBits, title } = spaces[assembly.section.kind.space];
        const wide = cellBits < 8 ? bytes.find((byte) => byte >> cellBits !== 0) : undefined;
        if (wide) fail(name, `this file holds ${hex(wide)}h, and a cell of ${title} has only ${cellBits} bits`);
        assembly.emitBytes(name, bytes);
      },
    },
  ];
}

const SOURCE: readonly Directive[] = [
  {
    name: 'include',
    usage: '"file"',
    summary: 'Reads another source file here.',
    read: ({ assembly, scanner }) => assembly.files.include(fileName(scanner)),
  },
  {
    name: 'macro',
    usage: 'parameter, ...',
    summary: 'Makes the name before it stand for the lines up to endm.',
    namesLabel: true,
    read(it) {
      const { assembly, scanner } = it;
      const parameters = scanner.list(() => (scanner.match(NAME) ?? scanner.expected("a parameter's name")).text);
      assembly.defineMacro(nameOf(it), parameters, 'endm', (line) => {
        const end = line.match(END_OF_MACRO);
        if (end && end.text.length > 'endm'.length) assembly.report.add('error', end, "'endm' needs a line to itself");
        return end !== undefined;
      });
    },
  },
  {
    name: 'endm',
    usage: '',
    summary: 'Ends a macro.',
    read: ({ operation }) => fail(operation, `'${operation.text}' has no macro to close`),
  },
  {
    name: 'error',
    usage: '"message"',
    summary: 'Fails the build with a message.',
    read: ({ scanner, operation }) =>
      fail(operation, (quoted(scanner, '"', 'none') ?? scanner.expected('a message in quotes')).text),
  },
  {
    name: 'end',
    usage: '',
    summary: 'Ignores the rest of this file.',
    read: ({ assembly, operation }) => assembly.end(operation, 'file'),
  },
];

function conditional(name: string, usage: string, summary: string, test: (it: Statement) => boolean): Directive {
  return { name, usage, summary, nests: true, read: (it) => it.assembly.conditions.open(it.operation, () => test(it)) };
}

function isDefined({ assembly, scanner }: Statement): boolean {
  return assembly.isDefined((scanner.match(NAME) ?? scanner.expected('a name')).text);
}

const CONDITIONALS: readonly Directive[] = [
  conditional('if', 'value', 'Assembles what follows if the value is not 0.', (it) => layoutValue(it) !== 0),
  conditional('ifdef', 'name', 'Assembles what follows if the name is defined above.', isDefined),
  conditional('ifndef', 'name', 'Assembles what follows unless the name is defined above.', (it) => !isDefined(it)),
  {
    name: 'else',
    usage: '',
    summary: 'Starts the other branch of a conditional.',
    nests: true,
    read: ({ assembly, operation }) => assembly.conditions.otherwise(operation),
  },
  {
    name: 'endif',
    usage: '',
    summary: 'Ends a conditional.',
    nests: true,
    read: ({ assembly, operation }) => assembly.conditions.close(operation),
  },
];
