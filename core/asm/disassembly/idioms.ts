// What a chip tells the disassembler beyond its instruction table: how its programs use addresses, and how source spells them.
import type { RegisterGroup } from '../../machine/description';

export type Read = (offset: number) => number;

/** Some of the bits of an address. */
export interface Part {
  readonly shift: number;
  /** Infinity for all of them. */
  readonly bits: number;
}

export const WHOLE: Part = { shift: 0, bits: Infinity };

export interface AddressTable {
  readonly of: Content;
  /** The bytes in an entry. With 2, the address is in the table's own 64 KB. */
  readonly size: number;
  readonly isBigEndian: boolean;
}

/** What is at an address. `return` is where a call made by hand comes back, and `jumps` is code that is entered at an index. */
export type Content = 'routine' | 'return' | 'jumps' | 'data' | 'ram' | AddressTable;

/** An address that the program builds from constants. */
export interface Pointer {
  readonly target: number;
  readonly content: Content;
  /** Each instruction whose constant is a part of it. */
  readonly parts: readonly (Part & { readonly at: number })[];
}

/** An instruction's use of a data address. */
export interface Access {
  readonly at: number;
  readonly address: number;
  readonly reads: boolean;
  readonly writes: boolean;
  /** The address is a register's, which has a name already. */
  readonly isRegister?: boolean;
}

/** A tracker adds to these lists. */
export interface Findings {
  readonly pointers: Pointer[];
  readonly accesses: Access[];
  /** The devices and firmware services that instructions use, by title. */
  readonly devices: { readonly at: number; readonly title: string }[];
}

/** Follows constants through the registers, along one straight run of instructions at a time. */
export interface Tracker {
  /** Returns false for a call that is followed by data, and so does not return to the next byte. */
  step(offset: number): boolean;
  /** The run is over. `next` is given if it leads into code that has been tracked already. */
  end(next?: number): void;
  /** Reports the pointers that only several runs together show. */
  combine?(): void;
}

export interface Idioms {
  track(read: Read, findings: Findings): Tracker;
  /** Whether no real program would have this instruction. Code that is only guessed at must have none. */
  isUnlikely?(read: Read, offset: number): boolean;
  /** A smaller number is not taken for the address of data. */
  readonly lowestData?: number;
  /** What goes around a string. */
  readonly quote: string;
  /** The directives that lay down an address, low byte first, by its size. */
  readonly addressDirectives?: Readonly<Partial<Record<number, string>>>;
  /** A number from its binary digits. */
  binary(digits: string): string;
  /** The line that defines a constant. */
  define(name: string, value: string): string;
  /** The expression for some bits of an address. */
  part(address: string, part: Part): string;
}

/** The title of each register's device, by the register's name. The first group is the CPU's, which is no device. */
export function devicesByRegister(groups: readonly RegisterGroup[]): ReadonlyMap<string, string> {
  return new Map(
    groups.slice(1).flatMap(({ title, registers }) => registers.map(({ name }) => [name, title] as const)),
  );
}
