// XASM's three object formats. Each is a header that gives a length and a load address, and then the code.
import type { Build } from '../../../asm/assemble';
import type { BinaryProgram, OutputFormat } from '../../definition';
import { InputError } from '../../../machine/errors';
import { hex, plural } from '../../../machine/format';
import { offsetOf } from '../../../machine/location';
import { addressHex, littleEndian, readLittleEndian } from '../notation';
import { MEMORY_SIZE } from '../spaces';

export interface ObjectCode {
  readonly start: number;
  readonly bytes: Uint8Array;
  readonly entry: number;
}

/** BASIC's SAVE M puts these around the length, the load address and an entry address. */
const SIGNATURE = [0xff, 0x00, 0x06, 0x01, 0x10];
const HEADER_END = [0x00, 0x0f];
const NO_ENTRY = 0xffffff;
const SAVED_HEADER = 16;
const PLAIN_HEADER = 6;
const HEX_BYTES_PER_LINE = 32;
/** What a file transfer may add after the code. */
const END_OF_FILE = 0x1a;

const isSaved = (file: Uint8Array): boolean => SIGNATURE.every((byte, index) => file[index] === byte);
const fieldAt = (file: Uint8Array, offset: number): number => readLittleEndian((at) => file[at], offset, 3);

export function isObject(file: Uint8Array): boolean {
  if (isSaved(file) || hexDigitsOf(file) !== undefined) return true;
  // The plain format has no signature, so its header must account for the file, or else be for a PC-E500's RAM.
  if (file.length <= PLAIN_HEADER) return false;
  const [length, start] = [fieldAt(file, 0), fieldAt(file, 3)];
  const rest = file.subarray(PLAIN_HEADER + length);
  if (PLAIN_HEADER + length > file.length) return start >= 0xb0000 && start + length <= 0xc0000;
  return length > 0 && start + length <= MEMORY_SIZE && rest.every((byte) => byte === END_OF_FILE);
}

export function readObject({ path, bytes: raw }: BinaryProgram): ObjectCode {
  const file = hexDigitsOf(raw)
    ?.match(/../g)
    ?.map((pair) => parseInt(pair, 16));
  const bytes = file ? Uint8Array.from(file) : raw;
  const [fields, header] = isSaved(bytes) ? [SIGNATURE.length, SAVED_HEADER] : [0, PLAIN_HEADER];
  if (bytes.length < header) {
    throw new InputError(`${path} is truncated: it ends after ${bytes.length} of the ${header} bytes of its header`);
  }
  const present = bytes.length - header;
  // Some real files give a length of 0.
  const length = fieldAt(bytes, fields) || present;
  const start = fieldAt(bytes, fields + 3);
  if (length === 0) throw new InputError(`${path} holds no code`);
  if (start + length > MEMORY_SIZE) {
    const claim = `${plural(length, 'byte')} at ${addressHex(start)}`;
    throw new InputError(`${path} is not an SC62015 object file: its header puts ${claim}, past the end of memory`);
  }
  if (length > present) {
    throw new InputError(`${path} is truncated: its header promises ${plural(length, 'byte')}, but it has ${present}`);
  }
  const entry = isSaved(bytes) ? fieldAt(bytes, fields + 6) : NO_ENTRY;
  return { start, bytes: bytes.subarray(header, header + length), entry: entry < MEMORY_SIZE ? entry : start };
}

/** The digits of a file in the hex format, which has nothing else but line ends. */
function hexDigitsOf(file: Uint8Array): string | undefined {
  let digits = '';
  for (const byte of file) {
    if (byte === END_OF_FILE) break;
    if (byte === 0x0d || byte === 0x0a) continue;
    const character = String.fromCharCode(byte);
    if (!/[\da-f]/i.test(character) || digits.length > 4 * MEMORY_SIZE) return undefined;
    digits += character;
  }
  return digits.length >= 2 * PLAIN_HEADER ? digits : undefined;
}

/** A build with each byte at its own address. */
export function codeOf(build: Build): ObjectCode {
  const image = build.images.at(0);
  if (!image || build.lines.length === 0) throw new InputError(`${build.sources.mainPath} holds no code`);
  return { start: image.start, bytes: image.bytes.subarray(image.start), entry: image.start };
}

/** As XASM does, this closes any gap that an ORG left. */
function fileOf(build: Build, before: readonly number[] = [], after: readonly number[] = []): Uint8Array {
  const { start, bytes } = codeOf(build);
  const length = build.lines.reduce((sum, line) => sum + line.length, 0);
  const header = [...before, ...littleEndian(length, 3), ...littleEndian(start, 3), ...after];
  const file = new Uint8Array(header.length + length);
  file.set(header);
  let end = header.length;
  for (const line of build.lines.toSorted((a, b) => a.location - b.location)) {
    const from = offsetOf(line.location) - start;
    file.set(bytes.subarray(from, from + line.length), end);
    end += line.length;
  }
  return file;
}

function hexFileOf(build: Build): Uint8Array {
  const file = fileOf(build);
  let text = '';
  for (let at = 0; at < file.length; at += HEX_BYTES_PER_LINE) {
    const digits = Array.from(file.subarray(at, at + HEX_BYTES_PER_LINE), (byte) => hex(byte)).join('');
    text += `${digits.padEnd(2 * HEX_BYTES_PER_LINE, '0')}\r\n`;
  }
  return build.sources.host.encode(text, 'utf-8');
}

const format = (name: string, title: string, contentOf: (build: Build) => Uint8Array): OutputFormat => ({
  name,
  title,
  extensions: [`.${name}`],
  write: (build, path) => new Map([[path, contentOf(build)]]),
});

export const OUTPUTS: readonly OutputFormat[] = [
  format('obj', "Object file for BASIC's LOAD M, as XASM writes by default", (build) =>
    fileOf(build, SIGNATURE, [...littleEndian(NO_ENTRY, 3), ...HEADER_END]),
  ),
  format('bin', 'Length, load address and code, as XASM writes with -TB', (build) => fileOf(build)),
  format('hex', 'The same as hex text, as XASM writes with -TH', hexFileOf),
];
