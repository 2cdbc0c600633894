import type { BitField, Register } from '../../machine/description';
import { InputError } from '../../machine/errors';
import type { Input } from '../../machine/input';
import { spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import {
  bitsOfType,
  cellsOfShape,
  decode,
  decodeText,
  encode,
  fitted,
  type Shape,
  type ValueType,
} from '../../machine/value-types';
import type { Variable } from '../symbols/variables';

/** Something that holds a value, and can be given another. */
export type Place =
  | { readonly kind: 'register'; readonly register: Register; readonly field?: BitField }
  /** Its value is that of the first element: one of `type`, or else a cell. `length` is in cells. */
  | {
      readonly kind: 'memory';
      readonly location: Location;
      readonly length: number;
      readonly type?: ValueType;
      /** Of the elements, if it was declared as an array. */
      readonly count?: number;
      readonly field?: BitField;
    };

/** Undefined if it has no type. Room for several values makes an array, as a declared count does. */
export function shapeOf({ type, length, count }: Pick<Variable, 'type' | 'length' | 'count'>): Shape | undefined {
  return (
    type && { type, count: length > type.cells || count !== undefined ? Math.floor(length / type.cells) : undefined }
  );
}

export function placeWith(shape: Shape, location: Location): Place & { kind: 'memory' } {
  return { kind: 'memory', location, length: cellsOfShape(shape), type: shape.type, count: shape.count };
}

export function bitsOf(machine: Machine, place: Place): number {
  if (place.field) return place.field.width ?? 1;
  if (place.kind === 'register') return place.register.bits;
  return place.type ? bitsOfType(place.type) : machine.description.spaces[spaceOf(place.location)].cellBits;
}

export function bitOfPlace(machine: Machine, place: Place, bit: number): Place {
  const last = bitsOf(machine, place) - 1;
  if (bit < 0 || bit > last) throw new InputError(`there is no bit ${bit}; the highest is ${last}`);
  const field = { name: String(bit), summary: '', bit: (place.field?.bit ?? 0) + bit };
  if (place.kind === 'register') return { ...place, field };
  const { location, type } = place;
  if (!type) return { ...place, length: 1, field };
  const cell = Math.floor(bit / type.cellBits);
  return {
    kind: 'memory',
    location: location + (type.isBigEndian ? type.cells - 1 - cell : cell),
    length: 1,
    field: { ...field, bit: bit % type.cellBits },
  };
}

export function readPlace(machine: Machine, place: Place): number {
  const value = readWhole(machine, place);
  return place.field ? (value >> place.field.bit) & ((1 << bitsOf(machine, place)) - 1) : value;
}

function readWhole(machine: Machine, place: Place): number {
  if (place.kind === 'register') return machine.readRegister(place.register.name);
  const { location, type } = place;
  return type ? decode(type, (index) => machine.peek(location + index)) : machine.peek(location);
}

/** Undefined unless the place holds a text. */
export function textAt(machine: Machine, place: Place): string | undefined {
  if (place.kind !== 'memory' || place.type?.kind !== 'text') return undefined;
  return decodeText(place.type, (index) => machine.peek(place.location + index));
}

export function locationOfPlace(place: Place): Location | undefined {
  return place.kind === 'memory' ? place.location : place.register.location;
}

/** The input that gives a place a new value. A negative one is stored as two's complement. */
export function assignment(machine: Machine, place: Place, value: number): Input {
  if (place.kind === 'memory' && place.type) {
    return { kind: 'memory', location: place.location, values: encode(place.type, value) };
  }
  const bits = bitsOf(machine, place);
  const mask = 2 ** bits - 1;
  const { field } = place;
  const kept = field ? readWhole(machine, place) & ~(mask << field.bit) : 0;
  const whole = kept | (fitted(value, bits) << (field?.bit ?? 0));
  if (place.kind === 'memory') return { kind: 'memory', location: place.location, values: [whole] };
  return { kind: 'register', name: place.register.name, value: whole };
}
