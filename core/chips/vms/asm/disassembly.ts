// A game as source that builds back to the same bytes.
import type { CodeDataLog } from '../../../asm/disassembly/code-finder';
import { unassemble, type Annotations } from '../../../asm/unassemble';
import { InputError } from '../../../machine/errors';
import { hex } from '../../../machine/format';
import { NO_NAMES } from '../../../machine/instruction-set';
import { changesSpace, INSTRUCTION_SET } from '../cpu/disassembler';
import { SERVICES, VECTORS } from './entries';
import { entriesOfGame, servicesUsed } from './game-entries';
import { LANGUAGE } from './language';

const BANK_BYTES = 0x10000;
const HEADER = 0x200;
const ICONS = 0x280;
const ICON_BYTES = 512;
const MAX_ICONS = 3;
const PAGE_BYTES = 128;
/** Fewer zeros than this are data, and not a gap. */
const SHORTEST_GAP = 16;

type Field = readonly [offset: number, length: number, kind: 'text' | 'words' | 'bytes', remark: string];

const HEADER_FIELDS: readonly Field[] = [
  [0x200, 16, 'text', 'description on the VMS'],
  [0x210, 32, 'text', 'description on the Dreamcast'],
  [0x230, 16, 'text', 'creator'],
  [0x240, 8, 'words', 'icons, their speed, eyecatch type, CRC'],
  [0x248, 8, 'bytes', 'size of a save; reserved'],
  [0x250, 16, 'bytes', 'reserved'],
  [0x260, 16, 'words', 'icon palette'],
  [0x270, 16, 'words', ''],
];

export function disassembleGame(bytes: Uint8Array, log?: CodeDataLog): string {
  if (bytes.length === 0 || bytes.length > BANK_BYTES) {
    throw new InputError(`a game has from 1 to ${BANK_BYTES} bytes, and this has ${bytes.length}`);
  }
  const read = (offset: number): number => bytes[offset] ?? 0;
  const labels = new Map(VECTORS);
  for (const { entry, stub } of servicesUsed(read)) labels.set(entry, stub);
  const { target: start } = INSTRUCTION_SET.disassemble(read, 0, NO_NAMES);
  if (start !== undefined && !labels.has(start)) labels.set(start, 'start');

  const remark = (offset: number): string | undefined => {
    if (!changesSpace(read, offset)) return undefined;
    const target = (read(offset + 1) << 8) | read(offset + 2);
    return SERVICES.find(({ entry }) => entry === target)?.summary ?? 'into ROM';
  };
  const region = { read, start: 0, end: bytes.length, entries: entriesOfGame(bytes) };
  const rows = unassemble(LANGUAGE, region, { log, labels, remark, layout: layoutOf(bytes) });
  return ['; pocket: machine=vms dialect=waterbear source=disassembly', ...rows.map(({ text }) => text), ''].join('\n');
}

function layoutOf(bytes: Uint8Array): Annotations['layout'] {
  const fields = new Map([...HEADER_FIELDS, ...iconRows(bytes)].map((field) => [field[0], field]));
  return (offset, room) => {
    const [, length = Infinity, kind = 'bytes', remark = ''] = fields.get(offset) ?? [];
    if (length <= room) {
      const line = `        ${fieldText(bytes.subarray(offset, offset + length), kind).padEnd(31)} ; ${hex(offset, 4)} ${remark}`;
      return { lines: [...(offset === HEADER ? [''] : []), line.trimEnd()], length };
    }
    let zeros = 0;
    while (zeros < room && bytes[offset + zeros] === 0 && (zeros === 0 || offset + zeros !== HEADER)) zeros++;
    const isGap = zeros >= SHORTEST_GAP || (zeros === room && offset < HEADER);
    if (!isGap) return undefined;
    // Padding up to a page takes up what an edit adds. Other zeros may be data, and keep their length.
    const end = offset + zeros;
    const isPadding = offset < HEADER || end % PAGE_BYTES === 0;
    const lines = isPadding
      ? ['', `        .org    $${hex(end, 4)}`]
      : [`${`        .string ${zeros} ""`.padEnd(39)} ; ${hex(offset, 4)}`];
    return { lines, length: zeros };
  };
}

function iconRows(bytes: Uint8Array): Field[] {
  const count = bytes[0x240] | (bytes[0x241] << 8);
  return Array.from({ length: count <= MAX_ICONS ? count * 32 : 0 }, (_, row): Field => {
    const offset = row * 16;
    return [ICONS + offset, 16, 'bytes', offset % ICON_BYTES === 0 ? `icon ${offset / ICON_BYTES + 1}` : ''];
  });
}

function fieldText(field: Uint8Array, kind: Field[2]): string {
  const [, text, padding] = /^([ -~]*?)( *|\0*)$/.exec(String.fromCharCode(...field)) ?? [];
  if (kind === 'text' && text !== undefined) {
    const directive = padding.startsWith('\0') ? '.string' : '.text  ';
    return `${directive} ${field.length} "${text.replace(/["\\]/g, '\\$&')}"`;
  }
  if (kind !== 'words') return `.byte   ${Array.from(field, (byte) => `$${hex(byte)}`).join(',')}`;
  const words = Array.from({ length: field.length / 2 }, (_, at) => field[at * 2] | (field[at * 2 + 1] << 8));
  return `.word   ${words.map((word) => `$${hex(word, 4)}`).join(',')}`;
}
