import type { BitField, Register } from '../../machine/description';
import { InputError } from '../../machine/errors';
import type { Input } from '../../machine/input';
import { spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';

/** Something that holds a value, and can be given another. */
export type Place =
  | { readonly kind: 'register'; readonly register: Register; readonly field?: BitField }
  /** Its value is that of the first cell. */
  | { readonly kind: 'memory'; readonly location: Location; readonly length: number };

export function bitsOf(machine: Machine, place: Place): number {
  if (place.kind === 'memory') return machine.description.spaces[spaceOf(place.location)].cellBits;
  return place.field ? (place.field.width ?? 1) : place.register.bits;
}

export function readPlace(machine: Machine, place: Place): number {
  if (place.kind === 'memory') return machine.peek(place.location);
  const value = machine.readRegister(place.register.name);
  return place.field ? (value >> place.field.bit) & ((1 << bitsOf(machine, place)) - 1) : value;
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
  if (place.kind === 'memory') return { kind: 'memory', location: place.location, values: [value & mask] };
  const { register, field } = place;
  const kept = field ? machine.readRegister(register.name) & ~(mask << field.bit) : 0;
  return { kind: 'register', name: register.name, value: kept | ((value & mask) << (field?.bit ?? 0)) };
}
