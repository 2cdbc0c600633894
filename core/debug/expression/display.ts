import { contains, locationText } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { hex } from '../../machine/format';
import type { Machine } from '../../machine/machine';
import { shapeText } from '../../machine/value-types';
import type { Debuggee } from '../target';
import type { Compiled } from './compile';
import { bitsOf, placeWith, readPlace, shapeOf, textAt, type Place } from './place';

export type Radix = 2 | 10 | 16;

const PREVIEW_ELEMENTS = 8;
const RADIXES = { b: 2, d: 10, x: 16 } as const;

/** A negative number is shown as its 32 bits, except in decimal. */
export function numberText(value: number, radix: Radix, bits = 8): string {
  const unsigned = value < 0 ? value >>> 0 : value;
  if (radix === 16) return `0x${hex(unsigned, Math.ceil(bits / 4))}`;
  return radix === 2 ? `0b${unsigned.toString(2).padStart(bits, '0')}` : String(value);
}

/** `0x1F (31)`. */
export function valueText(value: number, radix: Radix, bits = 8): string {
  return `${numberText(value, radix, bits)} (${numberText(value, radix === 10 ? 16 : 10, bits)})`;
}

/** In quotes, with all but printable ASCII spelled out. */
function quoted(text: string, quote = '"'): string {
  return quote + text.replace(/[^ -~]/g, (character) => `\\x${hex(character.charCodeAt(0))}`) + quote;
}

/** A signed value is shown as the bits that hold it, except in decimal. */
function heldText(machine: Machine, place: Place, radix: Radix): string {
  const value = readPlace(machine, place);
  const bits = bitsOf(machine, place);
  return numberText(value < 0 && radix !== 10 ? value + 2 ** bits : value, radix, bits);
}

/** The first elements of an array, or the cells of one value. */
function previewOf(machine: Machine, { location, length, type }: Place & { kind: 'memory' }): string {
  const element = type && length > type.cells ? type : undefined;
  const size = element?.cells ?? 1;
  const count = Math.floor(length / size);
  const elements = Array.from({ length: Math.min(count, PREVIEW_ELEMENTS) }, (_, at) =>
    heldText(machine, { kind: 'memory', location: location + at * size, length: size, type: element }, 16).slice(2),
  );
  return count > 1 ? ` [${elements.join(' ')}${count > PREVIEW_ELEMENTS ? ' …' : ''}]` : '';
}

/** The name that an enum has for the value there. */
function memberAt(machine: Machine, place: Place): string | undefined {
  const members = place.kind === 'memory' ? place.type?.members : undefined;
  return members?.find(({ value }) => value === readPlace(machine, place))?.name;
}

/** `{x: 3, mood: ANGRY}`, or the type of an array. Undefined unless the place holds structs. */
function structText(machine: Machine, place: Place): string | undefined {
  const shape = place.kind === 'memory' ? shapeOf(place) : undefined;
  if (place.kind !== 'memory' || !shape?.type.fields) return undefined;
  if (shape.count !== undefined) return shapeText(shape);
  const { fields } = shape.type;
  const shown = fields.slice(0, PREVIEW_ELEMENTS).map((field) => {
    const own = placeWith(field, place.location + field.offset);
    const isCompound = field.count !== undefined || field.type.fields !== undefined;
    return `${field.name}: ${isCompound ? shapeText(field) : orFault(() => wordsAt(machine, own) ?? heldText(machine, own, 10))}`;
  });
  return `{${shown.join(', ')}${fields.length > PREVIEW_ELEMENTS ? ', …' : ''}}`;
}

/** For what is best shown with no number: a struct, a text or an enum. */
function wordsAt(machine: Machine, place: Place): string | undefined {
  const text = textAt(machine, place);
  return text === undefined ? (structText(machine, place) ?? memberAt(machine, place)) : quoted(text);
}

/** One cell that is not valid BCD must not make the whole list of variables fail. */
function orFault(show: () => string): string {
  try {
    return show();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

function memoryText(machine: Machine, place: Place & { kind: 'memory' }, radix: Radix): string {
  const words = wordsAt(machine, place);
  if (words !== undefined && !place.type?.members) return words;
  const other = (): string => words ?? heldText(machine, place, radix === 10 ? 16 : 10);
  return orFault(() => `${heldText(machine, place, radix)} (${other()})${previewOf(machine, place)}`);
}

/** A register with its set flags and its modes, a field with its meaning, or memory with its address. */
export function placeText({ machine }: Debuggee, place: Place, radix: Radix): string {
  if (place.kind === 'memory') {
    return `${memoryText(machine, place, radix)} @ ${locationText(machine.description, place.location)}`;
  }
  const value = readPlace(machine, place);
  const bits = bitsOf(machine, place);
  const { register, field } = place;
  const number = numberText(value, radix, bits);
  if (field) return field.meanings?.[value] ? `${number} (${field.meanings[value]})` : number;
  if (!register.fields?.length) return register.name === 'PC' ? number : valueText(value, radix, bits);
  const flags = register.fields.filter(({ bit, width = 1 }) => width === 1 && (value >> bit) & 1);
  const modes = register.fields.map(
    ({ bit, width = 1, meanings }) => width > 1 && meanings?.[(value >> bit) & ((1 << width) - 1)],
  );
  const summary = [flags.map(({ name }) => name).join(' '), ...modes].filter(Boolean).join(', ');
  return summary === '' ? number : `${number} [${summary}]`;
}

/** The value alone, as a logpoint or an inline value shows it. */
export function briefText({ machine }: Debuggee, { value, place, text, format }: Compiled, usual: Radix): string {
  if (text) return quoted(text());
  const words = place && !format ? wordsAt(machine, place()) : undefined;
  if (words !== undefined) return words;
  if (format === 'c') return quoted(String.fromCharCode(value() & 0xff), "'");
  const radix = format ? RADIXES[format] : usual;
  return place ? heldText(machine, place(), radix) : numberText(value(), radix);
}

export function resultText(debuggee: Debuggee, result: Compiled, radix: Radix): string {
  const { description } = debuggee.machine;
  if (result.format ?? (result.text && !result.place)) return briefText(debuggee, result, radix);
  if (result.place) return placeText(debuggee, result.place(), radix);
  const text = valueText(result.value(), radix);
  const target = result.target?.();
  return target !== undefined && contains(description, target)
    ? `${text} → ${locationText(description, target)}`
    : text;
}
