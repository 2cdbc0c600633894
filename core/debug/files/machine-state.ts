// The machines' `state` as JSON: each value by its path. Numbers are text, since JSON has no infinity.
import { InputError } from '../../machine/errors';
import type { Rig } from '../../machine/rig';
import { bytesOf, leavesOf, unboxed, type Leaf } from '../../machine/snapshot';
import type { Json } from './envelope';
import { decodeBytes, encodeBytes } from './hex-rows';

/** Copies the state now, which is quick. The function encodes that copy. */
export function captureMachines(rig: Rig): () => Json {
  rig.catchUp();
  const copies = unitLeaves(rig).map(
    (leaf) => [leaf.path, bytesOf(leaf)?.slice() ?? Number(leaf.owner[leaf.key])] as const,
  );
  return () =>
    Object.fromEntries(
      copies.map(([path, value]) => [path, typeof value === 'number' ? String(value) : encodeBytes(value)]),
    );
}

/** Changes nothing unless all of it fits. The rig's log of inputs starts again. */
export function restoreMachines(rig: Rig, state: Json, version: number, path: string): void {
  const later = addedSince(version, rig);
  const stores = unitLeaves(rig).map((leaf) => {
    if (later.some((start) => leaf.path.startsWith(start))) return () => clearLeaf(leaf);
    const store = decodeLeaf(leaf, state[leaf.path]);
    if (store) return store;
    throw new InputError(`${path} does not fit this machine's settings: '${leaf.path}' is missing or differs in size`);
  });
  for (const store of stores) store();
  rig.forgetInputs();
  for (const unit of rig.units) unit.restored();
}

function unitLeaves(rig: Rig): Leaf[] {
  return rig.units.flatMap(({ state }, index) => leavesOf(state, `unit${index}.`));
}

function addedSince(version: number, rig: Rig): string[] {
  return rig.units.flatMap(({ migration }, index) =>
    Object.entries(migration?.additions ?? {})
      .flatMap(([since, paths]) => (Number(since) > version ? paths : []))
      .map((start) => `unit${index}.${start}`),
  );
}

function clearLeaf(leaf: Leaf): void {
  const { owner, key } = leaf;
  if (!bytesOf(leaf)?.fill(0)) owner[key] = typeof owner[key] === 'boolean' ? false : 0;
}

/** A function that stores the value, or undefined if it does not fit. */
function decodeLeaf(leaf: Leaf, saved: unknown): (() => void) | undefined {
  const { owner, key } = leaf;
  const live = bytesOf(leaf);
  if (live) {
    const bytes = decodeBytes(saved, live.length);
    return bytes && (() => live.set(bytes));
  }
  const value = typeof saved === 'string' ? Number(saved) : NaN;
  if (Number.isNaN(value)) return undefined;
  return () => void (owner[key] = typeof owner[key] === 'boolean' ? value !== 0 : unboxed(value));
}
