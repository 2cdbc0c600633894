import type { Location } from './location';

/** How many levels are remembered under the top. A pointer that moves further has gone to another stack. */
export const REMEMBERED_LEVELS = 256;
const REMEMBERED_STACKS = 8;

/** One of the chip's own stacks. A level is how full it is, in any unit, larger being fuller; it also names the top entry. */
export interface StackShape {
  readonly unit: 'byte' | 'level';
  readonly entryBits: number;
  /** The level when it is empty, and how many entries a program may use, where the machine fixes those. */
  readonly bottom?: number;
  readonly capacity?: number;
  level(): number;
  valueAt(level: number): number;
  /** An entry's first cell in memory, or the name of its register. */
  homeOf(level: number): Location | string;
}

/** Where a stack begins, how deep it has been, and what pushed its data. */
export class StackUse {
  readonly notes = {
    deepest: 0,
    /** Where the program put its stack, if the machine leaves that to it. */
    bottom: 0,
    /** The last push to each level: its instruction and its value. */
    pushers: new Int32Array(REMEMBERED_LEVELS),
    pushed: new Uint8Array(REMEMBERED_LEVELS),
    /** Stacks that the pointer has left, and the level at which it did. That is 0 in a free slot. */
    left: {
      next: 0,
      levels: new Int32Array(REMEMBERED_STACKS),
      bottoms: new Int32Array(REMEMBERED_STACKS),
      deepest: new Int32Array(REMEMBERED_STACKS),
    },
  };

  constructor(readonly shape: StackShape) {}

  /** For every push of data. */
  push(site: Location, level: number, value: number): void {
    const { notes } = this;
    notes.pushers[level & (REMEMBERED_LEVELS - 1)] = site;
    notes.pushed[level & (REMEMBERED_LEVELS - 1)] = value;
    if (level > notes.deepest) notes.deepest = level;
  }

  /** The instruction that pushed the data at a level, if that is known. */
  pusherOf(level: number): Location | undefined {
    const { pushers, pushed } = this.notes;
    const slot = level & (REMEMBERED_LEVELS - 1);
    return pushers[slot] !== 0 && pushed[slot] === this.shape.valueAt(level) ? pushers[slot] : undefined;
  }

  /** The code has moved, and `follow` gives each instruction's new place. */
  move(follow: (site: Location) => Location | undefined): void {
    const { pushers } = this.notes;
    pushers.set(pushers.map((site) => site && (follow(site) ?? 0)));
  }

  /** After a write to the pointer, which stood at the level `from`. `isResuming` if calls are known to lie in between. */
  repoint(from: number, isResuming = false): void {
    const { notes } = this;
    const level = this.shape.level();
    const isOnThisStack = level >= notes.bottom && level <= Math.max(from, notes.deepest) && notes.bottom > 0;
    const slot = isOnThisStack || level === 0 ? -1 : notes.left.levels.indexOf(level);
    if (slot >= 0) {
      notes.left.levels[slot] = 0;
      return this.leave(from, notes.left.bottoms[slot], notes.left.deepest[slot]);
    }
    if (level < notes.bottom || Math.abs(level - from) > REMEMBERED_LEVELS) this.leave(from, level, level);
    // Room that is made by moving the pointer holds nothing that was pushed.
    const made = isResuming ? 0 : Math.min(level - from, REMEMBERED_LEVELS);
    for (let at = 0; at < made; at++) notes.pushers[(level - at) & (REMEMBERED_LEVELS - 1)] = 0;
  }

  /** For another stack, which has this bottom and has been this deep. With no room, the slots are given up in turn. */
  private leave(level: number, bottom: number, deepest: number): void {
    const { notes } = this;
    const { left } = notes;
    let slot = left.levels.indexOf(level);
    if (slot < 0) slot = left.levels.indexOf(0);
    if (slot < 0) slot = left.next = (left.next + 1) % REMEMBERED_STACKS;
    left.levels[slot] = level;
    left.bottoms[slot] = notes.bottom;
    left.deepest[slot] = notes.deepest;
    notes.bottom = bottom;
    notes.deepest = deepest;
  }
}
