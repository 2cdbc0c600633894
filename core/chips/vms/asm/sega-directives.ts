// The directives of Sega's assembler, other than its macros and jumps.
import { DECIMAL } from '../../../asm/literals';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { FLASH, ROM } from '../spaces';
import { byteItem, bytes } from './data';
import { segaValue } from './encoder';
import type { Directive, StatementReader } from './rules';
import { BARE_NUMBERS, segaSyntax } from './sega-values';
import { readString } from './syntax';

const WORLD = /(?:external_data|external|internal)\b/iy;

/** These change the meaning of no other text, so every dialect has them. */
export const SEGMENT_DIRECTIVES: readonly Directive[] = [
  {
    name: 'chip',
    usage: 'LC868700',
    summary: 'Names the target chip.',
    read: (_, scanner) => void (scanner.match(/lc86\w*/iy) ?? scanner.expected('an LC86 chip, such as LC868700')),
  },
  {
    name: 'world',
    usage: 'external | internal | external_data',
    summary: 'Says whether the code that follows is for flash (external), for ROM (internal) or for flash bank 1.',
    read({ linker }, scanner) {
      const word = scanner.match(WORLD) ?? scanner.expected("'external', 'internal' or 'external_data'");
      const world = word.text.toLowerCase();
      linker.segments.selectWorld(word, world === 'internal' ? ROM : FLASH, Number(world === 'external_data'));
    },
  },
  {
    name: 'cseg',
    usage: 'inblock | free',
    summary: 'Opens a segment of code. Unless it is free, it moves up rather than straddle a 4 KB page.',
    read({ assembly, linker }, scanner, word) {
      const isFree = scanner.match(/(?:inblock|free)\b/iy)?.text.toLowerCase() === 'free';
      linker.segments.openCode(word, !isFree && assembly.job.dialect.hasLinker === true);
    },
  },
  {
    name: 'dseg',
    usage: '',
    summary: 'Opens a segment of RAM variables.',
    read: ({ linker }) => linker.segments.openData(),
  },
  { name: 'public', usage: 'name, ...', summary: 'Exports names to the other files.', read: declare('exports') },
  {
    name: 'extern',
    usage: 'name, dseg:name, ...',
    summary: 'Imports names from other files.',
    read: declare('imports'),
  },
  {
    name: 'other_side_symbol',
    usage: 'name, ...',
    summary: 'Imports names from the other world.',
    read: declare('imports'),
  },
];

export const SEGA_DIRECTIVES: readonly Directive[] = [
  { name: 'db', usage: 'value, ...', summary: 'Lays down bytes. An empty item is 0.', read: items(1, byteItem) },
  {
    name: 'dw',
    usage: 'value, ...',
    summary: 'Lays down 16-bit values, high byte first. An empty item is 0.',
    read: items(2, word),
  },
  {
    name: 'dc',
    usage: '"text"',
    summary: 'Lays down a string, with nothing after it.',
    read: bytes,
  },
  {
    name: 'ds',
    usage: 'size',
    summary: 'Reserves bytes. In dseg, the name in front of it becomes a variable.',
    read: (reader, scanner, at) => reader.linker.segments.reserve(at, reader.number(scanner)),
  },
  {
    name: 'org',
    usage: 'offset',
    summary: "Sets the address: from the segment's start if files are linked, and else from 0.",
    read({ assembly, expression, linker: { segments } }, scanner) {
      const operand = expression(scanner);
      segments.org(operand, assembly.valueNow(operand, segments.offset));
    },
  },
  {
    name: 'bank',
    usage: 'number',
    summary: 'In dseg, goes on with another bank of RAM. Each is handed out from 0.',
    read(reader, scanner, at) {
      if (!reader.assembly.section.kind.variables) fail(at, `'${at.text}' belongs in a dseg`);
      reader.linker.segments.selectBank(reader.number(scanner));
    },
  },
  { name: 'radix', usage: '2 | 8 | 10 | 16', summary: 'Sets the base of bare numbers.', read: radix },
  {
    name: 'end',
    usage: '',
    summary: 'Ends the file, and any that includes it.',
    read: ({ assembly }, _scanner, at) => assembly.end(at, 'all'),
  },
  {
    name: '.printx',
    usage: '"text"',
    summary: 'Shows a text while building, as a warning.',
    read: ({ assembly }, scanner, at) =>
      assembly.report.warn(at, (readString(scanner) ?? scanner.expected('a text in quotes')).text),
  },
  ...['title text', 'comment text', 'width columns', 'page', '.list', '.xlist', '.macro', '.xmacro', '.if', '.xif'].map(
    listingControl,
  ),
];

function declare(direction: 'imports' | 'exports'): Directive['read'] {
  return ({ linker, rules }, scanner) =>
    void scanner.list(() => {
      scanner.match(/[cd]seg\s*:/iy);
      linker.declare(direction, scanner.match(rules.syntax.name) ?? scanner.expected('a name'));
    });
}

function items(size: number, item: (reader: StatementReader, scanner: Scanner) => void): Directive['read'] {
  return (reader, scanner, at) => {
    do {
      if (scanner.isAtEnd || scanner.peek() === ',') reader.assembly.emitBytes(at, new Uint8Array(size));
      else item(reader, scanner);
    } while (scanner.accept(','));
  };
}

function word({ assembly, expression }: StatementReader, scanner: Scanner): void {
  const value = expression(scanner);
  assembly.emit(value, 'data', 2, () => [segaValue(assembly, value, 2) >> 8, assembly.value(value)]);
}

/** Its own operand is decimal, and so are the library's numbers. */
function radix(reader: StatementReader, scanner: Scanner, at: Token): void {
  const { assembly } = reader;
  assembly.syntax = reader.rules.syntax;
  const base = reader.number(scanner, 10);
  const bare = BARE_NUMBERS.get(base) ?? fail(at, `a radix is 2, 8, 10 or 16, and this is ${base}`);
  assembly.syntax = segaSyntax((next) => (assembly.library.partOf(next.since(next.start)) ? DECIMAL : bare));
}

function listingControl(form: string): Directive {
  const [name, usage = ''] = form.split(' ');
  return {
    name,
    usage,
    summary: "Is for the listing of Sega's assembler, and has no effect.",
    read(_, scanner) {
      // `.macro` with a name is some other assembler's, and must not pass for it.
      if (!name.startsWith('.')) scanner.at = scanner.text.length;
    },
  };
}
