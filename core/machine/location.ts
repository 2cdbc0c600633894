/**
 * A memory space and an offset in it, packed into one integer so that the run loop allocates nothing.
 * Adding n moves n cells on. No location is 0, and the spaces lie 16 MB apart, so it also serves as a DAP address.
 */
export type Location = number;

/** `space` is an index into the machine description's `spaces`. */
export function locate(space: number, offset: number): Location {
  return ((space + 1) << 24) + offset;
}

export function spaceOf(location: Location): number {
  return (location >> 24) - 1;
}

export function offsetOf(location: Location): number {
  return location & 0xffffff;
}
