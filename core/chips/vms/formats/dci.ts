// A .dci: one file's directory entry, and then its blocks in Nexus byte order.
import { ENTRY_BYTES, readEntry, writeEntry, type VmsFile } from './entry';
import { BLOCK_BYTES, inBlocks, isText, swapped } from './fields';

/** Undefined if the bytes are not one. Some tools leave a last block short, or add part of another. */
export function readDci(bytes: Uint8Array): VmsFile | undefined {
  const entry = bytes.length > ENTRY_BYTES && bytes.length % 4 === 0 ? readEntry(bytes) : undefined;
  if (!entry || entry.blocks === 0) return undefined;
  const body = bytes.subarray(ENTRY_BYTES);
  const excess = body.length - entry.blocks * BLOCK_BYTES;
  const fits = excess === 0 || (Math.abs(excess) < BLOCK_BYTES && isText(entry.name));
  return fits ? { ...entry, data: inBlocks(swapped(body), entry.blocks) } : undefined;
}

/** Whether bytes that `readDci` refuses still start as a .dci does. */
export function startsLikeDci(bytes: Uint8Array): boolean {
  const entry = bytes.length >= ENTRY_BYTES ? readEntry(bytes) : undefined;
  return entry !== undefined && isText(entry.name) && entry.blocks <= 0xff && entry.headerBlock <= 1;
}

export function writeDci(file: VmsFile): Uint8Array {
  const body = swapped(inBlocks(file.data));
  const bytes = new Uint8Array(ENTRY_BYTES + body.length);
  bytes.set(writeEntry(file, 0));
  bytes.set(body, ENTRY_BYTES);
  return bytes;
}
