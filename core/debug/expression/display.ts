import { contains, locationText } from '../../machine/description';
import { hex } from '../../machine/format';
import type { Subject } from '../target';
import type { Compiled } from './compile';
import { bitsOf, readPlace, type Place } from './place';

export type Radix = 2 | 10 | 16;

const PREVIEW_CELLS = 8;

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

/** A register with its set flags and its modes, a field with its meaning, or memory with its address. */
export function placeText({ machine }: Subject, place: Place, radix: Radix): string {
  const value = readPlace(machine, place);
  const bits = bitsOf(machine, place);
  if (place.kind === 'memory') {
    const { location, length } = place;
    const cells = Array.from({ length: Math.min(length, PREVIEW_CELLS) }, (_, at) =>
      hex(machine.peek(location + at), Math.ceil(bits / 4)),
    );
    const preview = length > 1 ? ` [${cells.join(' ')}${length > PREVIEW_CELLS ? ' …' : ''}]` : '';
    return `${valueText(value, radix, bits)}${preview} @ ${locationText(machine.description, location)}`;
  }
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

export function resultText(subject: Subject, result: Compiled, radix: Radix): string {
  const { description } = subject.machine;
  if (result.place) return placeText(subject, result.place(), radix);
  const text = valueText(result.value(), radix);
  const target = result.target?.();
  return target !== undefined && contains(description, target)
    ? `${text} → ${locationText(description, target)}`
    : text;
}
