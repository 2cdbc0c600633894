// What a write does to the files on a memory card.
import { MACHINES } from '../../../core/chips/registry';
import { isSame } from '../../../core/machine/bytes';
import type { CardSystem } from '../../../core/machine/cards';
import type { Host } from '../../../core/machine/host';

export const CARD_SYSTEMS: readonly CardSystem[] = MACHINES.flatMap(({ cards }) => cards ?? []);

export interface CardChanges {
  /** The names of the files that only the old card has. */
  readonly gone: string[];
  readonly changed: string[];
}

export function isCard(bytes: Uint8Array): boolean {
  return CARD_SYSTEMS.some((cards) => cards.isCard(bytes));
}

/** Whether it is one file of saved data, as taken off a card. */
export function isSave(bytes: Uint8Array): boolean {
  return CARD_SYSTEMS.some((cards) => cards.isSave(bytes));
}

export function cardChanges(old: Uint8Array, fresh: Uint8Array, host: Host): CardChanges {
  const [before, after] = [old, fresh].map((bytes) => CARD_SYSTEMS.flatMap((cards) => cards.filesOn(bytes, host)));
  const affected = before.filter(({ name, data }) => !after.some((it) => it.name === name && isSame(it.data, data)));
  const names = affected.map(({ name }) => name);
  const remains = (name: string): boolean => after.some((file) => file.name === name);
  return { gone: names.filter((name) => !remains(name)), changed: names.filter(remains) };
}
