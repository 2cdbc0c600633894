// Text as users save it.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Encoding, SourceText } from '../../core/machine/host';

const CODECS: Record<Encoding, string> = {
  'utf-8': 'utf8',
  'utf-16': 'utf16le',
  'shift-jis': 'shiftjis',
  'latin-1': 'latin1',
};
const END_OF_FILE = 0x1a;
const SAMPLE_BYTES = 4096;

export function encode(text: string, encoding: Encoding): Uint8Array {
  return encoding === 'utf-8' ? Buffer.from(text) : iconv.encode(text, CODECS[encoding]);
}

export function decode(bytes: Uint8Array, encoding: Encoding): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return encoding === 'utf-8' ? buffer.toString() : iconv.decode(buffer, CODECS[encoding]);
}

export function decodeSource(bytes: Buffer): SourceText {
  const order = utf16Order(bytes);
  const encoding = order ? 'utf-16' : isUtf8(bytes) ? 'utf-8' : isShiftJis(bytes) ? 'shift-jis' : 'latin-1';
  const text = order ? iconv.decode(bytes, order) : decode(bytes, encoding);
  // DOS ends a text at 1Ah, and some editors pad what follows.
  const end = text.indexOf(String.fromCharCode(END_OF_FILE));
  return { text: text.slice(text.startsWith('\ufeff') ? 1 : 0, end < 0 ? undefined : end), encoding };
}

/** Machine code is full of control characters. Text has few beyond tabs and line ends, and never a zero. */
export function looksLikeText(bytes: Buffer): boolean {
  const order = utf16Order(bytes);
  const head = bytes.subarray(0, SAMPLE_BYTES);
  const codes = order ? Array.from(iconv.decode(head, order), (character) => character.charCodeAt(0)) : [...head];
  const mark = codes.indexOf(END_OF_FILE);
  const isPadding = mark >= 0 && bytes.length - mark <= 128 && codes.slice(mark).every((code) => code <= 0x20);
  const text = isPadding ? codes.slice(0, mark) : codes;
  const controls = text.filter((code) => code < 0x20 && (code < 0x09 || code > 0x0d)).length;
  const high = order || isUtf8(bytes) ? 0 : text.filter((code) => code >= 0x80).length;
  const hasBlanks = text.some((code) => code <= 0x20);
  return !text.includes(0) && controls <= text.length / 50 && (high === 0 || hasBlanks);
}

/** By its byte-order mark, or else by the zero halves of ASCII characters. */
function utf16Order(bytes: Buffer): 'utf16le' | 'utf16be' | undefined {
  if (bytes.length < 2 || bytes.length % 2 !== 0) return undefined;
  if (bytes.readUInt16LE() === 0xfeff) return 'utf16le';
  if (bytes.readUInt16BE() === 0xfeff) return 'utf16be';
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) / 2;
  const isMostlyAscii = (low: number): boolean => {
    let ascii = 0;
    for (let at = 0; at < pairs * 2; at += 2) {
      if (bytes[at + 1 - low] === 0 && bytes[at + low] >= 0x09 && bytes[at + low] < 0x7f) ascii++;
    }
    return pairs >= 4 && ascii > pairs * 0.7;
  };
  return isMostlyAscii(0) ? 'utf16le' : isMostlyAscii(1) ? 'utf16be' : undefined;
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
