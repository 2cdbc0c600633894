// Text as users save it. iconv-lite converts it. The encoding is chosen here, because the detection packages misread
// sources that have only a few characters beyond ASCII: chardet, jschardet and encoding-japanese all do.
import iconv from 'iconv-lite';
import { latin1 } from '../../core/machine/bytes';
import type { Encoding, SourceText } from '../../core/machine/host';

const CODECS: Record<Encoding, string> = {
  'utf-8': 'utf8',
  'utf-16': 'utf16le',
  'shift-jis': 'shiftjis',
  'latin-1': 'latin1',
};
const END_OF_FILE = 0x1a;
const RECORD_BYTES = 512;
const UTF8_MARK = [0xef, 0xbb, 0xbf];
const SAMPLE_BYTES = 4096;

const ENCODER = new TextEncoder();
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });
const STRICT_UTF8 = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });

export function encode(text: string, encoding: Encoding): Uint8Array {
  const utf8 = ENCODER.encode(text);
  return isAsUtf8(utf8, encoding) ? utf8 : iconv.encode(text, CODECS[encoding]);
}

export function decode(bytes: Uint8Array, encoding: Encoding): string {
  return isAsUtf8(bytes, encoding) ? UTF8.decode(bytes) : iconv.decode(bytes, CODECS[encoding]);
}

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return btoa(latin1(new Uint8Array(buffer, byteOffset, byteLength)));
}

/** Plain ASCII needs no code tables, which are slow to load. */
function isAsUtf8(bytes: Uint8Array, encoding: Encoding): boolean {
  return encoding === 'utf-8' || (encoding !== 'utf-16' && bytes.every((byte) => byte < 0x80));
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return STRICT_UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

export function decodeSource(saved: Uint8Array): SourceText {
  const order = utf16Order(saved);
  if (order) return { text: beforeEndMark(iconv.decode(saved, order)), encoding: 'utf-16' };
  const isMarked = UTF8_MARK.every((byte, at) => saved[at] === byte);
  const unmarked = saved.subarray(isMarked ? UTF8_MARK.length : 0);
  const bytes = unmarked.subarray(0, textLength(unmarked));
  const unicode = isMarked ? UTF8.decode(bytes) : asUtf8(bytes);
  if (unicode !== undefined) return { text: unicode, encoding: 'utf-8' };
  const encoding = isShiftJis(bytes) ? 'shift-jis' : 'latin-1';
  return { text: decode(bytes, encoding), encoding };
}

/** Machine code is full of control characters. Text has few beyond tabs and line ends, and hardly ever a zero. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const order = utf16Order(bytes);
  const body = order ? bytes : bytes.subarray(0, textLength(bytes));
  if (!order && !hasFewZeros(body)) return false;
  const head = body.subarray(0, SAMPLE_BYTES);
  const text = order ? beforeEndMark(iconv.decode(head, order)) : latin1(head);
  const controls = text.match(/(?![\t-\r\x7f-\x9f])\p{Cc}/gu)?.length ?? 0;
  const hasWords = order ? !/\0|\p{Cs}./u.test(text) : /[ \t\r\n]/.test(text) || asUtf8(body) !== undefined;
  return hasWords && controls <= text.length / 50;
}

function hasFewZeros(bytes: Uint8Array): boolean {
  let allowed = Math.min(bytes.length >> 8, 16);
  for (let at = bytes.indexOf(0); at >= 0; at = bytes.indexOf(0, at + 1)) if (--allowed < 0) return false;
  return true;
}

/** DOS ends a text at 1Ah, and some editors fill the rest of the record. Any other 1Ah is an ordinary character. */
function textLength(bytes: Uint8Array): number {
  const mark = bytes.indexOf(END_OF_FILE, Math.max(bytes.length - RECORD_BYTES, 0));
  const isFinal = mark > 0 && bytes.subarray(mark).every((byte) => byte <= 0x20);
  return isFinal || (mark === 0 && bytes.length === 1) ? mark : bytes.length;
}

function beforeEndMark(text: string): string {
  return text.endsWith(String.fromCharCode(END_OF_FILE)) ? text.slice(0, -1) : text;
}

/** UTF-16's byte order: by its mark, or else by the zero halves of ASCII characters, which Japanese comments may outnumber. */
function utf16Order(bytes: Uint8Array): 'utf16le' | 'utf16be' | undefined {
  // A DOS tool may have added its end mark as a single byte.
  if (bytes.length < 2 || (bytes.length % 2 !== 0 && bytes.at(-1) !== END_OF_FILE)) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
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
function isShiftJis(bytes: Uint8Array): boolean {
  if (iconv.decode(bytes, 'shiftjis').includes('\ufffd')) return false;
  const raw = latin1(bytes);
  return /[\x81-\x9f][\x80-\xfc]|[\x81-\x83\x88-\x90][\x40-\x7e]|[\xa6-\xdf]{3}/.test(raw);
}
