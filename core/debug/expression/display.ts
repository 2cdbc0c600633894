import { contains, locationText } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { hex } from '../../machine/format';
import type { Machine } from '../../machine/machine';
import type { Debuggee } from '../target';
import type { Compiled } from './compile';
import { bitsOf, readPlace, textAt, type Place } from './place';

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

function memoryText(machine: Machine, place: Place & { kind: 'memory' }, radix: Radix): string {
  const text = textAt(machine, place);
  if (text !== undefined) return quoted(text);
  try {
    return `${heldText(machine, place, radix)} (${heldText(machine, place, radix === 10 ? 16 : 10)})${previewOf(machine, place)}`;
  } catch (error) {
    // One cell that is not BCD must not cost the user the whole list of variables.
    if (error instanceof InputError) return error.message;
    throw error;
  }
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
  const words = text?.() ?? (place && textAt(machine, place()));
  if (words !== undefined) return quoted(words);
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
