// The fixed fields that the VMS's files share. Numbers are little-endian.
import type { Host } from '../../../machine/host';

export const BLOCK_BYTES = 512;

export function blocksFor(length: number): number {
  return Math.ceil(length / BLOCK_BYTES);
}

/** A copy that is cut or filled with zeros to a number of blocks. */
export function inBlocks(bytes: Uint8Array, blocks = blocksFor(bytes.length)): Uint8Array {
  const padded = new Uint8Array(blocks * BLOCK_BYTES);
  padded.set(bytes.subarray(0, padded.length));
  return padded;
}

/** All zeros, or all ones. */
export function isFilled(bytes: Uint8Array): boolean {
  return [0, 0xff].some((fill) => bytes.every((byte) => byte === fill));
}

/** A text field without its padding, which is zeros or spaces. */
export function trimmed(field: Uint8Array): Uint8Array {
  return field.subarray(0, field.findLastIndex((byte) => byte !== 0 && byte !== 0x20) + 1);
}

/** Whether a field holds something, and no control codes but its padding. */
export function isText(field: Uint8Array): boolean {
  const text = trimmed(field);
  return text.some((byte) => byte !== 0xff) && text.every((byte) => byte >= 0x20);
}

/** Text is Shift-JIS, but Western games use Latin-1. */
export function textOf(field: Uint8Array, host: Host): string {
  const bytes = trimmed(field);
  const text = host.decode(bytes, 'shift-jis');
  return text.includes('\ufffd') ? host.decode(bytes, 'latin-1') : text;
}

/** Filled with zeros. Anything outside ASCII becomes `_`. */
export function asciiField(text: string, length: number): Uint8Array {
  const ascii = text.replace(/[^ -~]/gu, '_');
  return Uint8Array.from({ length }, (_, at) => ascii.charCodeAt(at) || 0);
}

/** The Nexus formats hold every group of four bytes reversed. Doing it twice gives the bytes back. */
export function swapped(bytes: Uint8Array): Uint8Array {
  return bytes.map((_, at) => bytes[at ^ 3]);
}

/** A file's name without its folder and extension, and the extension with its dot. */
export function splitName(path: string): { stem: string; extension: string } {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const dot = name.lastIndexOf('.');
  return dot > 0 ? { stem: name.slice(0, dot), extension: name.slice(dot) } : { stem: name, extension: '' };
}
