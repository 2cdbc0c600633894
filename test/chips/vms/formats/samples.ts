// Files made by hand from the formats' layouts, without the code under test.
import { join } from 'node:path';
import { FileHost } from '../../../../adapter/host/file-host';
import { NODE } from '../../../../adapter/host/node/system';
import { CARDS } from '../../../../core/chips/vms/formats/card-system';
import { folderWith } from '../../../support/files';

export const host = new FileHost(NODE);
/** A Wednesday. */
export const TIME = { year: 2023, month: 7, day: 19, hour: 22, minute: 47, second: 30 };
export const ROOT = 0x1fe00;
export const FAT = 0x1fc00;
export const DIRECTORY = 0x1fa00;

export const hexOf = (bytes: Uint8Array, at = 0, length = bytes.length) =>
  Buffer.from(bytes.subarray(at, at + length)).toString('hex');

export function reversedInFours(bytes: Uint8Array) {
  return new Uint8Array(Buffer.from(bytes).swap32());
}

function xmodem(bytes: Uint8Array) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}

function noise(length: number, seed: number) {
  return Buffer.from(Array.from({ length }, (_, at) => (at * 7 + (at >> 9) * 31 + seed) & 0xff));
}

/** At least two blocks: a header, an icon and a payload, with the right CRC. */
export function save(blocks: number, seed = 1) {
  const bytes = noise(blocks * 512, seed).fill(0, 0, 0x60);
  bytes.write('A SAVE'.padEnd(16) + 'Saved by a test'.padEnd(32));
  bytes.writeUInt16LE(1, 0x40);
  bytes.writeUInt32LE(bytes.length - 0x280, 0x48);
  bytes.writeUInt16LE(xmodem(bytes), 0x46);
  return new Uint8Array(bytes);
}

export function game(blocks: number, title = 'A GAME') {
  const bytes = noise(blocks * 512, 9).fill(0, 0, 0x280);
  bytes.set([0x21, 0x02, 0x80]);
  bytes.write(title.padEnd(48), 0x200);
  return new Uint8Array(bytes);
}

export const image = (bytes: Uint8Array) => ({ path: 'test.vmu', bytes });
export const blank = () => CARDS.format('test.vmu', TIME);
export const listOf = (card: Uint8Array) => CARDS.list(image(card), host);
export const problemsOf = (card: Uint8Array) => CARDS.check(image(card), host);
export const without = (card: Uint8Array, name: string) => CARDS.remove(image(card), name, host);
export const extracted = (card: Uint8Array, name: string, out = 'out.vms') =>
  CARDS.extract(image(card), name, out, host).get(out)!;

/** Adds the first of the files. */
export function adding(card: Uint8Array, files: Record<string, Uint8Array>, options = {}) {
  const path = join(folderWith(files), Object.keys(files)[0]);
  return CARDS.add(image(card), path, host, { time: TIME, ...options });
}

export function cardWith(files: Record<string, Uint8Array>, card = blank()) {
  return Object.entries(files).reduce((bytes, [name, data]) => adding(bytes, { [name]: data }), card);
}

export function withWord(card: Uint8Array, at: number, word: number) {
  const changed = Buffer.from(card);
  changed.writeUInt16LE(word, at);
  return new Uint8Array(changed);
}

export const withLink = (card: Uint8Array, block: number, next: number) => withWord(card, FAT + block * 2, next);
