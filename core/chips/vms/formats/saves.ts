// Carrying a game's saves from the copy on a card into the program being launched.
import { isSame } from '../../../machine/bytes';
import { hex, plural } from '../../../machine/format';
import type { VmsFile } from './entry';
import { isFilled, trimmed } from './fields';
import { descriptionsOf } from './header';
import { checksum, PAGE_BYTES, type SaveRecord } from './save-record';

/** A game as it was built, filled up to whole blocks. */
export interface Pristine extends VmsFile {
  /** Addresses by name. Empty for a binary. */
  readonly labels: ReadonlyMap<string, number>;
  /** The same, with every other name that stands for a number. */
  readonly names: ReadonlyMap<string, number>;
  /** The addresses of all the bytes that are known to be instructions. */
  codeAddresses(): number[];
}

export interface Merged {
  readonly data: Uint8Array;
  /** What was done, unless no saves were at stake. */
  readonly outcome?: string;
  /** Whether the game will, or may, not find saves that it had. */
  readonly isLoss?: boolean;
}

const UPDATED = 'updated to this build';

/**
 * Headers get copied from game to game, and many a program is called MAIN. So a game is another build of this one if
 * both header and name agree. Under another name, it must be the very same program.
 */
export function isSameGame(game: Pristine, played: VmsFile, record: SaveRecord | undefined): boolean {
  const [ours, theirs] = [game, played].map(descriptionsOf);
  const agree = (first: Uint8Array, second: Uint8Array): boolean => isSame(trimmed(first), trimmed(second));
  if (!agree(ours.short, theirs.short) || !agree(ours.long, theirs.long)) return false;
  if (agree(game.name, played.name) || (record && agree(game.name, record.name))) return true;
  return record
    ? isSame(withPages(game.data, played.data, record.pages, 0), played.data)
    : hasSameCode(game, played.data);
}

export function recordOf(game: Pristine, played: Uint8Array): SaveRecord {
  const pages = differingPages(game.data, played);
  const label = [...game.labels].find(([, address]) => address === pages[0] * PAGE_BYTES);
  const anchor = label ? checksumOfName(label[0]) : 0;
  return { name: game.name, pages, unsaved: checksumOfPages(game.data, pages), anchor, layout: layoutIn(game)(pages) };
}

export function mergeSaves(game: Pristine, played: Uint8Array, record: SaveRecord | undefined): Merged {
  if (isSame(game.data, played)) return { data: played };
  return record ? mergeRecorded(game, played, record) : mergeUnrecorded(game, played);
}

/**
 * Saves are kept, all or none, where the new build starts those pages as the old one did. They follow the names in them.
 * Without those, nothing shows where the new build looks for them.
 */
function mergeRecorded(game: Pristine, played: Uint8Array, record: SaveRecord): Merged {
  const { pages, unsaved } = record;
  if (pages.length === 0) return { data: game.data };
  const saved = plural(pages.length, 'saved page');
  const { shift, isSure } = shiftOf(game, record);
  const places = pages.map((page) => page + shift);
  const fits = Number.isInteger(shift) && places.every((page) => page < game.data.length / PAGE_BYTES);
  if (!fits || checksumOfPages(game.data, places) !== unsaved) {
    return { data: game.data, outcome: `${UPDATED}, which has other content in place of its ${saved}`, isLoss: true };
  }
  const data = withPages(game.data, played, pages, shift);
  if (isSame(data, played)) return { data };
  if (!isSure) {
    const where = `${hex(places[0] * PAGE_BYTES, 4)}h`;
    const outcome = `${UPDATED}, with its ${saved} at ${where}: a guess, since no label shows that it still reads there`;
    return { data, outcome, isLoss: true };
  }
  const [name] = [...game.labels, ...game.names].find(([, address]) => places.includes(pageAt(address))) ?? [];
  return { data, outcome: `${UPDATED}, keeping its ${saved}${shift === 0 ? '' : `, moved along with '${name}'`}` };
}

/** By how many pages the saves have moved. */
function shiftOf(game: Pristine, { pages, anchor, layout, unsaved }: SaveRecord): { shift: number; isSure: boolean } {
  const layoutOf = layoutIn(game);
  for (let shift = -pages[0]; layout !== 0 && pages[0] + shift < game.data.length / PAGE_BYTES; shift++) {
    if (layoutOf(pages.map((page) => page + shift)) === layout) return { shift, isSure: true };
  }
  const label = [...game.labels].find(([name]) => checksumOfName(name) === anchor);
  if (label) return { shift: label[1] / PAGE_BYTES - pages[0], isSure: layout === 0 };
  // The label may have been renamed. If only one starts pages with the same initial bytes, it is taken for that one.
  const shifts = [...new Set(game.labels.values())]
    .map((address) => address / PAGE_BYTES - pages[0])
    .filter(
      (shift) =>
        Number.isInteger(shift) &&
        checksumOfPages(
          game.data,
          pages.map((page) => page + shift),
        ) === unsaved,
    );
  return { shift: anchor !== 0 && shifts.length === 1 ? shifts[0] : 0, isSure: false };
}

/** Gives the `layout` of any pages of a game. */
function layoutIn({ names }: Pristine): (pages: readonly number[]) => number {
  const sums = new Map<number, number>();
  for (const [name, address] of names) {
    const sum = (sums.get(pageAt(address)) ?? 0) + checksumOfName(`${name}+${address % PAGE_BYTES}`);
    sums.set(pageAt(address), sum);
  }
  return (pages) =>
    pages.some((page) => sums.has(page)) ? checksumOfName(pages.map((page) => sums.get(page)).join()) : 0;
}

/**
 * The game was put there, or played, by something else. A page that differs may be a save or older artwork, so the
 * program's own bytes run. Only a page that it leaves blank is likelier to be a save.
 */
function mergeUnrecorded(game: Pristine, played: Uint8Array): Merged {
  const { data } = game;
  const differing = data.length === played.length ? differingPages(data, played) : [];
  const kept = differing.filter((page) => isFilled(pageOf(data, page)));
  const merged = withPages(data, played, kept, 0);
  const keeping =
    kept.length > 0 ? `keeping ${plural(kept.length, 'page')} that the build leaves blank` : 'with no saves';
  const guess = `${keeping}: a guess, since the card has no record of which pages are saves`;
  if (isSame(merged, played)) return { data: played, outcome: `left as it is, ${guess}` };
  return { data: merged, outcome: `${UPDATED}, ${guess}`, isLoss: true };
}

export function hasSameCode(game: Pristine, played: Uint8Array): boolean {
  const { data } = game;
  return data.length === played.length && game.codeAddresses().every((address) => data[address] === played[address]);
}

function pageAt(address: number): number {
  return Math.floor(address / PAGE_BYTES);
}

function pageOf(data: Uint8Array, page: number): Uint8Array {
  return data.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
}

function differingPages(first: Uint8Array, second: Uint8Array): number[] {
  const pages = Array.from({ length: Math.ceil(first.length / PAGE_BYTES) }, (_, page) => page);
  return pages.filter((page) => !isSame(pageOf(first, page), pageOf(second, page)));
}

function withPages(data: Uint8Array, played: Uint8Array, pages: readonly number[], shift: number): Uint8Array {
  const merged = data.slice();
  for (const page of pages) {
    const place = pageOf(merged, page + shift);
    place.set(pageOf(played, page).subarray(0, place.length));
  }
  return merged;
}

function checksumOfPages(data: Uint8Array, pages: readonly number[]): number {
  return checksum(pages.flatMap((page) => [...pageOf(data, page)]));
}

function checksumOfName(name: string): number {
  return checksum(Array.from(name, (character) => character.charCodeAt(0)));
}
