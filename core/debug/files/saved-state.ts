import { InputError } from '../../machine/errors';
import { bytesOf, leavesOf, unboxed, type Leaf } from '../../machine/snapshot';
import type { Target } from '../target';
import { checkFit, damaged, envelope, isObject, openEnvelope, type FileKind, type Json } from './envelope';

const SAVED_STATE: FileKind = { format: 'pocket-debug-state', title: 'a saved state' };
const ROW_BYTES = 256;

export function savedStateText(target: Target): string {
  return `${JSON.stringify({ ...envelope(SAVED_STATE, target), ...encodeState(target) }, undefined, 1)}\n`;
}

/** Changes nothing unless the whole file is good. The rig's log of inputs starts again. */
export function loadSavedState(target: Target, path: string): void {
  const content = openEnvelope(SAVED_STATE, target.host.readText(path).text, path);
  checkFit(content, target, path);
  decodeState(target, content, Number(content.version), path);
  for (const unit of target.rig.units) unit.migration?.renew?.();
}

/** Numbers are text, since JSON has no infinity. An array is rows of hex by offset, without those that repeat the one above. */
export function encodeState(target: Target): Json {
  target.rig.catchUp();
  const state = Object.fromEntries(unitLeaves(target).map((leaf) => [leaf.path, encodeLeaf(leaf)]));
  return { checksum: checksumOf(target, state), state };
}

export function decodeState(target: Target, { state, checksum }: Json, version: number, path: string): void {
  if (!isObject(state) || checksum !== checksumOf(target, state)) throw damaged(path, 'its checksum is wrong');
  const later = addedSince(version, target);
  const stores = unitLeaves(target).map((leaf) => {
    if (later.some((start) => leaf.path.startsWith(start))) return () => clearLeaf(leaf);
    const store = decodeLeaf(leaf, state[leaf.path]);
    if (store) return store;
    throw new InputError(`${path} does not fit this machine's settings: '${leaf.path}' is missing or differs in size`);
  });
  for (const store of stores) store();
  target.rig.forgetInputs();
  for (const unit of target.rig.units) unit.restored();
}

function unitLeaves({ rig }: Target): Leaf[] {
  return rig.units.flatMap(({ state }, index) => leavesOf(state, `unit${index}.`));
}

function addedSince(version: number, { rig }: Target): string[] {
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

function checksumOf({ host }: Target, state: Json): string {
  return host.sha256(host.encode(JSON.stringify(state), 'utf-8'));
}

function encodeLeaf(leaf: Leaf): unknown {
  const bytes = bytesOf(leaf);
  if (!bytes) return String(Number(leaf.owner[leaf.key]));
  const rows: Record<number, string> = {};
  for (let at = 0; at < bytes.length; at += ROW_BYTES) {
    const row = bytes.subarray(at, at + ROW_BYTES);
    if (at > 0 && row.every((byte, index) => byte === bytes[at - ROW_BYTES + index])) continue;
    rows[at] = Array.from(row, (byte) => byte.toString(16).padStart(2, '0')).join('');
  }
  return { bytes: bytes.length, rows };
}

/** A function that stores the value, or undefined if it does not fit. */
function decodeLeaf(leaf: Leaf, saved: unknown): (() => void) | undefined {
  const { owner, key } = leaf;
  const live = bytesOf(leaf);
  if (!live) {
    const value = typeof saved === 'string' ? Number(saved) : NaN;
    if (Number.isNaN(value)) return undefined;
    return () => void (owner[key] = typeof owner[key] === 'boolean' ? value !== 0 : unboxed(value));
  }
  if (!isObject(saved) || saved.bytes !== live.length || !isObject(saved.rows)) return undefined;
  const bytes = new Uint8Array(live.length);
  let row: number[] = [];
  for (let at = 0; at < bytes.length; at += ROW_BYTES) {
    const text = saved.rows[at];
    if (typeof text === 'string') row = Array.from(text.match(/../g) ?? [], (digits) => parseInt(digits, 16));
    else if (text !== undefined) return undefined;
    bytes.set(row.slice(0, bytes.length - at), at);
  }
  return () => live.set(bytes);
}
