// One flat 32-bit map for the protocol: the unit in the top digit, then the space, then the offset. Never 0.
import type { Debuggee, Target } from '../../core/debug/target';
import { InputError } from '../../core/machine/errors';
import { hex } from '../../core/machine/format';
import { offsetOf, spaceOf, type Location } from '../../core/machine/location';

const UNIT_SPAN = 0x10000000;
/** A number up to this names no space, so it can only be an offset or one of the machine's own addresses. */
export const MAX_OFFSET = 0xffffff;

export interface Address {
  readonly unit: number;
  readonly location: Location;
}

export function referenceOf({ index }: Debuggee, location: Location): string {
  return `0x${hex(index * UNIT_SPAN + location, 8)}`;
}

export function parseReference(reference: string): Address {
  const value = /^(0x[\da-f]{1,8}|\d{1,10})$/i.test(reference) ? Number(reference) : 0;
  const location = value % UNIT_SPAN;
  if (spaceOf(location) < 0) throw new InputError(`'${reference}' is not a memory reference`);
  return { unit: Math.floor(value / UNIT_SPAN), location };
}

/** The offset in the space may lie beyond either end of it. */
export function resolveReference(
  target: Target,
  reference: string,
): { debuggee: Debuggee; space: number; offset: number } {
  const { unit, location } = parseReference(reference);
  const debuggee = target.debuggees.at(unit);
  const space = spaceOf(location);
  if (!debuggee?.machine.description.spaces[space]) throw new InputError(`'${reference}' is in no memory space`);
  return { debuggee, space, offset: offsetOf(location) };
}

/** Numbers for things that last until the next run. None is used twice, so a stale one is always noticed. */
export class Handles<Value> {
  private values = new Map<number, Value>();
  private previous = new Map<number, Value>();
  private next = 1;

  constructor(private readonly what: string) {}

  create(value: Value): number {
    this.values.set(this.next, value);
    return this.next++;
  }

  get(handle: number): Value {
    const value = this.values.get(handle);
    if (value === undefined)
      throw new InputError(`${this.what} ${handle} is unknown, or the program has moved on since`);
    return value;
  }

  isStale(handle: number): boolean {
    return handle > 0 && handle < this.next && !this.values.has(handle);
  }

  /** What a handle stood for, if it is among the last that went stale. */
  formerly(handle: number): Value | undefined {
    return this.previous.get(handle);
  }

  clear(): void {
    if (this.values.size > 0) [this.previous, this.values] = [this.values, new Map<number, Value>()];
  }
}
