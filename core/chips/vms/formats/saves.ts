// Carrying a game's saves from the copy on a card into the program being launched.
import { plural } from '../../../machine/format';
import type { VmsFile } from './entry';
import { isSame, trimmed } from './fields';
import { descriptionsOf } from './header';
import { checksum, PAGE_BYTES, type SaveRecord } from './save-record';

/** A game as it was built, filled up to whole blocks. */
export interface Pristine extends VmsFile {
  /** Addresses by name. Empty for a binary. */
  readonly labels: ReadonlyMap<string, number>;
  /** The addresses of all the bytes that are known to be instructions. */
  codeAddresses(): number[];
}

export interface Merged {
  readonly data: Uint8Array;
  /** What was done, unless the card's copy simply stays. */
  readonly outcome?: string;
}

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
  return { name: game.name, pages, unsaved: checksumOfPages(game.data, pages), anchor };
}

export function mergeSaves(game: Pristine, played: Uint8Array, record: SaveRecord | undefined): Merged {
  if (isSame(game.data, played)) return { data: played };
  return record ? mergeRecorded(game, played, record) : mergeUnrecorded(game, played);
}

/** Saves are kept, all or none, where the new build starts those pages as the old one did. They follow their label. */
function mergeRecorded(game: Pristine, played: Uint8Array, { pages, unsaved, anchor }: SaveRecord): Merged {
  if (pages.length === 0) return { data: game.data, outcome: 'updated to this build' };
  const label = [...game.labels].find(([name]) => checksumOfName(name) === anchor);
  const shift = label ? label[1] / PAGE_BYTES - pages[0] : 0;
  const places = pages.map((page) => page + shift);
  const fits = Number.isInteger(shift) && places.every((page) => page < game.data.length / PAGE_BYTES);
  if (!fits || checksumOfPages(game.data, places) !== unsaved) {
    const saved = plural(pages.length, 'saved page');
    return { data: game.data, outcome: `updated to this build, which has other content in place of its ${saved}` };
  }
  const data = withPages(game.data, played, pages, shift);
  if (isSame(data, played)) return { data };
  const moved = label && shift !== 0 ? `, moved along with '${label[0]}'` : '';
  return { data, outcome: `updated to this build, keeping its ${plural(pages.length, 'saved page')}${moved}` };
}

/** The game was played elsewhere. With the same code, whatever differs is a save; with other code, only in blank pages. */
function mergeUnrecorded(game: Pristine, played: Uint8Array): Merged {
  const { data } = game;
  const differing = data.length === played.length ? differingPages(data, played) : [];
  if (hasSameCode(game, played)) {
    const pages = plural(differing.length, 'page');
    return { data: played, outcome: `kept: it has the same code, and differs in ${pages} of data, taken for saves` };
  }
  const isBlank = (bytes: Uint8Array): boolean => [0, 0xff].some((fill) => bytes.every((byte) => byte === fill));
  const kept = differing.filter((page) => isBlank(pageOf(data, page)));
  const outcome =
    kept.length > 0
      ? `updated to this build, keeping ${plural(kept.length, 'page')} that the build leaves blank`
      : 'updated to this build, keeping nothing, since no page of it could be told to be a save';
  return { data: withPages(data, played, kept, 0), outcome };
}

function hasSameCode(game: Pristine, played: Uint8Array): boolean {
  const { data } = game;
  return data.length === played.length && game.codeAddresses().every((address) => data[address] === played[address]);
}

function pageOf(data: Uint8Array, page: number): Uint8Array {
  return data.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
}

function differingPages(first: Uint8Array, second: Uint8Array): number[] {
  const pages = Array.from({ length: first.length / PAGE_BYTES }, (_, page) => page);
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
