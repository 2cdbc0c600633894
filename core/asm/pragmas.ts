// Comments that begin with `pocket:`. They hold settings, or the type of the variable on their line.
import { InputError } from '../machine/errors';
import { isTypeName, takesCells, typeNamed, type ValueType } from '../machine/value-types';
import type { SourceFile } from './source';
import type { Definition } from './symbols';

const SETTINGS = /(?:;|^\s*[*#])\s*pocket:(.*)/i;
const DECLARATION = /;.*?\bpocket:\s*(\w+)(?:\s*\[([^\]]*)\]?)?/di;

export interface Declaration {
  /** In lower case. */
  readonly type: string;
  /** What is in the brackets. */
  readonly count: string | undefined;
  /** Offsets in the line. */
  readonly start: number;
  readonly end: number;
}

export interface Setting {
  /** Both in lower case. */
  readonly name: string;
  readonly value: string;
  /** The name's offset in the line. */
  readonly start: number;
}

/** From a comment such as `; pocket: machine=vms dialect=aslc86k`. */
export function settingsOn(line: string): Setting[] {
  const text = line.includes(':') ? SETTINGS.exec(line)?.[1] : undefined;
  if (text === undefined) return [];
  return Array.from(text.matchAll(/\b(\w+)\s*=\s*([\w-]+)/g), ({ 1: name, 2: value, index }) => ({
    name: name.toLowerCase(),
    value: value.toLowerCase(),
    start: line.length - text.length + index,
  }));
}

/** The first value that a file gives a setting. */
export function pragma(file: SourceFile, name: string): string | undefined {
  for (const line of file.hasPragmas ? file.lines : []) {
    const setting = settingsOn(line).find((each) => each.name === name);
    if (setting) return setting.value;
  }
  return undefined;
}

/** Whether `disasm` wrote it, so that its data may be code that has not been found yet. */
export function isDisassembly(file: SourceFile): boolean {
  return pragma(file, 'source') === 'disassembly';
}

/** As `pragma`, for a setting whose value is a list with commas. */
export function listPragma(file: SourceFile, name: string): string[] | undefined {
  for (const line of file.lines) {
    const setting = settingsOn(line).find((each) => each.name === name);
    const list = setting && /=\s*([\w.-]+(?:\s*,\s*[\w.-]+)*)/.exec(line.slice(setting.start))?.[1];
    if (list !== undefined) return list.toLowerCase().split(/\s*,\s*/);
  }
  return undefined;
}

/** From a comment such as `; pocket: u8[8]`. */
export function declarationOn(line: string): Declaration | undefined {
  const match = line.includes(':') ? DECLARATION.exec(line) : null;
  const start = match?.indices?.[1]?.[0];
  if (!match || start === undefined) return undefined;
  return { type: match[1].toLowerCase(), count: match.at(2)?.trim(), start, end: match.index + match[0].length };
}

/** The type of each element, and the length in cells. With no count, it fills what is reserved for the name. */
export function declaredType(
  { type: name, count }: Declaration,
  { kind, length = 0, room }: Definition,
  cellBits: number,
): { type: ValueType; length: number } {
  if (!isTypeName(name)) throw new InputError(`'${name}' is not a type, such as u8, s16, u16be, u24, bcd or str`);
  if (count !== undefined && !/^0*[1-9]\d{0,6}$/.test(count))
    throw new InputError(`a type's count is a decimal number from 1 up, as in ${name}[4]`);
  const given = count === undefined ? undefined : Number(count);
  const reserved = room ?? (kind === 'variable' ? length : 0);
  // Digits and text go as far as operands reach, but only reserved cells make an array.
  const extent = Math.max(reserved, length);
  const type = typeNamed(name, cellBits, given ?? (extent > 1 ? extent : undefined));
  const elements = takesCells(name) ? 1 : (given ?? Math.max(1, Math.floor(reserved / type.cells)));
  return { type, length: type.cells * elements };
}

/** In cells, if a comment on the name's line gives it a type that makes sense. */
export function declaredLength(definition: Definition, cellBits: number): number | undefined {
  const { file, number } = definition.token.line;
  const declaration = definition.shape || !file.hasPragmas ? undefined : declarationOn(file.lines[number - 1]);
  try {
    return declaration && declaredType(declaration, definition, cellBits).length;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
