// An array of bytes in JSON: rows of hex by offset, leaving out each row that repeats the one above.
import { isObject, type Json } from './envelope';

const ROW_BYTES = 256;

export function encodeBytes(bytes: Uint8Array): Json {
  const rows: Record<number, string> = {};
  for (let at = 0; at < bytes.length; at += ROW_BYTES) {
    const row = bytes.subarray(at, at + ROW_BYTES);
    if (at > 0 && row.every((byte, index) => byte === bytes[at - ROW_BYTES + index])) continue;
    rows[at] = Array.from(row, (byte) => byte.toString(16).padStart(2, '0')).join('');
  }
  return { bytes: bytes.length, rows };
}

/** Undefined unless it is an array of this length. */
export function decodeBytes(saved: unknown, length: number): Uint8Array | undefined {
  if (!isObject(saved) || saved.bytes !== length || !isObject(saved.rows)) return undefined;
  const bytes = new Uint8Array(length);
  let row: number[] = [];
  for (let at = 0; at < length; at += ROW_BYTES) {
    const text = saved.rows[at];
    if (typeof text === 'string') row = Array.from(text.match(/../g) ?? [], (digits) => parseInt(digits, 16));
    else if (text !== undefined) return undefined;
    bytes.set(row.slice(0, length - at), at);
  }
  return bytes;
}
