// A connector over which a program on the same computer exchanges messages with a machine.
import type { Input } from './input';
import type { Machine } from './machine';

export interface Port {
  /** The name of its setting, whose type is `port`, and of its console command. */
  readonly name: string;
  readonly title: string;
  /** Why some bytes are no message; undefined if they are one. */
  problemWith(bytes: Uint8Array): string | undefined;
  /** A message in either direction, in a few words. */
  describe(message: Uint8Array): string;
  bridge(machine: Machine, timeline: Timeline): Bridge;
}

/** What a bridge may do to a run, whose machine it always finds at the latest moment. */
export interface Timeline {
  input(input: Input): void;
  /** False while the run is stopped, or the user is in its past. */
  readonly canAdvance: boolean;
  /** Runs about so many cycles at once, whatever the speed. False if it could not, or has come to a stop. */
  advance(cycles: number): boolean;
}

/** Stands between a client, which keeps real time, and a machine, which may be stopped. */
export interface Bridge {
  /** A client has come, or gone. */
  plug(isIn: boolean): void;
  /** Undefined for a message that gets no reply. */
  exchange(message: Uint8Array): Answer | undefined;
  /** Whether a message is being kept until the machine can take it. */
  readonly isHolding: boolean;
  retry(): void;
}

export interface Answer {
  readonly reply: Uint8Array;
  /** Who made it, such as `the BIOS`. */
  readonly author: string;
}
