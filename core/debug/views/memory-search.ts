import { locate, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';

/** Every place at which the cells of `pattern` lie in a row. Undefined matches any cell. */
export function* findCells(
  machine: Machine,
  space: number,
  pattern: readonly (number | undefined)[],
): Generator<Location> {
  const end = locate(space, machine.description.spaces[space].size) - pattern.length;
  for (let start = locate(space, 0); start <= end; start++) {
    let at = 0;
    while (at < pattern.length && (pattern[at] === undefined || pattern[at] === machine.peek(start + at))) at++;
    if (at === pattern.length && !machine.isAlias?.(start)) yield start;
  }
}

export const COMPARISONS = {
  changed: (before: number, now: number) => now !== before,
  same: (before: number, now: number) => now === before,
  up: (before: number, now: number) => now > before,
  down: (before: number, now: number) => now < before,
};

/** Finds a variable that has no name, by keeping only the cells that behave as it does. */
export class NarrowingSearch {
  private locations: Int32Array;
  /** Of each candidate, when last looked at. */
  private values: Uint8Array;

  constructor(
    readonly machine: Machine,
    spaces: readonly number[],
  ) {
    const sizes = spaces
      .map((space) => machine.description.spaces[space])
      .map(({ size, romStart }) => romStart ?? size);
    const all = new Int32Array(sizes.reduce((sum, size) => sum + size, 0));
    let count = 0;
    spaces.forEach((space, index) => {
      for (let offset = 0; offset < sizes[index]; offset++) all[count++] = locate(space, offset);
    });
    this.locations = all.filter((location) => !machine.isAlias?.(location));
    this.values = this.look();
  }

  get candidates(): ArrayLike<Location> {
    return this.locations;
  }

  /** Returns false, and keeps them all, if none passes. */
  narrow(test: (before: number, now: number) => boolean): boolean {
    const kept = this.locations.filter((location, index) => test(this.values[index], this.machine.peek(location)));
    if (kept.length > 0) this.locations = kept;
    this.values = this.look();
    return kept.length > 0;
  }

  private look(): Uint8Array {
    const values = new Uint8Array(this.locations.length);
    this.locations.forEach((location, index) => (values[index] = this.machine.peek(location)));
    return values;
  }
}
