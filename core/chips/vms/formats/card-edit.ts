// Adding and removing files. Each change touches only the blocks that it must.
import { InputError } from '../../../machine/errors';
import { plural } from '../../../machine/format';
import type { Host } from '../../../machine/host';
import { DAMAGED, FREE, type Card, type Slot } from './card';
import { chainProblems } from './card-check';
import { MAX_GAME_BLOCKS, setFirstBlock, writeEntry, type VmsFile } from './entry';
import { BLOCK_BYTES, blocksFor, inBlocks, textOf } from './fields';

export function addFile(card: Card, file: VmsFile, host: Host): void {
  const reason = obstacle(card, file, host);
  if (reason !== undefined) throw new InputError(`cannot add ${textOf(file.name, host)} to the card: ${reason}`);
  placeFile(card, file);
}

/** For a file that is known to fit. */
export function placeFile(card: Card, file: VmsFile): void {
  const count = blocksFor(file.data.length);
  if (file.type === 'game') moveFilesFrom(card, count);
  const blocks = file.type === 'game' ? card.userBlocks.reverse().slice(0, count) : card.freeBlocks.slice(0, count);
  writeBlocks(card, blocks, file.data);
  card.places.find(isEmpty)?.set(writeEntry(file, blocks[0]));
}

/** Works on a damaged card too, and leaves alone any block that another file leads to. */
export function removeFile(card: Card, slot: Slot): void {
  const { blocks } = card.chain(slot);
  slot.bytes.fill(0);
  const others = new Set(card.slots.flatMap((other) => card.chain(other).blocks));
  for (const block of blocks) if (!others.has(block)) card.setNext(block, FREE);
}

function obstacle(card: Card, file: VmsFile, host: Host): string | undefined {
  const name = textOf(file.name, host);
  const count = blocksFor(file.data.length);
  const [damage] = chainProblems(card, host);
  if (damage !== undefined) return `the card is damaged (${damage})`;
  if (count === 0) return 'the file is empty';
  if (card.slots.some((slot) => textOf(slot.name, host) === name)) return 'that name is taken';
  if (file.type === 'game') {
    if (card.game) return `a card holds one game, and this one already has ${textOf(card.game.name, host)}`;
    if (count > MAX_GAME_BLOCKS) return `a game can have ${MAX_GAME_BLOCKS} blocks (64 KB), and this has ${count}`;
    const damaged = card.userBlocks.filter((block) => card.next(block) === DAMAGED);
    const stuck = [...card.lostBlocks, ...damaged].find((block) => block < count);
    if (stuck !== undefined) return `it needs block ${stuck}, which is in no file but is not marked as free`;
  }
  const free = card.freeBlocks.length;
  if (count > free) return `the card is full: it needs ${plural(count, 'block')}, with ${free} free`;
  return card.places.some(isEmpty) ? undefined : 'the directory is full';
}

function isEmpty([type]: Uint8Array): boolean {
  return type === 0;
}

/** Defragments: moves every block of a file that lies under `limit` to the highest free one. */
function moveFilesFrom(card: Card, limit: number): void {
  const spare = card.freeBlocks.filter((block) => block >= limit);
  for (const slot of card.slots) {
    const { blocks } = card.chain(slot);
    const { data } = card.read(slot);
    const moved = blocks.map((block) => (block < limit ? (spare.shift() ?? block) : block));
    for (const block of blocks) card.setNext(block, FREE);
    writeBlocks(card, moved, data);
    setFirstBlock(slot.bytes, moved[0]);
  }
}

function writeBlocks(card: Card, blocks: readonly number[], data: Uint8Array): void {
  blocks.forEach((block, index) => card.block(block).set(inBlocks(data.subarray(index * BLOCK_BYTES), 1)));
  card.link(blocks);
}
