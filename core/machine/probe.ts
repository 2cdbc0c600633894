import type { Clock } from './clock';
import type { MachineDescription } from './description';
import { Journal } from './journal';
import { offsetOf, spaceOf, type Location } from './location';
import type { Speaker } from './speaker';

export type EventDetail =
  | { kind: 'read'; location: Location; value: number }
  | { kind: 'write'; location: Location; before: number; value: number }
  /** `source` indexes the description's `interrupts`. */
  | { kind: 'interrupt'; source: number }
  /** Control passed between the program and the firmware. */
  | { kind: 'transition'; from: Location; to: Location }
  /** Memory that outlives the run was written. */
  | { kind: 'storage'; location: Location; length: number }
  | { kind: 'caution'; rule: string; message: string }
  /** The program asked for something that cannot be given. Always stops. */
  | { kind: 'fault'; message: string }
  /** Text for the console, as from a UART. */
  | { kind: 'output'; text: string }
  /** The call stack became as shallow as `Probe.returnDepth`. */
  | { kind: 'return' }
  /** The program went to another stack, while `Probe.returnDepth` was set. */
  | { kind: 'switch' };

/** `at` is the instruction responsible. */
export type MachineEvent = EventDetail & { at: Location };

/** An observer's answer for the next arrivals at one trap, so that a core need not ask. It lapses when the burst ends. */
export interface TrapBypass {
  /** It holds while `values` is not 0 at the index that these one or two cells make. With no cell, it always holds. */
  readonly low?: Location;
  readonly high?: Location;
  readonly values?: Uint8Array;
  /** For how many arrivals at most. */
  readonly times: number;
  /** Hears how many there were, once the step after the last has been taken. */
  used?(times: number): void;
}

/** More arrivals than a burst can have. */
export const ENDLESS = 1 << 29;

export const WATCH_READ = 1;
export const WATCH_WRITE = 2;

/**
 * The wiring between a machine and whoever observes it. None of it is machine state, and none of it may change what
 * the machine computes. An event ends the burst, so the observer sees it right after the instruction responsible.
 */
export class Probe {
  /** For each space that holds code, a flag a cell. A burst ends when the next instruction's flag is not 0. */
  traps: readonly Uint8Array[];
  /** For each space, WATCH_ bits a cell; undefined while nothing is watched. Replace it to change it: cores cache by it. */
  watches: readonly Uint8Array[] | undefined = undefined;
  /**
   * Asked when a burst with time left arrives at a trapped instruction. If the observer has seen enough without a stop, it
   * says so, and the burst goes on. That is many times cheaper than ending it.
   */
  passes: (location: Location) => boolean = () => false;
  /** A core may ask this after `passes` has said yes. */
  bypass: () => TrapBypass | undefined = () => undefined;
  readonly journal = new Journal();
  /** The same as `passes` for the accesses of an instruction that has just ended, for a core that `defersAccesses`. */
  dismisses: (events: readonly MachineEvent[]) => boolean = () => false;
  /** Set by a core that calls `isContent` after each instruction that may have reached a watched cell. */
  defersAccesses = false;
  wantsInterrupts = false;
  wantsTransitions = false;
  returnDepth = -1;
  speaker: Speaker | undefined = undefined;
  readonly events: MachineEvent[] = [];
  /** For each rule, the places of which the observer wants to hear no more. */
  readonly muted = new Map<string, Set<Location>>();

  constructor(
    description: MachineDescription,
    private readonly clock: Clock,
    /** The one being executed; between steps, the last one. */
    readonly currentInstruction: () => Location,
  ) {
    this.traps = codeFlags(description);
  }

  isTrapped(location: Location): boolean {
    return this.traps[spaceOf(location)][offsetOf(location)] !== 0;
  }

  report(detail: EventDetail, at = this.currentInstruction()): void {
    this.events.push({ ...detail, at });
    this.clock.endBurst();
  }

  caution(rule: string, message: string, at = this.currentInstruction()): void {
    if (!this.muted.get(rule)?.has(at)) this.report({ kind: 'caution', rule, message }, at);
  }

  mute(rule: string, at: Location): void {
    this.muted.set(rule, (this.muted.get(rule) ?? new Set<Location>()).add(at));
  }

  read(location: Location, value: number): void {
    if (this.isWatched(location, WATCH_READ))
      this.accessed({ kind: 'read', location, value, at: this.currentInstruction() });
  }

  written(location: Location, before: number, value: number): void {
    if (this.isWatched(location, WATCH_WRITE))
      this.accessed({ kind: 'write', location, before, value, at: this.currentInstruction() });
  }

  interrupted(source: number): void {
    if (this.wantsInterrupts) this.report({ kind: 'interrupt', source });
  }

  transferred(from: Location, to: Location): void {
    if (this.wantsTransitions) this.report({ kind: 'transition', from, to });
  }

  /** Whether a burst may go on, as far as events go. */
  isContent(): boolean {
    const { events } = this;
    if (events.length > 0 && this.dismisses(events)) while (events.length > 0) events.pop();
    return events.length === 0;
  }

  private accessed(event: MachineEvent): void {
    this.events.push(event);
    if (!this.defersAccesses) this.clock.endBurst();
  }

  private isWatched(location: Location, access: number): boolean {
    return this.watches !== undefined && (this.watches[spaceOf(location)][offsetOf(location)] & access) !== 0;
  }
}

/** Cleared flags in the shape of `Probe.traps`. They lie end to end in one buffer. */
export function codeFlags(description: MachineDescription): Uint8Array[] {
  const sizes = description.spaces.map((space) => (space.codeLabel === undefined ? 0 : space.size));
  const all = new Uint8Array(sizes.reduce((sum, size) => sum + size));
  let end = 0;
  return sizes.map((size) => all.subarray(end, (end += size)));
}
