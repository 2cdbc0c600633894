// Text as users save it.
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Encoding, SourceText } from '../../core/machine/host';

const CODECS: Record<Encoding, string> = {
  'utf-8': 'utf8',
  'utf-16': 'utf16le',
  'shift-jis': 'shiftjis',
  'latin-1': 'latin1',
};
const END_OF_FILE = 0x1a;
const RECORD_BYTES = 512;
const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const SAMPLE_BYTES = 4096;

export function encode(text: string, encoding: Encoding): Uint8Array {
  const utf8 = Buffer.from(text);
  return isAsUtf8(utf8, encoding) ? utf8 : iconv.encode(text, CODECS[encoding]);
}

export function decode(bytes: Uint8Array, encoding: Encoding): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return isAsUtf8(buffer, encoding) ? buffer.toString() : iconv.decode(buffer, CODECS[encoding]);
}

/** Plain ASCII needs no code tables, which are slow to load. */
function isAsUtf8(bytes: Buffer, encoding: Encoding): boolean {
  return encoding === 'utf-8' || (encoding !== 'utf-16' && isAscii(bytes));
}

export function decodeSource(saved: Buffer): SourceText {
  const order = utf16Order(saved);
  if (order) return { text: beforeEndMark(iconv.decode(saved, order)), encoding: 'utf-16' };
  const unmarked = saved.subarray(saved.subarray(0, 3).equals(UTF8_MARK) ? 3 : 0);
  const bytes = unmarked.subarray(0, textLength(unmarked));
  const isUnicode = unmarked.length < saved.length || isUtf8(bytes);
  const encoding = isUnicode ? 'utf-8' : isShiftJis(bytes) ? 'shift-jis' : 'latin-1';
  return { text: decode(bytes, encoding), encoding };
}

/** Machine code is full of control characters. Text has few beyond tabs and line ends, and hardly ever a zero. */
export function looksLikeText(bytes: Buffer): boolean {
  const order = utf16Order(bytes);
  const body = order ? bytes : bytes.subarray(0, textLength(bytes));
  if (!order && !hasFewZeros(body)) return false;
  const head = body.subarray(0, SAMPLE_BYTES);
  const text = order ? beforeEndMark(iconv.decode(head, order)) : head.toString('latin1');
  const controls = text.match(/(?![\t-\r\x7f-\x9f])\p{Cc}/gu)?.length ?? 0;
  const hasWords = order ? !/\0|\p{Cs}./u.test(text) : isUtf8(body) || /[ \t\r\n]/.test(text);
  return hasWords && controls <= text.length / 50;
}

function hasFewZeros(bytes: Buffer): boolean {
  let allowed = Math.min(bytes.length >> 8, 16);
  for (let at = bytes.indexOf(0); at >= 0; at = bytes.indexOf(0, at + 1)) if (--allowed < 0) return false;
  return true;
}

/** DOS ends a text at 1Ah, and some editors fill the rest of the record. Any other 1Ah is an ordinary character. */
function textLength(bytes: Buffer): number {
  const mark = bytes.indexOf(END_OF_FILE, Math.max(bytes.length - RECORD_BYTES, 0));
  const isFinal = mark > 0 && bytes.subarray(mark).every((byte) => byte <= 0x20);
  return isFinal || (mark === 0 && bytes.length === 1) ? mark : bytes.length;
}

function beforeEndMark(text: string): string {
  return text.endsWith(String.fromCharCode(END_OF_FILE)) ? text.slice(0, -1) : text;
}

/** By its byte-order mark, or else by the zero halves of ASCII characters, which Japanese comments may outnumber. */
function utf16Order(bytes: Buffer): 'utf16le' | 'utf16be' | undefined {
  // A DOS tool may have added its end mark as a single byte.
  if (bytes.length < 2 || (bytes.length % 2 !== 0 && bytes.at(-1) !== END_OF_FILE)) return undefined;
  if (bytes.readUInt16LE() === 0xfeff) return 'utf16le';
  if (bytes.readUInt16BE() === 0xfeff) return 'utf16be';
  const head = bytes.subarray(0, SAMPLE_BYTES);
  if (head.length < 8 || !head.includes(0)) return undefined;
  const ascii = (low: number): number => {
    let count = 0;
    for (let at = 0; at + 1 < head.length; at += 2) {
      if (head[at + 1 - low] === 0 && head[at + low] >= 0x09 && head[at + low] < 0x7f) count++;
    }
    return count;
  };
  const [little, big] = [ascii(0), ascii(1)];
  const share = Math.max(little, big) / (head.length >> 1);
  if (share < (head.length < 64 ? 0.7 : 0.1)) return undefined;
  return little > big ? 'utf16le' : 'utf16be';
}

/**
 * An accented Latin-1 letter and the letter after it often make a valid Shift-JIS pair, but a rare kanji. Japanese
 * text has kana or common kanji, whose first bytes are control codes in Latin-1, or runs of half-width kana.
 */
function isShiftJis(bytes: Buffer): boolean {
  if (iconv.decode(bytes, 'shiftjis').includes('\ufffd')) return false;
  const raw = bytes.toString('latin1');
  return /[\x81-\x9f][\x80-\xfc]|[\x81-\x83\x88-\x90][\x40-\x7e]|[\xa6-\xdf]{3}/.test(raw);
}
