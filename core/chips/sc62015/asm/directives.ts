import type { Assembly } from '../../../asm/assembly';
import type { DirectiveHelp } from '../../../asm/dialect';
import { quoted } from '../../../asm/literals';
import { fail, type Scanner } from '../../../asm/scanner';
import { substitute, type Extent, type Token } from '../../../asm/source';
import { isPrefix } from '../cpu/operands';
import { addressHex, littleEndian } from '../notation';
import { cutValue } from './encoder';
import type { Scopes } from './scopes';
import { bytesOfString, quotedString, unsigned, WORD } from './syntax';

/** What the directives keep and change during a pass. */
export interface XasmState {
  readonly assembly: Assembly;
  readonly scopes: Scopes;
  /** The names of DEF, in lower case. */
  readonly defined: Set<string>;
  readonly savedPreSettings: boolean[];
  isPreOn: boolean;
  /**
   * The byte of a PRE directive, until the next statement. The CPU runs it and its instruction as one step, so the
   * byte is counted to the instruction's line, where a breakpoint would otherwise never be reached.
   */
  heldPrefix: { readonly at: Extent; readonly byte: number } | undefined;
}

export interface Statement {
  /** Just after the operation. */
  readonly scanner: Scanner;
  readonly operation: Token;
  readonly label: Token | undefined;
}

export interface Directive extends DirectiveHelp {
  /** It defines its label itself. */
  readonly ownsLabel?: true;
  /** It is read in skipped text too. */
  readonly nests?: true;
  read(xasm: XasmState, statement: Statement): void;
}

const END_OF_MACRO = /endm\b(?!:)/iy;
const FILE_NAME = /[^\s,;]+/y;

const nameIn = (scanner: Scanner): Token => scanner.match(WORD) ?? scanner.expected('a name');

/** `, item, item` to the end of the statement. */
function moreItems<Item>(scanner: Scanner, item: () => Item): Item[] {
  const items: Item[] = [];
  while (scanner.accept(',')) items.push(item());
  return items;
}

const data = (name: string, size: number, unit: string): Directive => ({
  name,
  usage: "value, 'text', ...",
  summary: `Lays down ${unit} for each value, and a byte for each character.`,
  read({ assembly }, { scanner }) {
    if (scanner.isAtEnd) scanner.expected('a value');
    scanner.list(() => {
      const { start } = scanner;
      const string = quotedString(scanner);
      if (string && /^,?$/.test(scanner.peek())) {
        return assembly.emitBytes(string, bytesOfString(string, assembly.job.sources.host));
      }
      scanner.at = start;
      const value = assembly.expression(scanner);
      const { address } = assembly;
      assembly.emit(value, 'data', size, () => littleEndian(unsigned(cutValue(assembly, value, size, address)), size));
    });
  },
});

const LAYOUT: readonly Directive[] = [
  {
    name: 'ORG',
    usage: 'address',
    summary: 'Sets the load address. A later one may only move forwards.',
    ownsLabel: true,
    read({ assembly }, { scanner, operation, label }) {
      const expression = assembly.expression(scanner);
      const address = assembly.valueNow(expression, assembly.address);
      if (assembly.output.emissions.length > 0 && address !== assembly.address) {
        if (address < assembly.address) fail(expression, `ORG cannot go back from ${addressHex(assembly.address)}`);
        const message = 'an object file leaves this gap out, so what follows loads below its address; DS would fill it';
        assembly.report.warn(operation, message);
      }
      assembly.org(expression, address);
      if (label) assembly.label(label);
    },
  },
  {
    name: 'EQU',
    usage: 'value',
    summary: 'Makes the label before it a constant.',
    ownsLabel: true,
    read({ assembly }, { scanner, operation, label }) {
      assembly.constant(label ?? fail(operation, 'EQU needs a label before it'), assembly.expression(scanner));
    },
  },
  data('DB', 1, 'a byte'),
  data('DM', 1, 'a byte'),
  data('DW', 2, 'two bytes'),
  data('DP', 3, 'three bytes'),
  {
    name: 'DS',
    usage: 'count[, fill]',
    summary: 'Lays down a number of equal bytes: zeros, unless a value is given.',
    read({ assembly }, { scanner, operation }) {
      const size = assembly.expression(scanner);
      const fill = scanner.accept(',') ? assembly.expression(scanner) : undefined;
      const count = assembly.valueNow(size);
      if (count < 0) fail(size, `a count cannot be negative, and this is ${count}`);
      assembly.giveRoom(count);
      assembly.emit(operation, 'data', count, () => new Uint8Array(count).fill(fill ? cutValue(assembly, fill, 1) : 0));
    },
  },
];

const plain = (name: string, summary: string, read: Directive['read']): Directive => ({
  name,
  usage: '',
  summary,
  read,
});

const PREFIXES: readonly Directive[] = [
  {
    name: 'PRE',
    usage: 'byte',
    summary: 'Lays down a PRE byte, which sets the internal addressing modes of the next instruction.',
    read(xasm, { scanner }) {
      const expression = xasm.assembly.expression(scanner);
      const byte = xasm.assembly.valueNow(expression, 0x30);
      if (byte >> 8 !== 0 || !isPrefix(byte)) fail(expression, 'a PRE byte is from $21 to $27, or from $30 to $37');
      xasm.heldPrefix = { at: expression, byte };
    },
  },
  plain('PRE_ON', 'Works out PRE bytes from the operands, so that (n) is an absolute address.', (xasm) => {
    xasm.isPreOn = true;
  }),
  plain('PRE_OFF', 'Writes no PRE bytes, so that (n) runs as (BP+n). This is the default.', (xasm) => {
    xasm.isPreOn = false;
  }),
  plain('PRE_PUSH', 'Saves the PRE_ON or PRE_OFF setting.', (xasm) => xasm.savedPreSettings.push(xasm.isPreOn)),
  plain('PRE_POP', 'Restores the setting that PRE_PUSH saved.', (xasm, { operation }) => {
    xasm.isPreOn = xasm.savedPreSettings.pop() ?? fail(operation, 'PRE_POP has no PRE_PUSH before it');
  }),
];

const BLOCKS: readonly Directive[] = [
  plain('LOCAL', 'Opens a block with names of its own. Its label names it in paths: block!name.', (xasm, it) => {
    xasm.scopes.open(it.operation, it.label?.text);
  }),
  plain('ENDL', 'Closes a LOCAL block.', ({ assembly, scopes }, { operation }) => {
    assembly.block(scopes.close(operation).line, operation.line);
  }),
  plain('SCOPE_ON', 'Looks for a name in the enclosing blocks too.', ({ scopes }) => {
    scopes.seesOutwards = true;
  }),
  plain('SCOPE_OFF', 'Looks for a name in its own block only. This is the default.', ({ scopes }) => {
    scopes.seesOutwards = false;
  }),
];

const SOURCE: readonly Directive[] = [
  {
    name: 'INCLUDE',
    usage: 'file[, value, ...]',
    summary: 'Reads another source file, in which the values are @0 to @9.',
    read({ assembly }, { scanner }) {
      const file = quoted(scanner, `'"`, 'none') ?? scanner.match(FILE_NAME) ?? scanner.expected('a file name');
      const values = moreItems(scanner, () => String(assembly.valueNow(assembly.expression(scanner))));
      scanner.expectEnd();
      assembly.files.include(file, (line) => substitute(line, /'[^']*'|@(\d)/g, ([, digit]) => values[Number(digit)]));
    },
  },
  plain('END', 'Ends the file.', ({ assembly }, { operation }) => assembly.end(operation, 'file')),
  {
    name: 'MACRO',
    usage: 'name[, parameter, ...]',
    summary: 'Defines a macro, up to ENDM. A parameter is replaced wherever its letters occur.',
    read({ assembly }, { scanner }) {
      const name = nameIn(scanner);
      const parameters = moreItems(scanner, () => nameIn(scanner).text);
      assembly.defineMacro(name, parameters, 'ENDM', (line) => line.match(END_OF_MACRO) !== undefined);
    },
  },
  plain('ENDM', 'Ends a macro.', (_, { operation }) => fail(operation, `'${operation.text}' has no macro to end`)),
];

const conditional = (name: string, wanted: boolean): Directive => ({
  name,
  usage: 'name',
  summary: `Assembles what follows ${wanted ? 'if' : 'unless'} DEF has defined the name.`,
  nests: true,
  read({ assembly, defined }, { scanner, operation }) {
    assembly.conditions.open(operation, () => defined.has(nameIn(scanner).text.toLowerCase()) === wanted);
  },
});

const CONDITIONALS: readonly Directive[] = [
  {
    name: 'DEF',
    usage: 'name',
    summary: 'Defines a name for IFDEF. Such names are apart from labels.',
    read: ({ defined }, { scanner }) => defined.add(nameIn(scanner).text.toLowerCase()),
  },
  {
    name: 'UNDEF',
    usage: 'name',
    summary: 'Undoes DEF.',
    read: ({ defined }, { scanner }) => defined.delete(nameIn(scanner).text.toLowerCase()),
  },
  conditional('IFDEF', true),
  conditional('IFNDEF', false),
  {
    ...plain('ELSE', 'Starts the other branch.', ({ assembly }, it) => assembly.conditions.otherwise(it.operation)),
    nests: true,
  },
  {
    ...plain('ENDIF', 'Ends a conditional.', ({ assembly }, it) => assembly.conditions.close(it.operation)),
    nests: true,
  },
];

export const DIRECTIVES: readonly Directive[] = [...LAYOUT, ...PREFIXES, ...BLOCKS, ...SOURCE, ...CONDITIONALS];
