import type { Call } from './call';

const CAPACITY = 64;

/**
 * Frames that a write to the stack pointer has cut off. A scheduler brings the pointer back, and they are then in
 * progress again, provided that their return addresses are still in memory.
 */
export class ParkedCalls {
  /** A slot is free while its site is 0. */
  readonly notes = {
    next: 0,
    causes: new Int32Array(CAPACITY),
    sites: new Int32Array(CAPACITY),
    entries: new Int32Array(CAPACITY),
    levels: new Int32Array(CAPACITY),
    returnAddresses: new Int32Array(CAPACITY),
    suspended: new Uint8Array(CAPACITY),
  };

  constructor(private readonly returnAddressOf: (call: Call) => number) {}

  /** It replaces any other at the same level. If all slots are taken, each is reused in turn. */
  add(call: Call, isSuspended: boolean): void {
    const { notes } = this;
    let slot = this.slotAt(call.level);
    if (slot < 0) slot = notes.sites.indexOf(0);
    if (slot < 0) slot = notes.next = (notes.next + 1) % CAPACITY;
    notes.causes[slot] = call.cause;
    notes.sites[slot] = call.site;
    notes.entries[slot] = call.entry;
    notes.levels[slot] = call.level;
    notes.returnAddresses[slot] = this.returnAddressOf(call);
    notes.suspended[slot] = Number(isSuspended);
  }

  get intact(): Call[] {
    return [...this.notes.sites].flatMap((site, slot) => (site !== 0 && this.isIntact(slot) ? this.at(slot) : []));
  }

  /** After a live edit: gives the frame at this level its new locations and return address. */
  move(call: Call): void {
    this.add(call, this.notes.suspended[this.slotAt(call.level)] === 1);
  }

  has(call: Call): boolean {
    const slot = this.slotAt(call.level);
    return slot >= 0 && this.notes.sites[slot] === call.site && this.isIntact(slot);
  }

  /** Removes those above the level `from` and up to `to`, and returns the intact ones, outermost first. */
  take(from: number, to: number): { call: Call; isSuspended: boolean }[] {
    const { sites, levels, suspended } = this.notes;
    const taken = [];
    for (let slot = 0; slot < CAPACITY; slot++) {
      if (sites[slot] === 0 || levels[slot] <= from || levels[slot] > to) continue;
      if (this.isIntact(slot)) taken.push({ call: this.at(slot), isSuspended: suspended[slot] !== 0 });
      sites[slot] = 0;
    }
    return taken.sort((a, b) => a.call.level - b.call.level);
  }

  private slotAt(level: number): number {
    const { levels, sites } = this.notes;
    return levels.findIndex((each, slot) => each === level && sites[slot] !== 0);
  }

  private isIntact(slot: number): boolean {
    return this.returnAddressOf(this.at(slot)) === this.notes.returnAddresses[slot];
  }

  private at(slot: number): Call {
    const { causes, sites, entries, levels } = this.notes;
    return { cause: causes[slot], site: sites[slot], entry: entries[slot], level: levels[slot] };
  }
}
