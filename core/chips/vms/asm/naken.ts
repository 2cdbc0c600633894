// Spellings from naken_asm. None changes the meaning of other text, so they need no dialect of their own.
import type { Expression } from '../../../asm/expression';
import { fail } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { byteValue } from './encoder';
import type { Directive, StatementReader } from './rules';

export const NAKEN_DIRECTIVES: readonly Directive[] = [
  { name: '.86000', usage: '', summary: 'Names the CPU, and has no effect.', needsDot: true, read: () => undefined },
  {
    name: '.fill',
    usage: 'count, value',
    summary: 'Lays down one byte many times: 0, unless a value is given.',
    needsDot: true,
    read(reader, scanner, word) {
      const count = reader.number(scanner);
      fill(reader, word, count, scanner.accept(',') ? reader.expression(scanner) : undefined);
    },
  },
  {
    name: '.data_fill',
    usage: 'value, count',
    summary: 'Lays down one byte many times.',
    needsDot: true,
    read(reader, scanner, word) {
      const value = reader.expression(scanner);
      scanner.expect(',');
      fill(reader, word, reader.number(scanner), value);
    },
  },
];

function fill({ assembly }: StatementReader, word: Token, count: number, value: Expression | undefined): void {
  if (count < 0) fail(word, `a count cannot be negative, and this is ${count}`);
  assembly.emit(word, 'data', count, () => new Uint8Array(count).fill(value ? byteValue(assembly, value) : 0));
}
