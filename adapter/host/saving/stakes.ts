// What is at stake when a file is replaced. Content decides, and a file that is not known for an output is the user's.
import { MACHINES } from '../../../core/chips/registry';
import { hasOutputExtension } from '../../../core/launch/detect';
import { isSame, latin1, viewOf } from '../../../core/machine/bytes';
import type { CardSystem } from '../../../core/machine/cards';
import type { Host } from '../../../core/machine/host';
import { looksLikeText } from '../text';

export const CARD_SYSTEMS: readonly CardSystem[] = MACHINES.flatMap(({ cards }) => cards ?? []);

/** Nothing tells a listing or a trace from one with a user's notes in it, nor our sound from a sample at the same rate. */
const DOUBTFUL_OPENINGS = [
  /^Addr +Bytes +Cyc +Line +Source\n/,
  /^ +Cycles +Address +Line +Source +Changed\n/,
  /^RIFF[^]{4}(WAVE[^]{24})/,
];
/** Twenty copies of anything larger would fill a disk. */
const LARGEST_DOUBTFUL_BYTES = 4 * 1024 * 1024;
/** How each of the outputs begins. Two files are of one kind if the match, or else its group, is the same in both. */
const OPENINGS = [
  ...DOUBTFUL_OPENINGS,
  // A picture's size and depth tell a screenshot from artwork.
  /^\x89PNG[^]{22}/,
  /^GIF89a[^]{4}/,
  /^\{\s*"format": "pocket-debug-\w+"/,
  /^\{"nodes":/,
  /^TN:\n/,
  /^<!doctype html>\n<!-- Made with Pocket Debug\./,
];
const OPENING_BYTES = 128;
/** A binary that is more than twice the size of a new build, and then some, is taken for something else. */
const SHRINKAGE_BYTES = 1024;
/** So is one that has less than this share of its runs of four bytes in the new build, if it has enough to judge by. */
const LEAST_LIKENESS = 0.4;
const FEWEST_RUNS = 64;

export interface CardChanges {
  /** The names of the files that only the old card has. */
  readonly gone: string[];
  readonly changed: string[];
}

export function isCard(bytes: Uint8Array): boolean {
  return CARD_SYSTEMS.some((cards) => cards.isCard(bytes));
}

export function cardChanges(old: Uint8Array, fresh: Uint8Array, host: Host): CardChanges {
  const [before, after] = [old, fresh].map((bytes) => CARD_SYSTEMS.flatMap((cards) => cards.filesOn(bytes, host)));
  const affected = before.filter(({ name, data }) => !after.some((it) => it.name === name && isSame(it.data, data)));
  const names = affected.map(({ name }) => name);
  const remains = (name: string): boolean => after.some((file) => file.name === name);
  return { gone: names.filter((name) => !remains(name)), changed: names.filter(remains) };
}

export function isEarlierOutput(old: Uint8Array, fresh: Uint8Array, path: string): boolean {
  const [was, is] = [old, fresh].map((bytes) => openingOf(bytes, OPENINGS));
  if (was !== undefined || is !== undefined) return was === is;
  if (!isProgram(old) || !isProgram(fresh) || old.length > 2 * fresh.length + SHRINKAGE_BYTES) return false;
  if (!resembles(old, fresh) || CARD_SYSTEMS.some((cards) => cards.isPlayed(old, fresh))) return false;
  return old[0] === fresh[0] || hasOutputExtension(path);
}

/** Of an earlier output: whether it is worth a copy all the same, though not a warning. */
export function mayBeUsers(old: Uint8Array): boolean {
  return old.length <= LARGEST_DOUBTFUL_BYTES && openingOf(old, DOUBTFUL_OPENINGS) !== undefined;
}

function resembles(old: Uint8Array, fresh: Uint8Array): boolean {
  const [before, after] = [old, fresh].map(runsIn);
  return (
    before.size < FEWEST_RUNS || [...before].filter((run) => after.has(run)).length >= LEAST_LIKENESS * before.size
  );
}

function runsIn(bytes: Uint8Array): Set<number> {
  const view = viewOf(bytes);
  return new Set(Array.from({ length: Math.max(0, bytes.length - 3) }, (_, at) => view.getInt32(at)));
}

function openingOf(bytes: Uint8Array, patterns: readonly RegExp[]): string | undefined {
  const head = latin1(bytes.subarray(0, OPENING_BYTES));
  return patterns.map((pattern) => pattern.exec(head)?.at(-1)).find((opening) => opening !== undefined);
}

function isProgram(bytes: Uint8Array): boolean {
  if (CARD_SYSTEMS.some((cards) => cards.isCard(bytes) || cards.isSave(bytes))) return false;
  return !looksLikeText(bytes) || MACHINES.some((machine) => machine.recognises(bytes));
}
