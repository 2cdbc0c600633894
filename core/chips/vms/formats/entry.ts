// A file, and the 32-byte directory entry that describes it on a card and in a .dci.
import { viewOf } from '../../../machine/bytes';
import type { CalendarTime } from '../../../machine/calendar';
import { InputError } from '../../../machine/errors';
import { asciiField, blocksFor, splitName } from './fields';
import { timeStamp } from './time';

export const ENTRY_BYTES = 32;
export const NAME_BYTES = 12;
export const PROTECTED = 0xff;
export const MAX_GAME_BLOCKS = 128;

const DATA = 0x33;
const GAME = 0xcc;
const FIELD = { type: 0, protection: 1, firstBlock: 2, name: 4, stamp: 0x10, blocks: 0x18, headerBlock: 0x1a };
export const ENTRY_STAMP = FIELD.stamp;

export type FileType = 'game' | 'data';

/** Fields are kept as they were found, so that a file can move between cards unchanged. */
export interface Attributes {
  readonly type: FileType;
  readonly name: Uint8Array;
  /** `PROTECTED` forbids copying. Any other value allows it. */
  readonly protection: number;
  readonly stamp: Uint8Array;
  /** Where in the file its header is. */
  readonly headerBlock: number;
}

export interface Entry extends Attributes {
  readonly firstBlock: number;
  readonly blocks: number;
}

export interface VmsFile extends Attributes {
  /** It need not fill its last block. */
  readonly data: Uint8Array;
}

export function newFile(type: FileType, name: Uint8Array, time: CalendarTime, data: Uint8Array): VmsFile {
  return { ...ofType(type), name, protection: 0, stamp: timeStamp(time), data };
}

export function ofType(type: FileType): Pick<Attributes, 'type' | 'headerBlock'> {
  return { type, headerBlock: type === 'game' ? 1 : 0 };
}

/** Undefined for an empty slot, or one of no known type. */
export function readEntry(bytes: Uint8Array): Entry | undefined {
  if (bytes[FIELD.type] !== GAME && bytes[FIELD.type] !== DATA) return undefined;
  const view = viewOf(bytes);
  return {
    type: bytes[FIELD.type] === GAME ? 'game' : 'data',
    protection: bytes[FIELD.protection],
    firstBlock: view.getUint16(FIELD.firstBlock, true),
    name: bytes.slice(FIELD.name, FIELD.stamp),
    stamp: bytes.slice(FIELD.stamp, FIELD.blocks),
    blocks: view.getUint16(FIELD.blocks, true),
    headerBlock: view.getUint16(FIELD.headerBlock, true),
  };
}

export function writeEntry(file: VmsFile, firstBlock: number): Uint8Array {
  const bytes = new Uint8Array(ENTRY_BYTES);
  bytes[FIELD.type] = file.type === 'game' ? GAME : DATA;
  bytes[FIELD.protection] = file.protection;
  setFirstBlock(bytes, firstBlock);
  bytes.set(file.name, FIELD.name);
  bytes.set(file.stamp, FIELD.stamp);
  viewOf(bytes).setUint16(FIELD.blocks, blocksFor(file.data.length), true);
  viewOf(bytes).setUint16(FIELD.headerBlock, file.headerBlock, true);
  return bytes;
}

export function setFirstBlock(entry: Uint8Array, block: number): void {
  viewOf(entry).setUint16(FIELD.firstBlock, block, true);
}

/** A name on a card for a file on disk, in the characters that every BIOS can show. */
export function nameFromPath(path: string): Uint8Array {
  const plain = splitName(path).stem.normalize('NFD').replace(/\p{M}/gu, '').toUpperCase();
  return asciiField(plain.replace(/[^A-Z0-9._-]/gu, '_') || 'GAME', NAME_BYTES);
}

export function nameFromText(name: string): Uint8Array {
  if (/^[!-~][ -~]{0,11}$/.test(name)) return asciiField(name, NAME_BYTES);
  throw new InputError(`a name on a card is 1 to ${NAME_BYTES} ASCII characters, which '${name}' is not`);
}
