// What can be wrong with a card.
import { hex, plural } from '../../../machine/format';
import type { Host } from '../../../machine/host';
import type { Card, Slot } from './card';
import { MAX_GAME_BLOCKS, readEntry } from './entry';
import { BLOCK_BYTES, textOf } from './fields';
import { crcsOf, ICON_FILE } from './header';

export function problemsOf(card: Card, host: Host): string[] {
  const names = card.slots.map(({ name }) => textOf(name, host));
  const repeated = new Set(names.filter((name, index) => names.indexOf(name) < index));
  const strangers = card.places.filter((place) => place[0] !== 0 && !readEntry(place)).length;
  const games = card.slots.filter(({ type }) => type === 'game').length;
  const lost = card.lostBlocks.length;
  return [
    ...chainProblems(card, host),
    ...card.slots.flatMap((slot, index) => {
      const problem = slot.type === 'game' ? gameProblem(card, slot) : saveProblem(card, slot, names[index]);
      return problem === undefined ? [] : [`${names[index]}: ${problem}`];
    }),
    ...[...repeated].map((name) => `${name}: more than one file has this name`),
    ...(games > 1 ? [`there are ${games} games, and a card can hold one`] : []),
    ...(strangers > 0 ? [`the directory has ${plural(strangers, 'place')} of unknown type`] : []),
    ...(lost > 0 ? [`${plural(lost, 'block')} marked as used, but in no file`] : []),
  ];
}

/** The problems that make it unsafe to allocate blocks. */
export function chainProblems(card: Card, host: Host): string[] {
  const problems: string[] = [];
  const owners = new Map<number, string>();
  for (const slot of card.slots) {
    const name = textOf(slot.name, host);
    const { blocks, fault } = card.chain(slot);
    if (fault !== undefined) problems.push(`${name}: ${fault}`);
    const shared = blocks.find((block) => owners.has(block));
    if (shared !== undefined)
      problems.push(`${name}: its chain crosses that of ${owners.get(shared)} at block ${shared}`);
    for (const block of blocks) owners.set(block, name);
  }
  return problems;
}

/** The CPU runs a game where it lies, from the start of flash bank 0. */
export function gameProblem(card: Card, game: Slot): string | undefined {
  const { blocks } = card.chain(game);
  if (blocks.some((block, index) => block !== index)) return 'a game must lie in one piece from block 0';
  return blocks.length > MAX_GAME_BLOCKS ? `a game can have ${MAX_GAME_BLOCKS} blocks at most` : undefined;
}

function saveProblem(card: Card, save: Slot, name: string): string | undefined {
  if (name === ICON_FILE || card.chain(save).fault !== undefined) return undefined;
  const crcs = crcsOf(card.read(save).data.subarray(save.headerBlock * BLOCK_BYTES));
  if (!crcs || crcs.stored === crcs.actual) return undefined;
  return `bad CRC: its header has ${hex(crcs.stored, 4)}h, but its content gives ${hex(crcs.actual, 4)}h`;
}
