import type { Clock } from './clock';
import type { MachineDescription } from './description';
import { offsetOf, spaceOf, type Location } from './location';
import type { Speaker } from './speaker';

export type Happening =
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
export type MachineEvent = Happening & { at: Location };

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

  report(happening: Happening, at = this.currentInstruction()): void {
    this.events.push({ ...happening, at });
    this.clock.endBurst();
  }

  caution(rule: string, message: string, at = this.currentInstruction()): void {
    if (!this.muted.get(rule)?.has(at)) this.report({ kind: 'caution', rule, message }, at);
  }

  mute(rule: string, at: Location): void {
    this.muted.set(rule, (this.muted.get(rule) ?? new Set<Location>()).add(at));
  }

  read(location: Location, value: number): void {
    if (this.isWatched(location, WATCH_READ)) this.report({ kind: 'read', location, value });
  }

  written(location: Location, before: number, value: number): void {
    if (this.isWatched(location, WATCH_WRITE)) this.report({ kind: 'write', location, before, value });
  }

  interrupted(source: number): void {
    if (this.wantsInterrupts) this.report({ kind: 'interrupt', source });
  }

  transferred(from: Location, to: Location): void {
    if (this.wantsTransitions) this.report({ kind: 'transition', from, to });
  }

  private isWatched(location: Location, access: number): boolean {
    return this.watches !== undefined && (this.watches[spaceOf(location)][offsetOf(location)] & access) !== 0;
  }
}

/** Cleared flags in the shape of `Probe.traps`. */
export function codeFlags(description: MachineDescription): Uint8Array[] {
  return description.spaces.map((space) => new Uint8Array(space.codeLabel === undefined ? 0 : space.size));
}
