// Ways to read several cells as one value. A cell is a byte, or on some chips a nibble.
import { InputError } from './errors';
import { hex } from './format';

export interface ValueType {
  /** As users write it, such as `u16be`. */
  readonly name: string;
  readonly kind: 'unsigned' | 'signed' | 'bcd' | 'text' | 'struct';
  readonly cells: number;
  readonly cellBits: number;
  readonly isBigEndian: boolean;
  /** Of a struct, in order. */
  readonly fields?: readonly Field[];
  /** Of an enum, which is otherwise an integer. */
  readonly members?: readonly { readonly name: string; readonly value: number }[];
}

/** One value of a type, or with `count` an array of them. */
export interface Shape {
  readonly type: ValueType;
  readonly count?: number;
}

export interface Field extends Shape {
  readonly name: string;
  /** In cells, from the start of the struct. */
  readonly offset: number;
}

export function cellsOfShape({ type, count = 1 }: Shape): number {
  return type.cells * count;
}

/** As it is declared, such as `Enemy[3]`. */
export function shapeText({ type, count }: Shape): string {
  const size = count ?? (type.kind === 'bcd' || type.kind === 'text' ? type.cells : undefined);
  return size === undefined ? type.name : `${type.name}[${size}]`;
}

/** What a cell is called. */
export function cellName(cellBits: number): string {
  return cellBits === 4 ? 'nibble' : 'byte';
}

export const TYPE_NAMES = ['u8', 's8', 'u16', 's16', 'u16be', 's16be', 'u24', 's24', 'u24be', 'u32', 'bcd', 'str'];

const INTEGER = /^([us])(4|8|16|24|32)(be)?$/;
/** More would not fit in a number's 53 bits. */
const MAX_DIGITS = 12;
const USUAL_CHARACTERS = 64;
const MAX_TEXT_CELLS = 1024;

export function isTypeName(name: string): boolean {
  return INTEGER.test(name) || takesCells(name);
}

/** Whether the type's size is the user's to say. */
export function takesCells(name: string): boolean {
  return name === 'bcd' || name === 'str';
}

export function typeNamed(name: string, cellBits: number, cells?: number): ValueType {
  if (8 % cellBits !== 0) throw new InputError(`${name} needs bytes or nibbles, and these cells have ${cellBits} bits`);
  const perByte = 8 / cellBits;
  const integer = INTEGER.exec(name);
  if (integer) {
    if (Number(integer[2]) < cellBits) throw new InputError(`${name} is for chips whose memory holds nibbles`);
    const kind = integer[1] === 's' ? 'signed' : 'unsigned';
    return { name, kind, cells: Number(integer[2]) / cellBits, cellBits, isBigEndian: name.endsWith('be') };
  }
  const isBcd = name === 'bcd';
  const most = isBcd ? (MAX_DIGITS / 2) * perByte : MAX_TEXT_CELLS;
  const size = cells ?? (isBcd ? 1 : USUAL_CHARACTERS) * perByte;
  if (size < 1 || size > most) throw new InputError(`${name} takes from 1 to ${most} cells, not ${size}`);
  return { name, kind: isBcd ? 'bcd' : 'text', cells: size, cellBits, isBigEndian: isBcd };
}

export function bitsOfType({ cells, cellBits }: ValueType): number {
  return cells * cellBits;
}

/** `cell` gives each from 0 up. The value of a text is its length. */
export function decode(type: ValueType, cell: (index: number) => number): number {
  const { kind, cells, cellBits, isBigEndian } = type;
  if (kind === 'struct') throw new InputError(wholeStructText(type));
  if (kind === 'text') return decodeText(type, cell).length;
  let raw = 0;
  for (let at = 0; at < cells; at++) raw = raw * (1 << cellBits) + cell(isBigEndian ? at : cells - 1 - at);
  if (kind === 'unsigned') return raw;
  const range = 2 ** bitsOfType(type);
  if (kind === 'signed') return raw >= range / 2 ? raw - range : raw;
  const digits = hex(raw);
  if (/\D/.test(digits)) throw new InputError(`0x${digits} is not BCD`);
  return Number(digits);
}

export function wholeStructText({ name, fields = [] }: ValueType): string {
  return `a whole ${name} is not one value; name a field, such as .${fields[0].name}`;
}

/** It ends at a zero. Of two nibbles, the low one comes first. */
export function decodeText({ cells, cellBits }: ValueType, cell: (index: number) => number): string {
  let text = '';
  for (let at = 0; at + 8 / cellBits <= cells; at += 8 / cellBits) {
    const code = cellBits === 8 ? cell(at) : cell(at) | (cell(at + 1) << 4);
    if (code === 0) break;
    text += String.fromCharCode(code);
  }
  return text;
}

/** As `decodeText` reads it, without the zero. */
export function encodeText(text: string, cellBits: number): number[] {
  const character = typeNamed('u8', cellBits);
  return Array.from(text).flatMap((each) => {
    if (each.charCodeAt(0) > 0xff) throw new InputError(`'${each}' is not one byte; give its bytes as numbers`);
    return encode(character, each.charCodeAt(0));
  });
}

export function encode(type: ValueType, value: number): number[] {
  const { kind, cells, cellBits, isBigEndian } = type;
  const bits = bitsOfType(type);
  if (kind === 'struct') throw new InputError(wholeStructText(type));
  if (kind === 'text') throw new InputError("a text cannot be assigned to; use 'fill', or assign to its cells");
  if (kind === 'bcd' && (value < 0 || value >= 10 ** (bits / 4))) {
    throw new InputError(`${value} does not fit in ${bits / 4} decimal digits`);
  }
  const raw = kind === 'bcd' ? parseInt(String(value), 16) : fitted(value, bits);
  const lowFirst = Array.from({ length: cells }, (_, at) => Math.floor(raw / 2 ** (at * cellBits)) % (1 << cellBits));
  return isBigEndian ? lowFirst.reverse() : lowFirst;
}

/** A negative value becomes its two's complement. */
export function fitted(value: number, bits: number): number {
  if (value >= 2 ** bits || value < -(2 ** (bits - 1))) {
    throw new InputError(`${value} does not fit in ${bits === 1 ? 'one bit' : `${bits} bits`}`);
  }
  return value < 0 ? value + 2 ** bits : value;
}
