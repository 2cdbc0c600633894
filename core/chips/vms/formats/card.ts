// A card image: the whole flash, with a root block that says where its allocation table (FAT) and directory are.
import { viewOf } from '../../../machine/bytes';
import type { CalendarTime } from '../../../machine/calendar';
import type { CardImage } from '../../../machine/cards';
import { InputError } from '../../../machine/errors';
import { ENTRY_BYTES, ENTRY_STAMP, readEntry, type Entry, type VmsFile } from './entry';
import { BLOCK_BYTES, isFilled, splitName, swapped } from './fields';
import { timeStamp } from './time';

export const CARD_BLOCKS = 256;
export const CARD_BYTES = CARD_BLOCKS * BLOCK_BYTES;
export const ROOT_BLOCK = 255;

// What the FAT holds for a block, where that is not the number of the next.
export const FREE = 0xfffc;
const LAST = 0xfffa;
export const DAMAGED = 0xffff;

const ROOT = ROOT_BLOCK * BLOCK_BYTES;
const MARK = 0x55;
const MARK_BYTES = 16;
const FIELD = { stamp: 0x30, geometry: 0x40, fat: 0x46, directory: 0x4a, directoryBlocks: 0x4c, userBlocks: 0x50 };
const STAMP_BYTES = 8;
/** The words from 40h on, as a Dreamcast writes them. */
const STANDARD_GEOMETRY = [255, 0, 255, 254, 1, 253, 13, 0, 200, 31, 0, 128];

/** `nexus` is a .dcm. */
export type Layout = 'plain' | 'nexus';

export interface Slot extends Entry {
  /** The entry's own bytes in the image. */
  readonly bytes: Uint8Array;
}

interface Geometry {
  readonly fatBlock: number;
  readonly directoryBlocks: readonly number[];
  readonly userBlocks: number;
}

export function layoutFor(path: string): Layout {
  return splitName(path).extension.toLowerCase() === '.dcm' ? 'nexus' : 'plain';
}

/** Whether the bytes have a card's size and its mark of formatting. */
export function isCard(bytes: Uint8Array): boolean {
  return bytes.length === CARD_BYTES && bytes.subarray(ROOT, ROOT + MARK_BYTES).every((byte) => byte === MARK);
}

/** Some emulators leave a new card all zeros, and erased flash is all ones. */
export function isBlank(bytes: Uint8Array): boolean {
  return bytes.length === CARD_BYTES && isFilled(bytes);
}

export class Card {
  static formatted(time: CalendarTime, layout: Layout = 'plain'): Card {
    const flash = new Uint8Array(CARD_BYTES).fill(MARK, ROOT, ROOT + MARK_BYTES);
    flash.set(timeStamp(time), ROOT + FIELD.stamp);
    STANDARD_GEOMETRY.forEach((word, at) => viewOf(flash).setUint16(ROOT + FIELD.geometry + at * 2, word, true));
    const card = Card.open({ path: '', bytes: flash }).as(layout);
    const { fatBlock, directoryBlocks } = card.geometry;
    for (let block = 0; block < CARD_BLOCKS; block++) card.setNext(block, FREE);
    for (const chain of [[ROOT_BLOCK], [fatBlock], directoryBlocks]) card.link(chain);
    return card;
  }

  /** Works on a copy of the bytes. */
  static open({ path, bytes }: CardImage): Card {
    const card = Card.tryOpen(bytes);
    if (card) return card;
    const reason =
      bytes.length !== CARD_BYTES
        ? `it has ${bytes.length} bytes, and a card has ${CARD_BYTES}`
        : isCard(bytes)
          ? 'its root block is damaged'
          : 'it is not formatted';
    throw new InputError(`${path} is not a card image: ${reason}`);
  }

  /** A blank image is formatted first. */
  static ready(image: CardImage, time: CalendarTime): Card {
    return isBlank(image.bytes) ? Card.formatted(time, layoutFor(image.path)) : Card.open(image);
  }

  static tryOpen(bytes: Uint8Array): Card | undefined {
    if (!isCard(bytes)) return undefined;
    for (const layout of ['plain', 'nexus'] as const) {
      const flash = layout === 'plain' ? new Uint8Array(bytes) : swapped(bytes);
      const geometry = geometryOf(flash);
      if (geometry) return new Card(flash, layout, geometry);
    }
    return undefined;
  }

  private constructor(
    readonly flash: Uint8Array,
    readonly layout: Layout,
    readonly geometry: Geometry,
  ) {}

  /** The bytes of its file. */
  get image(): Uint8Array {
    return this.layout === 'plain' ? this.flash.slice() : swapped(this.flash);
  }

  /** Every place in the directory. An empty one does not end it. */
  get places(): Uint8Array[] {
    return this.geometry.directoryBlocks.flatMap((block) =>
      Array.from({ length: BLOCK_BYTES / ENTRY_BYTES }, (_, index) =>
        this.block(block).subarray(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES),
      ),
    );
  }

  /** Those of the formatting and of each file, so that two cards can be compared without them. */
  eraseDates(): void {
    this.flash.fill(0, ROOT + FIELD.stamp, ROOT + FIELD.stamp + STAMP_BYTES);
    for (const bytes of this.places) bytes.fill(0, ENTRY_STAMP, ENTRY_STAMP + STAMP_BYTES);
  }

  get slots(): Slot[] {
    return this.places.flatMap((bytes) => {
      const entry = readEntry(bytes);
      return entry ? [{ ...entry, bytes }] : [];
    });
  }

  get game(): Slot | undefined {
    return this.slots.find(({ type }) => type === 'game');
  }

  /** The blocks that files may use, from the highest down, which is the order in which saves take them. */
  get userBlocks(): number[] {
    return downFrom(this.geometry.userBlocks - 1, this.geometry.userBlocks);
  }

  get freeBlocks(): number[] {
    return this.userBlocks.filter((block) => this.next(block) === FREE);
  }

  /** Blocks that are marked as used, though no file leads to them. Some modified games keep data in such. */
  get lostBlocks(): number[] {
    const owned = new Set(this.slots.flatMap((slot) => this.chain(slot).blocks));
    return this.userBlocks.filter((block) => ![FREE, DAMAGED].includes(this.next(block)) && !owned.has(block));
  }

  as(layout: Layout): Card {
    return new Card(this.flash.slice(), layout, this.geometry);
  }

  block(block: number): Uint8Array {
    return this.flash.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
  }

  next(block: number): number {
    return viewOf(this.block(this.geometry.fatBlock)).getUint16(block * 2, true);
  }

  setNext(block: number, next: number): void {
    viewOf(this.block(this.geometry.fatBlock)).setUint16(block * 2, next, true);
  }

  link(chain: readonly number[]): void {
    chain.forEach((block, index) => this.setNext(block, chain[index + 1] ?? LAST));
  }

  /** A file's blocks as far as they can be followed, and what is wrong with them. */
  chain(entry: Entry): { blocks: number[]; fault?: string } {
    const { directoryBlocks } = this.geometry;
    const blocks: number[] = [];
    for (let block = entry.firstBlock; block !== LAST; block = this.next(block)) {
      const last = blocks.at(-1);
      if (blocks.includes(block)) return { blocks, fault: `its chain of blocks loops from ${last} back to ${block}` };
      if (block === FREE || block === DAMAGED) {
        return { blocks, fault: `its block ${last ?? 'number'} is marked as ${block === FREE ? 'free' : 'damaged'}` };
      }
      if (block >= Math.min(...directoryBlocks)) {
        return { blocks, fault: `its chain of blocks leads to ${block}, where no file can be` };
      }
      blocks.push(block);
    }
    if (blocks.length === entry.blocks && entry.blocks > 0) return { blocks };
    return { blocks, fault: `its entry counts ${entry.blocks} blocks, but its chain has ${blocks.length}` };
  }

  /** As much of it as its chain leads to. */
  read(entry: Entry): VmsFile {
    const { blocks } = this.chain(entry);
    const data = new Uint8Array(blocks.length * BLOCK_BYTES);
    blocks.forEach((block, index) => data.set(this.block(block), index * BLOCK_BYTES));
    const { type, name, protection, stamp, headerBlock } = entry;
    return { type, name, protection, stamp, headerBlock, data };
  }
}

function downFrom(top: number, length: number): number[] {
  return Array.from({ length }, (_, index) => top - index);
}

function geometryOf(flash: Uint8Array): Geometry | undefined {
  const word = (field: number): number => viewOf(flash).getUint16(ROOT + field, true);
  const fatBlock = word(FIELD.fat);
  const count = word(FIELD.directoryBlocks);
  // Some tools give the directory's lowest block, where a Dreamcast gives its highest.
  const top = word(FIELD.directory) + count === fatBlock ? fatBlock - 1 : word(FIELD.directory);
  const room = top - count + 1;
  const userBlocks = Math.min(word(FIELD.userBlocks), room);
  const isSound = fatBlock < ROOT_BLOCK && top < fatBlock && count > 0 && userBlocks > 0;
  return isSound ? { fatBlock, directoryBlocks: downFrom(top, count), userBlocks } : undefined;
}
