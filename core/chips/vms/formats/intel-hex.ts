// Intel HEX, as Sega's tools write it: a .H00 has the bytes that a program defines, and a .HEX all of flash bank 0.
import { latin1 } from '../../../machine/bytes';
import { InputError } from '../../../machine/errors';
import { hex } from '../../../machine/format';
import { inBlocks } from './fields';

const BANK_BYTES = 0x10000;
/** All of the bank, a byte to a line, takes less. */
const MAX_FILE_BYTES = 2 * 1024 * 1024;
/** Every source is asked whether it is one, so only this much is looked at. */
const HEAD_BYTES = 4096;
/** Besides its data: the count, the address, the type and the checksum. */
const FRAME_BYTES = 5;
const RECORD = /^:(?:[\da-f]{2}){5,260}$/i;
const TYPE = { data: 0, end: 1, segment: 2, upperAddress: 4 };

function linesOf(bytes: Uint8Array): string[] {
  const text = latin1(bytes).replace(/^\xef\xbb\xbf/, '');
  return text.split(/\r\n?|\n/).map((line) => line.replaceAll('\x1a', '').trim());
}

const isRemark = (line: string): boolean => line === '' || line.startsWith(';');

export function isIntelHex(bytes: Uint8Array): boolean {
  const first = linesOf(bytes.subarray(0, HEAD_BYTES)).find((line) => !isRemark(line));
  return first !== undefined && /^:[\da-f]{10}/i.test(first);
}

/** The image from address 0, with zeros in the gaps. */
export function readIntelHex(path: string, bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_FILE_BYTES)
    throw new InputError(`${path} is over the ${MAX_FILE_BYTES >> 20} MB that Intel HEX may have`);
  const image = new Uint8Array(BANK_BYTES);
  let end = 0;
  for (const [index, line] of linesOf(bytes).entries()) {
    if (isRemark(line)) continue;
    const damaged = (why: string): InputError =>
      new InputError(`${path} is damaged Intel HEX: line ${index + 1} ${why}`);
    if (!RECORD.test(line)) throw damaged('is not a record');
    const record = Uint8Array.from(line.match(/\w\w/g) ?? [], (digits) => parseInt(digits, 16));
    const [count, high, low, type] = record;
    if (record.length !== count + FRAME_BYTES) throw damaged('is not as long as it says');
    if (record.reduce((sum, byte) => sum + byte) % 256 !== 0) throw damaged('has a wrong checksum');
    // A .HEX does not tell the game's length.
    if (type === TYPE.end)
      return end < BANK_BYTES ? image.slice(0, end) : inBlocks(image.subarray(0, image.findLastIndex(Boolean) + 1));
    const [address, data] = [(high << 8) | low, record.subarray(FRAME_BYTES - 1, -1)];
    const isBeyond =
      type === TYPE.segment || type === TYPE.upperAddress ? data.some(Boolean) : address + count > BANK_BYTES;
    if (isBeyond) throw damaged(`goes past a game's last address, ${hex(BANK_BYTES - 1)}h`);
    if (type !== TYPE.data || count === 0) continue;
    image.set(data, address);
    end = Math.max(end, address + count);
  }
  throw new InputError(`${path} is damaged Intel HEX: it has no end record, so it may be cut short`);
}
