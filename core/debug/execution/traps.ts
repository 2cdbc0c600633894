import { offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { codeFlags } from '../../machine/probe';

// Reasons to trap, a bit each.
export const BREAKPOINT = 1;
export const DATA = 2;
export const GOAL = 4;
export const USE = 8;
export const WILD = 16;
export const UNVISITED = 32;
export const FRAME = 128;

/** One unit's trap flags. Breakpoints, steps and cautions each have their own bit in them. */
export class Traps {
  /** Every instruction that has been reached since `noteVisits`. */
  readonly visited = new Set<Location>();
  private readonly flags: readonly Uint8Array[];
  private allSet: readonly Uint8Array[] | undefined;
  private visits: Location[] | undefined;

  constructor(private readonly machine: Machine) {
    // The machine may have been debugged with other symbols, before a state of another build was loaded.
    this.flags = machine.probe.traps.map((flags) => flags.fill(0));
    machine.probe.traps = this.flags;
  }

  has(location: Location, reason = 0xff): boolean {
    return (this.flags[spaceOf(location)][offsetOf(location)] & reason) !== 0;
  }

  set(location: Location, reason: number, on: boolean, length = 1): void {
    const flags = this.flags[spaceOf(location)];
    const end = Math.min(offsetOf(location) + length, flags.length);
    for (let at = offsetOf(location); at < end; at++) flags[at] = on ? flags[at] | reason : flags[at] & ~reason;
  }

  /** A faster `set` for a large range. It clears the other bits, so call it before any are set. */
  fill(location: Location, reason: number, length: number): void {
    this.flags[spaceOf(location)].fill(reason, offsetOf(location), offsetOf(location) + length);
  }

  /** Whether `reason` is all that a burst has stopped for. */
  isOnlyFor(location: Location, reason: number): boolean {
    return this.machine.probe.traps[spaceOf(location)][offsetOf(location)] === reason;
  }

  /** From now on, each instruction traps once, and again after each `takeVisits`. */
  noteVisits(): void {
    if (this.visits) return;
    this.visits = [];
    for (const { buffer, byteOffset, length } of this.flags) {
      const words = new Uint32Array(buffer, byteOffset, length >> 2);
      for (let at = 0; at < words.length; at++) words[at] |= UNVISITED * 0x01010101;
    }
  }

  visit(location: Location): void {
    if (!this.has(location, UNVISITED)) return;
    this.visits?.push(location);
    this.visited.add(location);
    this.set(location, UNVISITED, false);
  }

  takeVisits(): Location[] {
    const visits = this.visits?.splice(0) ?? [];
    for (const location of visits) this.set(location, UNVISITED, true);
    return visits;
  }

  /** While on, every instruction traps. `has` still reports only the flags that were set. */
  everywhere(on: boolean): void {
    const { description, probe } = this.machine;
    probe.traps = on ? (this.allSet ??= codeFlags(description).map((flags) => flags.fill(GOAL))) : this.flags;
  }
}
