import type { BitField, Register } from '../../machine/description';
import { InputError } from '../../machine/errors';
import type { Input } from '../../machine/input';
import { spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';

/** Something that holds a value, and can be given another. */
export type Place =
  | { readonly kind: 'register'; readonly register: Register; readonly field?: BitField }
  /** Its value is that of the first cell. */
  | { readonly kind: 'memory'; readonly location: Location; readonly length: number; readonly field?: BitField };

export function bitsOf(machine: Machine, place: Place): number {
  if (place.field) return place.field.width ?? 1;
  return place.kind === 'memory' ? machine.description.spaces[spaceOf(place.location)].cellBits : place.register.bits;
}

export function bitOfPlace(machine: Machine, place: Place, bit: number): Place {
  const last = bitsOf(machine, place) - 1;
  if (bit > last) throw new InputError(`there is no bit ${bit}; the highest is ${last}`);
  const field = { name: String(bit), summary: '', bit: (place.field?.bit ?? 0) + bit };
  return place.kind === 'memory' ? { ...place, length: 1, field } : { ...place, field };
}

export function readPlace(machine: Machine, place: Place): number {
  const value = readWhole(machine, place);
  return place.field ? (value >> place.field.bit) & ((1 << bitsOf(machine, place)) - 1) : value;
}

function readWhole(machine: Machine, place: Place): number {
  return place.kind === 'memory' ? machine.peek(place.location) : machine.readRegister(place.register.name);
}

export function locationOfPlace(place: Place): Location | undefined {
  return place.kind === 'memory' ? place.location : place.register.location;
}

/** The input that gives a place a new value. A negative one is stored as two's complement. */
export function assignment(machine: Machine, place: Place, value: number): Input {
  const bits = bitsOf(machine, place);
  const mask = 2 ** bits - 1;
  if (value > mask || value < -(2 ** (bits - 1))) {
    throw new InputError(`${value} does not fit in ${bits === 1 ? 'one bit' : `${bits} bits`}`);
  }
  const { field } = place;
  const kept = field ? readWhole(machine, place) & ~(mask << field.bit) : 0;
  const whole = kept | ((value & mask) << (field?.bit ?? 0));
  if (place.kind === 'memory') return { kind: 'memory', location: place.location, values: [whole] };
  return { kind: 'register', name: place.register.name, value: whole };
}
