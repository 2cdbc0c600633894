// A zip's directory. fflate's own reader checks no CRC, runs on past a false size, and takes encrypted bytes for content.
import crc32 from 'crc/calculators/crc32';
import { InputError } from '../machine/errors';
import { inflate } from '../machine/inflate';

const SIGNATURE = { file: 0x04034b50, entry: 0x02014b50, end: 0x06054b50 };
const [END_BYTES, ENTRY_BYTES, FILE_HEADER_BYTES] = [22, 46, 30];
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED = 1;

export interface ZipEntry {
  readonly name: Uint8Array;
  readonly size: number;
  read(): Uint8Array;
}

export function isZip(bytes: Uint8Array): boolean {
  const first = bytes.length < END_BYTES ? 0 : new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  return first === SIGNATURE.file || first === SIGNATURE.end;
}

export function zipEntries(path: string, bytes: Uint8Array): ZipEntry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [half, word] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  const damaged = (): InputError => new InputError(`${path} is a zip that is damaged or cut short`);
  const guarded = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (error) {
      throw error instanceof InputError ? error : damaged();
    }
  };

  const contentOf = (entry: number): Uint8Array => {
    const [method, header] = [half(entry + 10), word(entry + 42)];
    if (half(entry + 8) & ENCRYPTED) throw new InputError(`${path} has a password; unpack it first`);
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError(`${path} uses a rare kind of compression; unpack it first`);
    }
    const start = header + FILE_HEADER_BYTES + half(header + 26) + half(header + 28);
    const [packed, size] = [bytes.subarray(start, start + word(entry + 20)), word(entry + 24)];
    const content = method === STORED ? packed : inflate([packed], 'raw', size);
    if (content?.length !== size || crc32(content) >>> 0 !== word(entry + 16)) throw damaged();
    return content.slice();
  };

  return guarded(() => {
    let end = bytes.length - END_BYTES;
    while (word(end) !== SIGNATURE.end) end--;
    let next = word(end + 16);
    return Array.from({ length: half(end + 10) }, (): ZipEntry => {
      const entry = next;
      if (word(entry) !== SIGNATURE.entry) throw damaged();
      const name = bytes.subarray(entry + ENTRY_BYTES, entry + ENTRY_BYTES + half(entry + 28));
      next += ENTRY_BYTES + name.length + half(entry + 30) + half(entry + 32);
      return { name, size: word(entry + 24), read: () => guarded(() => contentOf(entry)) };
    });
  });
}
