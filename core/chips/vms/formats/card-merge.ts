// A saved state holds a whole card, as it was then. Loading one must not take the card's other files back in time.
import { isSame } from '../../../machine/bytes';
import { InputError } from '../../../machine/errors';
import type { Host } from '../../../machine/host';
import type { Card } from './card';
import { addFile, removeFile } from './card-edit';
import type { VmsFile } from './entry';

/**
 * The `kept` card with the game that the machine has `now`, and whatever else it has changed since it was `loaded`.
 * Where that does not fit, the machine's card as a whole.
 */
export function mergeCards(kept: Card, loaded: Card, now: Card, host: Host): Card {
  const merged = kept.as(kept.layout);
  const [before, after] = [loaded, now].map(filesOn);
  const touched = after.filter((file) => file.type === 'game' || !before.some((old) => isSameFile(old, file)));
  const deleted = before.filter((old) => !after.some((file) => isSamePlace(old, file)));
  // A console writes a file's blocks before it enters the file.
  const spare = new Set(now.freeBlocks);
  for (const block of [...kept.lostBlocks, ...kept.freeBlocks.filter((free) => spare.has(free))]) {
    if (!isSame(now.block(block), loaded.block(block))) merged.block(block).set(now.block(block));
  }
  try {
    for (const file of deleted) takeOut(merged, file);
    for (const file of touched) {
      if (filesOn(merged).some((present) => isSameFile(present, file))) continue;
      const replaced = takeOut(merged, file);
      const isLoadedGame = file.type === 'game' && loaded.game && isSame(loaded.game.name, file.name);
      addFile(merged, replaced && isLoadedGame ? { ...replaced, data: file.data } : file, host);
    }
    return merged;
  } catch (error) {
    if (error instanceof InputError) return now;
    throw error;
  }
}

function filesOn(card: Card): VmsFile[] {
  return card.slots.map((slot) => card.read(slot));
}

/** A card has room for one game, whatever its name. */
function isSamePlace(first: Pick<VmsFile, 'type' | 'name'>, second: VmsFile): boolean {
  return (first.type === 'game' && second.type === 'game') || isSame(first.name, second.name);
}

function isSameFile(first: VmsFile, second: VmsFile): boolean {
  return isSamePlace(first, second) && isSame(first.data, second.data);
}

function takeOut(card: Card, file: VmsFile): VmsFile | undefined {
  const slot = card.slots.find((each) => isSamePlace(each, file));
  const taken = slot && card.read(slot);
  if (slot) removeFile(card, slot);
  return taken;
}
