// The `card` commands.
import { localTime } from '../../../machine/calendar';
import type { BlockUse, CardEntry, CardSystem } from '../../../machine/cards';
import { InputError } from '../../../machine/errors';
import { didYouMean } from '../../../machine/format';
import type { Host } from '../../../machine/host';
import { Card, CARD_BLOCKS, DAMAGED, FREE, isBlank, isCard, layoutFor, type Slot } from './card';
import { problemsOf } from './card-check';
import { addFile, removeFile } from './card-edit';
import { pack, unpack } from './containers';
import { readDci } from './dci';
import { nameFromText, ofType, PROTECTED } from './entry';
import { BLOCK_BYTES, textOf } from './fields';
import { descriptionsOf, looksLikeSave } from './header';
import { iconOf } from './icons';
import { eraseRecord } from './save-record';
import { stampText } from './time';

interface Listed extends CardEntry {
  readonly protected: boolean;
  readonly firstBlock: number;
}

/** For formatting a blank card where no time is given. */
const LONG_AGO = localTime(new Date(2000, 0));

export const CARDS: CardSystem = {
  types: ['game', 'data'],
  blockBytes: BLOCK_BYTES,

  isCard: (bytes) => isCard(bytes) || isBlank(bytes),

  isSave: (bytes) => looksLikeSave(bytes) || readDci(bytes)?.type === 'data',

  filesOn(bytes, host) {
    const card = Card.tryOpen(bytes);
    return card?.slots.map((slot) => ({ name: textOf(slot.name, host), data: card.read(slot).data })) ?? [];
  },

  format: (path, time) => Card.formatted(time, layoutFor(path)).image,

  convert: (image, path) => Card.ready(image, LONG_AGO).as(layoutFor(path)).image,

  check: (image, host) => problemsOf(Card.open(image), host),

  list(image, host) {
    const card = Card.ready(image, LONG_AGO);
    return { entries: card.slots.map((slot) => listed(card, slot, host)), freeBlocks: card.freeBlocks.length };
  },

  survey(image) {
    const card = Card.ready(image, LONG_AGO);
    const { slots, geometry } = card;
    const blocks = Array.from({ length: CARD_BLOCKS }, (_, block): BlockUse => {
      if (block >= geometry.userBlocks) return 'system';
      return card.next(block) === FREE ? 'free' : card.next(block) === DAMAGED ? 'damaged' : 'lost';
    });
    slots.forEach((slot, index) => card.chain(slot).blocks.forEach((block) => (blocks[block] = index)));
    return { icons: slots.map((slot) => iconOf(card.read(slot))), blocks };
  },

  add(image, path, host, { time, name, type, replacing, warn }) {
    const card = Card.ready(image, time);
    const bytes = host.readBytes(path);
    if (isCard(bytes)) throw new InputError(`${path} is a whole card; extract a file from it, and add that`);
    const { file, warnings } = unpack({ path, bytes }, host, time, type !== undefined);
    for (const warning of warnings) warn?.(warning);
    const typed = type === 'game' || type === 'data' ? ofType(type) : {};
    const added = { ...file, ...typed, name: name === undefined ? file.name : nameFromText(name) };
    const namesake = card.slots.find((slot) => textOf(slot.name, host) === textOf(added.name, host));
    if (namesake && replacing) {
      erase(card, namesake);
      replacing(textOf(namesake.name, host));
    }
    addFile(card, added, host);
    return card.image;
  },

  extract(image, name, out, host) {
    const card = Card.open(image);
    const slot = slotNamed(card, name, host);
    const { fault } = card.chain(slot);
    if (fault !== undefined) throw new InputError(`cannot extract ${name}: ${fault}`);
    return pack(card.read(slot), out);
  },

  remove(image, name, host) {
    const card = Card.open(image);
    erase(card, slotNamed(card, name, host));
    return card.image;
  },
};

function erase(card: Card, slot: Slot): void {
  removeFile(card, slot);
  if (slot.type === 'game') eraseRecord(card);
}

function listed(card: Card, slot: Slot, host: Host): Listed {
  const { short, long } = descriptionsOf(card.read(slot));
  return {
    name: textOf(slot.name, host),
    type: slot.type,
    blocks: slot.blocks,
    modified: stampText(slot.stamp),
    description: textOf(long, host) || textOf(short, host),
    protected: slot.protection === PROTECTED,
    firstBlock: slot.firstBlock,
  };
}

/** Case matters only where it tells two files apart. */
function slotNamed(card: Card, wanted: string, host: Host): Slot {
  const { slots } = card;
  const names = slots.map(({ name }) => textOf(name, host));
  const alike = names.filter((name) => name.toUpperCase() === wanted.trimEnd().toUpperCase());
  const index = names.indexOf(alike.length === 1 ? alike[0] : wanted);
  if (index < 0) throw new InputError(`the card has no file named '${wanted}'${didYouMean(wanted, names)}`);
  return slots[index];
}
