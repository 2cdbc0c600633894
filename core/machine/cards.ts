import type { CalendarTime } from './calendar';
import type { Host } from './host';

/** Plain JSON: this is what `card ls --json` prints. A machine may add fields. */
export interface CardEntry {
  readonly name: string;
  readonly type: string;
  readonly blocks: number;
  readonly modified?: string;
  readonly description?: string;
}

/** A machine's memory cards. Nothing here changes its arguments; a failure is an `InputError` that says why. */
export interface CardSystem {
  /** `path` is only a hint at the layout wanted. */
  format(path: string, time: CalendarTime): Uint8Array;
  list(card: Uint8Array): { entries: CardEntry[]; freeBlocks: number };
  add(card: Uint8Array, path: string, host: Host, options: { time: CalendarTime; name?: string }): Uint8Array;
  /** The files to write, by path; `out` decides their format. */
  extract(card: Uint8Array, name: string, out: string, host: Host): Map<string, Uint8Array>;
  remove(card: Uint8Array, name: string): Uint8Array;
  /** What is wrong with it; empty if nothing is. */
  check(card: Uint8Array): string[];
}
