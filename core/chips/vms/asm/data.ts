// Directives that lay down data or move the address.
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { hex } from '../../../machine/format';
import { warnOfAmbiguity } from './ambiguity';
import { byteValue } from './encoder';
import type { Directive, StatementReader } from './rules';
import { readString } from './syntax';

export const DATA_DIRECTIVES: readonly Directive[] = [
  { name: '.byte', usage: 'value, "text", ...', summary: 'Lays down bytes and strings.', read: bytes },
  { name: 'db', usage: 'value, "text", ...', summary: 'Lays down bytes and strings.', read: bytes },
  {
    name: '.word',
    usage: 'value, ...',
    summary: 'Lays down 16-bit values, low byte first.',
    read: words,
  },
  { name: '.text', usage: 'size "text"', summary: 'Lays down a string, padded with spaces.', read: padded(0x20) },
  { name: '.string', usage: 'size "text"', summary: 'Lays down a string, padded with zeros.', read: padded(0) },
  { name: '.org', usage: 'address', summary: 'Sets the address. A gap is filled with zeros.', read: org },
  { name: '.cnop', usage: 'offset, modulus', summary: 'Aligns the address to a multiple, plus an offset.', read: cnop },
  {
    name: 'ds',
    usage: 'size',
    summary: 'Reserves bytes. In dseg, the name in front of it becomes a variable.',
    read: (reader, scanner, word) => reader.assembly.reserve(word, reader.number(scanner)),
  },
  {
    name: 'equ',
    usage: 'value',
    summary: 'After a name, defines a constant, as = does.',
    takesName: true,
    read: (reader, scanner, _word, name) => reader.constant(name, scanner),
  },
  { name: '.refuse', usage: '"message"', summary: 'Fails the build with a message of your own.', read: refuse },
];

/** In the library it is the program that is refused, so the error goes on the program's line. */
function refuse({ assembly }: StatementReader, scanner: Scanner, word: Token): void {
  const message = readString(scanner) ?? scanner.expected('a message in quotes');
  fail(assembly.library.caller(word), message.text);
}

export function bytes(reader: StatementReader, scanner: Scanner): void {
  do byteItem(reader, scanner);
  while (scanner.accept(','));
}

/** A string, or one value. */
export function byteItem(reader: StatementReader, scanner: Scanner): void {
  const { assembly } = reader;
  const { start } = scanner;
  const string = readString(scanner);
  if (string && (scanner.isAtEnd || scanner.peek() === ','))
    return assembly.emitBytes(string, stringBytes(reader, string));
  scanner.at = start;
  const value = reader.expression(scanner);
  assembly.emit(value, 'data', 1, () => [byteValue(assembly, value)]);
}

function words(reader: StatementReader, scanner: Scanner): void {
  const { assembly } = reader;
  do {
    const value = reader.expression(scanner);
    assembly.emit(value, 'data', 2, () => {
      const word = assembly.ranged(value, -0x10000, 0xffff, 'a word');
      return [word, word >> 8];
    });
  } while (scanner.accept(','));
}

function padded(padding: number): Directive['read'] {
  return (reader, scanner, word) => {
    const size = reader.number(scanner);
    scanner.accept(',');
    const string = readString(scanner) ?? scanner.expected('a string');
    const text = stringBytes(reader, string);
    if (text.length > size) fail(string, `this string has ${text.length} bytes, and there is room for ${size}`);
    reader.assembly.emit(word, 'data', size, () => Array.from({ length: size }, (_, index) => text[index] ?? padding));
  };
}

function stringBytes({ assembly, rules }: StatementReader, string: Token): number[] {
  const { host } = assembly.job.sources;
  const saved = string.line.file.encoding;
  const isLegacy = saved === 'shift-jis' || saved === 'latin-1';
  if (isLegacy && /[^\0-\x7f]/.test(string.text)) {
    warnOfAmbiguity(assembly, string, 'this string becomes UTF-8', `keeps it in ${saved}`);
  }
  const parts = rules.unescape(string.text);
  if (parts.includes(0)) warnOfAmbiguity(assembly, string, '\\0 is taken as a zero byte', 'ends the string there');
  const encoding = isLegacy && !rules.hasUtf8Strings ? saved : 'utf-8';
  return parts.flatMap((part) => (typeof part === 'number' ? part : Array.from(host.encode(part, encoding))));
}

function org(reader: StatementReader, scanner: Scanner, word: Token): void {
  const { assembly, rules } = reader;
  const { address } = assembly;
  const operand = reader.expression(scanner);
  const target = assembly.valueNow(operand, address);
  if (target >= 0 && target < address && !assembly.section.kind.variables) {
    if (rules.ignoresBackwardOrg) {
      const message = `the address is already ${hex(address, 4)}h, and ${rules.name} ignores an origin that lies behind`;
      return assembly.report.warn(operand, message);
    }
    warnOfAmbiguity(assembly, operand, `this moves back from ${hex(address, 4)}h`, 'ignores it');
  }
  assembly.org(operand, target);
  assembly.reserve(word, 0);
}

function cnop(reader: StatementReader, scanner: Scanner, word: Token): void {
  const { assembly, rules } = reader;
  const { address } = assembly;
  const offset = reader.number(scanner);
  scanner.expect(',');
  const modulus = reader.number(scanner, 1);
  if (offset < 0 || modulus < 0) fail(word, `the operands of '${word.text}' cannot be negative`);
  const target = modulus === 0 ? offset : rules.cnop(address, offset, modulus);
  if (offset < modulus && target - modulus >= address) {
    warnOfAmbiguity(assembly, word, `this goes to ${hex(target, 4)}h`, `stops at ${hex(target - modulus, 4)}h`);
  }
  assembly.org(word, target);
  assembly.reserve(word, 0);
}
