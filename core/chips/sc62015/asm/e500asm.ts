// The dialect of e500asm, the cross-assembler of pc-e500_tools. Its instructions are XASM's under PRE_ON.
import type { Assembly } from '../../../asm/assembly';
import type { DirectiveHelp, Reader } from '../../../asm/dialect';
import type { Dialect } from '../../../asm/language';
import { quoted } from '../../../asm/literals';
import { fail, type Scanner } from '../../../asm/scanner';
import { readAlign, readAssert } from '../../../asm/shared/directives';
import type { Token } from '../../../asm/source';
import { littleEndian } from '../notation';
import type { Statement } from './directives';
import { bytesOfText, E500ASM_SYNTAX, NAME } from './e500asm-syntax';
import { encodeInstruction, fitted, isMnemonic } from './encoder';

interface Directive extends DirectiveHelp {
  /** It defines its label itself. */
  readonly ownsLabel?: true;
  read(reader: E500AsmReader, statement: Statement): void;
}

const EQUALS = /=|\.?equ(?![\w.])/iy;

const fileName = (scanner: Scanner): Token => quoted(scanner, '"', 'none') ?? scanner.expected('a file name in quotes');

const data = (names: string, size: number, unit: string): Directive[] =>
  names.split(' ').map((name) => ({
    name,
    usage: 'value, "text", ...',
    summary: `Lays down ${unit} for each value, and a byte for each character.`,
    read({ assembly }, { scanner }) {
      if (scanner.isAtEnd) scanner.expected('a value');
      // All are read first, since `$` is the address of the line.
      for (const item of scanner.list(() => quoted(scanner, '"', 'backslash') ?? assembly.expression(scanner))) {
        if ('text' in item) assembly.emitBytes(item, bytesOfText(item));
        else assembly.emit(item, 'data', size, () => littleEndian(fitted(assembly, item, size), size));
      }
    },
  }));

const fill: Directive['read'] = ({ assembly }, { scanner, operation }) => {
  const operand = assembly.expression(scanner);
  const value = scanner.accept(',') ? assembly.expression(scanner) : undefined;
  const count = assembly.valueNow(operand);
  if (count < 0) fail(operand, `this must be at least 0, and it is ${count}`);
  assembly.emit(operation, 'data', count, () => new Uint8Array(count).fill(value ? fitted(assembly, value, 1) : 0));
};

const DIRECTIVES: readonly Directive[] = [
  {
    name: 'ORG',
    usage: 'address',
    summary: 'Sets the address. Gaps are filled with zeros.',
    ownsLabel: true,
    read(reader, { scanner, operation, label }) {
      const { assembly } = reader;
      const expression = assembly.expression(scanner);
      assembly.org(expression, assembly.valueNow(expression, assembly.address));
      reader.lastOrg = operation;
      if (label) assembly.label(label);
    },
  },
  {
    name: 'EQU',
    usage: 'value',
    summary: 'Makes the name before it a constant, as = does.',
    read: (_, { operation }) => fail(operation, 'EQU needs a name before it'),
  },
  ...data('DB DEFB BYTE', 1, 'a byte'),
  ...data('DW DEFW WORD', 2, 'two bytes'),
  ...data('DP', 3, 'three bytes'),
  ...['DS', 'DEFS', 'SPACE'].map((name) => ({
    name,
    usage: 'count[, fill]',
    summary: 'Lays down a number of equal bytes: zeros, unless a value is given.',
    read: fill,
  })),
  {
    name: 'ALIGN',
    usage: 'size[, fill]',
    summary: 'Fills up to the next multiple of a size.',
    read: ({ assembly }, { scanner, operation }) => readAlign(assembly, scanner, operation),
  },
  {
    name: 'INCLUDE',
    usage: '"file"',
    summary: 'Reads another source file.',
    read: ({ assembly }, { scanner }) => assembly.files.include(fileName(scanner)),
  },
  {
    name: 'INCBIN',
    usage: '"file"[, offset[, length]]',
    summary: "Lays down a file's bytes.",
    read({ assembly }, { scanner }) {
      const name = fileName(scanner);
      let bytes = assembly.files.converted(name, 'bytes', (content) => content);
      for (const isOffset of [true, false]) {
        if (!scanner.accept(',')) break;
        const operand = assembly.expression(scanner);
        const count = assembly.valueNow(operand);
        if (count < 0 || count > bytes.length)
          fail(operand, `this must be from 0 to ${bytes.length} to be in the file`);
        bytes = isOffset ? bytes.subarray(count) : bytes.subarray(0, count);
      }
      assembly.emitBytes(name, bytes);
    },
  },
  {
    name: 'ASSERT',
    usage: 'value',
    summary: 'Is an error if the value is 0.',
    read: ({ assembly }, { scanner }) => readAssert(assembly, scanner),
  },
  {
    name: 'END',
    usage: '',
    summary: 'Ends the program, even in an included file.',
    read: ({ assembly }, { operation }) => assembly.end(operation, 'all'),
  },
];

export const E500ASM: Dialect = {
  name: 'e500asm',
  syntax: E500ASM_SYNTAX,
  directives: DIRECTIVES.map(({ name, usage, summary }) => ({ name, usage, summary })),
  start: (assembly) => new E500AsmReader(assembly),
};

/** A line is `label: operation operands ; comment`, or a constant, whose colon is optional. */
class E500AsmReader implements Reader {
  lastOrg: Token | undefined = undefined;

  constructor(readonly assembly: Assembly) {}

  statement(scanner: Scanner): void {
    const { assembly } = this;
    if (scanner.isAtEnd || !assembly.conditions.isActive) return;
    const first = scanner.match(NAME);
    const label = first && scanner.accept(':') ? first : undefined;
    if (first && scanner.match(EQUALS)) {
      assembly.constant(first, assembly.expression(scanner));
      return scanner.expectEnd();
    }

    const operation = label ? scanner.match(NAME) : first;
    const name = operation?.text.replace(/^\./, '').toUpperCase();
    const directive = DIRECTIVES.find((known) => known.name === name);
    if (label && !directive?.ownsLabel) assembly.report.attempt(() => assembly.label(label));
    if (!operation) return scanner.isAtEnd ? undefined : scanner.expected('an instruction or directive');

    if (directive) directive.read(this, { scanner, operation, label });
    else if (isMnemonic(operation.text)) {
      encodeInstruction(assembly, operation, scanner, { isAutomatic: true, written: undefined, isE500Asm: true });
    } else if (operation.start === 0) fail(operation, `a label needs a colon, as in '${operation.text}:'`);
    else assembly.unknownOperation(operation);
    scanner.expectEnd();
  }

  /** Fills the gaps that ORG has left. */
  finish(): void {
    const { assembly, lastOrg } = this;
    if (!lastOrg) return;
    let end = Infinity;
    for (const { address, length } of assembly.output.emissions.toSorted((a, b) => a.address - b.address)) {
      if (address > end) {
        assembly.org(lastOrg, end);
        assembly.emit(lastOrg, 'data', address - end, () => []);
      }
      end = Math.max(end === Infinity ? 0 : end, address + length);
    }
  }
}
