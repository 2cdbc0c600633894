import { locate, type Location } from './location';

/** Every location in `spaces` that the program has written over some time, and perhaps a few more. */
export interface Writes {
  readonly spaces: readonly number[];
  readonly locations: readonly Location[];
}

/** Empties flags, given by space, that a memory has set to 1 for each cell that the program wrote. */
export function takeMarked(...marked: [space: number, marks: Uint8Array][]): Writes {
  const locations: Location[] = [];
  for (const [space, marks] of marked) {
    for (let at = marks.indexOf(1); at >= 0; at = marks.indexOf(1, at)) {
      marks[at] = 0;
      locations.push(locate(space, at));
    }
  }
  return { spaces: marked.map(([space]) => space), locations };
}
