import type { DebugInfo } from './debug-info';
import type { Input } from './input';
import { offsetOf, type Location } from './location';
import type { Machine } from './machine';

/** A machine at reset, with its programs in memory. */
export interface Unit {
  readonly machine: Machine;
  /** The user's program, then any firmware. */
  readonly programs: readonly DebugInfo[];
  /** The user's first instruction, where firmware runs first and is sure to get there. */
  readonly entry?: Location;
  readonly storage?: Storage;
  /** For the user, about what was loaded. */
  readonly warnings?: readonly string[];
  /** The addresses that the program may be holding now, as far as they can be told from other numbers. */
  heldAddresses?(): HeldAddress[];
}

export interface HeldAddress {
  /** Of the register or variable. */
  readonly name: string;
  /** What it points at. */
  readonly location: Location;
  /** The edits that point it elsewhere. Absent if that cannot be done. */
  readonly rewrite?: (to: Location) => Input[];
}

/** For a register that counts from `origin`. */
export function inRegister(machine: Machine, name: string, origin: Location): HeldAddress {
  return {
    name,
    location: origin + machine.readRegister(name),
    rewrite: (to) => [{ kind: 'register', name, value: offsetOf(to) - offsetOf(origin) }],
  };
}

/** Memory that is kept in a file, or as the files of a folder, between runs. */
export interface Storage {
  readonly path: string;
  /** The file as it was read; undefined if there was none. */
  readonly original: Uint8Array | undefined;
  readonly folder?: StoredFolder;
  /** Says what the launch has removed from it, or may have. It begins a warning. */
  readonly launchLoss?: string;
  /** What the file should hold now. */
  image(): Uint8Array;
  /** A saved state has been loaded. `kept` is the file's content, whose files other than the program must be preserved. */
  stateLoaded(kept: Uint8Array): void;
  /** After `stateLoaded`: the writes that put those preserved files into the machine. They must be made at once. */
  catchUp?(): Input[];
}

/** For storage whose `path` is a folder. Its images are written as the files in them. */
export interface StoredFolder {
  /** By name. No name has a folder in it. */
  filesIn(image: Uint8Array): ReadonlyMap<string, Uint8Array>;
  /** It may lie in the folder, and is never written. */
  readonly program: string;
}
