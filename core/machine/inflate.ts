import { Gunzip, Inflate, Unzlib } from 'fflate';

const SLICE_BYTES = 4096;

/** Undefined as soon as the result passes `limit` bytes, since a megabyte can hold a gigabyte. Throws if it is damaged. */
export function inflate(
  parts: readonly Uint8Array[],
  wrapping: 'zlib' | 'gzip' | 'raw',
  limit: number,
): Uint8Array | undefined {
  const result = new Uint8Array(limit);
  let length = 0;
  const Inflater = { zlib: Unzlib, gzip: Gunzip, raw: Inflate }[wrapping];
  const inflater = new Inflater((bytes: Uint8Array) => {
    if (length + bytes.length <= limit) result.set(bytes, length);
    length += bytes.length;
  });
  for (const part of parts) {
    for (let at = 0; at < part.length && length <= limit; at += SLICE_BYTES) {
      inflater.push(part.subarray(at, at + SLICE_BYTES));
    }
  }
  return length <= limit ? result.subarray(0, length) : undefined;
}
