// What a chip tells the engine of the RAM that variables go in.
import type { Token } from './source';

/** Cells that are not free. */
export interface Claim {
  readonly first: number;
  readonly last: number;
  /** For messages, such as `the pointers`. */
  readonly holder: string;
}

/** The memory that a chip's variables go in. */
export interface RamTraits {
  readonly space: number;
  /** The machine decides which bank, and so which space, an address is in. */
  readonly isBanked?: boolean;
  readonly size: number;
  readonly cellBits: number;
  /** What the hardware or the firmware keeps for itself. */
  readonly kept: readonly Claim[];
  /** What else a program must be using, given what it names. */
  implied?(claims: readonly Claim[]): Claim[];
  /** Whether an instruction, which `read` has at `offset`, takes this name for an address to point at. */
  pointsAt?(name: Token, read: (offset: number) => number, offset: number): boolean;
  /** Whether the chip's instructions could step through a variable there. */
  suits?(address: number, length: number): boolean;
}

/** For chips whose pointer counts within a row of 16 cells: a variable stays in one row, or else starts one. */
export function keepsToRow(address: number, length: number): boolean {
  return address % 16 === 0 || (address % 16) + length <= 16;
}

/** For the same chips: whether the name is used as in `table >> 4`, which is its row. */
export function isRowOf({ line, end }: Token): boolean {
  return /^\s*>>\s*4\b/.test(line.text.slice(end));
}
