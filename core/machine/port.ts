// A connector over which a program on the same computer exchanges messages with a machine.
import type { Input } from './input';
import type { Machine } from './machine';

export interface Port {
  /** The name of its setting, whose type is `port`, and of its console command. */
  readonly name: string;
  readonly title: string;
  /** What a client does once it has been hung up on, and what the user must do to bring it back. */
  readonly recovery: string;
  /** Why some bytes are no message; undefined if they are one. */
  problemWith(bytes: Uint8Array): string | undefined;
  /** A message in either direction, in a few words. */
  describe(message: Uint8Array): string;
  bridge(machine: Machine, timeline: Timeline): Bridge;
  /** Answers a client with no machine, as another thread must while this one builds. */
  standIn(snapshot: BridgeSnapshot): (message: Uint8Array) => Uint8Array | undefined;
}

/** What a bridge may do to a run, whose machine it always finds at the latest moment. */
export interface Timeline {
  input(input: Input): void;
  /** False while the run is stopped, or the user is in its past. */
  readonly canAdvance: boolean;
  /** Runs about so many cycles at once, whatever the speed. False if it could not, or has come to a stop. */
  advance(cycles: number): boolean;
}

/** A copy of what a bridge serves its client from. It is plain data, which can go to another thread. */
export interface BridgeSnapshot {
  readonly storage: Uint8Array;
  /** How far the client has got with a write of several messages. */
  readonly phase: number;
  readonly isPlugged: boolean;
}

/** Stands between a client, which keeps real time, and a machine, which may be stopped or replaced. */
export interface Bridge {
  /** Serves the same client from another machine, or from one that has loaded a state. */
  attach(machine: Machine): void;
  /** Plugs the machine in or out. */
  plug(isIn: boolean): void;
  /** A client has come or gone, and so remembers nothing. */
  forgetClient(): void;
  /** Undefined for a message that gets no reply. */
  exchange(message: Uint8Array): Answer | undefined;
  /** Whether a message is being kept until the machine can take it. */
  readonly isHolding: boolean;
  retry(): void;
  snapshot(): BridgeSnapshot;
  /** Whether anything that the client remembers differs between the snapshot and the machine. */
  conflictsWith(snapshot: BridgeSnapshot): boolean;
  /** Whether the client is active but has never read the storage, so that it must be saving somewhere else. */
  readonly isStorageUnused: boolean;
}

export interface Answer {
  readonly reply: Uint8Array;
  /** Who made it, such as `the BIOS`. */
  readonly author: string;
}
