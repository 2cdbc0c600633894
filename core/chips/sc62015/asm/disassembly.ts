import type { CodeDataLog } from '../../../asm/disassembly/code-finder';
import { unassemble } from '../../../asm/unassemble';
import type { BinaryProgram } from '../../definition';
import { LANGUAGE } from './language';
import { addressHex, dollarHex } from '../notation';
import { readObject } from '../formats/object';

const INDENT = ' '.repeat(8);

/** XASM source that builds back to an object file's code. */
export function sourceOf(program: BinaryProgram, machine: string, log?: CodeDataLog): string {
  const { start, bytes, entry } = readObject(program);
  const region = { read: (offset: number) => bytes[offset - start] ?? 0, start, end: start + bytes.length };
  const labels = new Map([[entry, 'start']]);
  const rows = unassemble(LANGUAGE, { ...region, entries: [entry] }, { log, labels }).map(({ text }) => text);
  // XASM itself knows no register names.
  const inBrackets = new Set(rows.join('\n').match(/\(\w+\)/g));
  const registers = LANGUAGE.builtIns.filter(({ name }) => inBrackets.has(`(${name})`));
  return [
    `; pocket: machine=${machine} source=disassembly`,
    '',
    ...registers.map(({ name, value }) => `${`${name}:`.padEnd(INDENT.length)}EQU     ${dollarHex(value)}`),
    `${INDENT}ORG     ${addressHex(start)}`,
    `${INDENT}PRE_ON`,
    ...rows,
    `${INDENT}END`,
    '',
  ].join('\n');
}
