// Source for a whole ROM image.
import type { CodeDataLog } from '../../../asm/disassembly/code-finder';
import { unassemble, type Annotations } from '../../../asm/unassemble';
import { hex } from '../../../machine/format';
import { suffixHex } from '../cpu/disassembler';
import { entriesOf, type Roms } from '../spaces';
import { LANGUAGE } from './language';
import { stepText } from './notes';

const INDENT = ' '.repeat(8);
const SHORTEST_GAP = 8;

export function sourceOf({ rom, melody, voice }: Roms, log?: CodeDataLog): string {
  const entries = entriesOf(rom);
  const region = {
    read: (offset: number) => rom[offset] ?? 0,
    start: 0,
    end: rom.length,
    entries: entries.map(({ address }) => address),
  };
  const labels = new Map(entries.map(({ address, name }) => [address, name]));
  const layout: Annotations['layout'] = (offset, room) => {
    let length = 0;
    while (length < room && rom[offset + length] === 0) length++;
    return length < SHORTEST_GAP ? undefined : { lines: [statement('DS', String(length))], length };
  };
  return [
    '; pocket: machine=sm5m2 source=disassembly',
    statement('WRAP', ''),
    ...unassemble(LANGUAGE, region, { log, labels, layout }).map(({ text }) => text),
    ...section('melody', melody, 8, (steps) => {
      const notes = steps.map(stepText);
      return notes.includes(undefined) ? bytes(steps) : statement('NOTES', notes.join(', '));
    }),
    ...section('voice', voice, 16, bytes),
    '',
  ].join('\n');
}

function section(name: string, cells: Uint8Array, perLine: number, write: (cells: number[]) => string): string[] {
  const lines = cells.length > 0 ? ['', statement('SECTION', name)] : [];
  for (let at = 0; at < cells.length; at += perLine) {
    lines.push(`${write([...cells.subarray(at, at + perLine)])} ; ${hex(at, 4)}`);
  }
  return lines;
}

function bytes(cells: number[]): string {
  return statement('DB', cells.map((cell) => suffixHex(cell)).join(','));
}

function statement(operation: string, operands: string): string {
  return `${INDENT}${operation.padEnd(7)} ${operands}`.trimEnd();
}
