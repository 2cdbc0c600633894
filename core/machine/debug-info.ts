import type { Location } from './location';
import type { ValueType } from './value-types';

export interface SourcePosition {
  /** An absolute path. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** One use of a macro. Two uses are never the same object. */
export interface Expansion {
  readonly macro: string;
  readonly call: SourcePosition;
  /** The expansion that holds the call. */
  readonly outer: Expansion | undefined;
}

/** What one statement put in memory. */
export interface LineEntry extends SourcePosition {
  readonly location: Location;
  readonly length: number;
  readonly kind: 'code' | 'data';
  readonly expansion: Expansion | undefined;
  /** In a program of several files: what qualifies this one's names, where another has the same. In lower case. */
  readonly module?: string;
}

export type ProgramSymbol = {
  /** A local one is qualified by its scope, as in `draw.loop`. */
  readonly name: string;
  readonly value: number;
  readonly isLocal: boolean;
  /** It comes from the library that ships with the assembler. */
  readonly isLibrary?: boolean;
} &
  /** With `room`, so many cells of data are reserved there. */
  (
    | { readonly kind: 'label'; readonly location: Location; readonly room?: number }
    /** With `isOffset`, the program's instructions only ever add it to something. */
    | { readonly kind: 'constant'; readonly isOffset?: boolean }
    /** A name that the program uses as a memory operand. Without a location, the machine maps the value to one. */
    | {
        readonly kind: 'variable';
        readonly length: number;
        readonly location?: Location;
        /** Of each element, where the source declares it. */
        readonly type?: ValueType;
        /** How many elements `.var` gave an array. */
        readonly count?: number;
        /** `.var` chose its address, which another build may change. */
        readonly isAllocated?: boolean;
      }
  );

/** A stretch of memory that a program fills. `bytes` are as it was built, with no saves in them. */
export interface ProgramRange {
  readonly start: Location;
  readonly length: number;
  readonly bytes: Uint8Array;
}

export function programRange(start: Location, bytes: Uint8Array): ProgramRange {
  return { start, length: bytes.length, bytes };
}

/** What is known about one program in a machine's memory: the user's, or the firmware. */
export interface DebugInfo {
  /** What the variables view calls it, such as `Program` or `BIOS`. */
  readonly title: string;
  readonly isFirmware: boolean;
  readonly ranges: readonly ProgramRange[];
  /** Where control can come in from outside, vectors included. Generated listings follow the flow from these. */
  readonly entries: readonly Location[];
  /** Empty where there is no source. */
  readonly lines: readonly LineEntry[];
  readonly symbols: readonly ProgramSymbol[];
  /** Its structs and enums. */
  readonly types?: readonly ValueType[];
  /** Set if the program came from a saved state, and not from the launch: what that file identifies it by. */
  readonly fingerprint?: string;
  /** Whether other code has taken its place there for now, so that its lines and labels would mislead. */
  readonly isReplacedAt?: (location: Location) => boolean;
}
