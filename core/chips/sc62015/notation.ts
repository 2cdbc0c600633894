// How numbers and characters are written.
import { hex } from '../../machine/format';

const FIRST_KANA = 0xa1;
const LAST_KANA = 0xdf;
/** From a JIS X 0201 kana to its half-width form in Unicode. */
const KANA_SHIFT = 0xff61 - FIRST_KANA;

export function dollarHex(value: number, digits = 2): string {
  return `$${hex(value, digits)}`;
}

export function addressHex(address: number): string {
  return dollarHex(address, 5);
}

export function characterOf(byte: number): string {
  return String.fromCharCode(byte >= FIRST_KANA && byte <= LAST_KANA ? byte + KANA_SHIFT : byte);
}

export function byteOf(character: string): number | undefined {
  const code = character.charCodeAt(0);
  if (code - KANA_SHIFT >= FIRST_KANA && code - KANA_SHIFT <= LAST_KANA) return code - KANA_SHIFT;
  return code <= 0xff ? code : undefined;
}

/** Low byte first. */
export function littleEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, index) => (value >> (8 * index)) & 0xff);
}

export function readLittleEndian(read: (offset: number) => number, offset: number, length: number): number {
  let value = 0;
  for (let index = 0; index < length; index++) value |= read(offset + index) << (8 * index);
  return value;
}
