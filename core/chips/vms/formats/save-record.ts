// A game saves into its own blocks, so a card alone cannot tell saves from the code of an older build.
// This note, in spare bytes at the end of the root block, says which pages are saves.
import crc32 from 'crc/calculators/crc32';
import { isSame, viewOf } from '../../../machine/bytes';
import { ROOT_BLOCK, type Card } from './card';
import { asciiField } from './fields';

export const PAGE_BYTES = 128;

const START = 0x1a0;
const SIGNATURE = asciiField('PKTSAVE1', 8);
const FIELD = { game: 8, unsaved: 12, anchor: 16, name: 20, pages: 32 };
const MAX_PAGES = 512;
/** A second note, before the first. It holds only while the first is as it was when both were written. */
const LAYOUT = { start: 0x190, signature: asciiField('PKTNAME1', 8), record: 8, layout: 12 };

export interface SaveRecord {
  /** The name that the program would have on a card. */
  readonly name: Uint8Array;
  /** The pages that differ from the program as it was built, in rising order. */
  readonly pages: readonly number[];
  /** The checksum of what the program has in those pages. */
  readonly unsaved: number;
  /** The checksum of the name of a label at the first of them, or 0. */
  readonly anchor: number;
  /** The checksum of all the names in them, each with its place in its page; 0 if there are none, or it is not known. */
  readonly layout: number;
}

export function checksum(bytes: ArrayLike<number>): number {
  return crc32(Uint8Array.from(bytes)) >>> 0;
}

/** Undefined if there is none, or if something else has changed `game` since it was written. */
export function readRecord(card: Card, game: Uint8Array): SaveRecord | undefined {
  const bytes = areaOf(card);
  const word = (field: number): number => viewOf(bytes).getUint32(field, true);
  if (!isSigned(bytes, SIGNATURE) || word(FIELD.game) !== checksum(game)) return undefined;
  const isSaved = (page: number): boolean => ((bytes[FIELD.pages + (page >> 3)] >> (page & 7)) & 1) !== 0;
  const pages = Array.from({ length: MAX_PAGES }, (_, page) => page).filter(isSaved);
  return {
    name: bytes.slice(FIELD.name, FIELD.pages),
    pages,
    unsaved: word(FIELD.unsaved),
    anchor: word(FIELD.anchor),
    layout: readLayout(card),
  };
}

/** Does nothing where another tool has put those bytes to use. */
export function writeRecord(card: Card, game: Uint8Array, record: SaveRecord): void {
  const { name, pages, unsaved, anchor, layout } = record;
  const bytes = areaOf(card);
  if (!claim(bytes, SIGNATURE)) return;
  const view = viewOf(bytes);
  view.setUint32(FIELD.game, checksum(game), true);
  view.setUint32(FIELD.unsaved, unsaved, true);
  view.setUint32(FIELD.anchor, anchor, true);
  bytes.set(name, FIELD.name);
  for (const page of pages) bytes[FIELD.pages + (page >> 3)] |= 1 << (page & 7);
  const note = layoutAreaOf(card);
  if (!claim(note, LAYOUT.signature)) return;
  viewOf(note).setUint32(LAYOUT.record, checksum(bytes), true);
  viewOf(note).setUint32(LAYOUT.layout, layout, true);
}

export function eraseRecord(card: Card): void {
  if (isSigned(areaOf(card), SIGNATURE)) areaOf(card).fill(0);
  if (isSigned(layoutAreaOf(card), LAYOUT.signature)) layoutAreaOf(card).fill(0);
}

function readLayout(card: Card): number {
  const note = layoutAreaOf(card);
  const word = (field: number): number => viewOf(note).getUint32(field, true);
  return isSigned(note, LAYOUT.signature) && word(LAYOUT.record) === checksum(areaOf(card)) ? word(LAYOUT.layout) : 0;
}

/** Clears and signs an area that is ours, or nobody's. */
function claim(area: Uint8Array, signature: Uint8Array): boolean {
  const isFree = isSigned(area, signature) || area.every((byte) => byte === 0);
  if (isFree) area.fill(0).set(signature);
  return isFree;
}

function areaOf(card: Card): Uint8Array {
  return card.block(ROOT_BLOCK).subarray(START);
}

function layoutAreaOf(card: Card): Uint8Array {
  return card.block(ROOT_BLOCK).subarray(LAYOUT.start, START);
}

function isSigned(area: Uint8Array, signature: Uint8Array): boolean {
  return isSame(area.subarray(0, signature.length), signature);
}
