import type { Expression } from './expression';
import type { Extent, Token } from './source';

/** What a program does with its names and its RAM. Most of it is noted while encoding. */
export class Uses {
  /** What `ds` has set aside in RAM. */
  readonly reserved: { at: Extent; address: number; length: number }[] = [];
  /** The operands that address the RAM that variables go in. */
  readonly ram: { expression: Expression; length: number }[] = [];
  /** Those of them that the instruction only reads, and that would be a constant with a `#`. */
  readonly reads = new Set<Expression>();
  /** For each of them that is given a constant, as in `mov #3,lives`: that constant. */
  readonly stores = new Map<Expression, Expression>();
  /** The targets of jumps and calls. */
  readonly code: Expression[] = [];
  /** Operands that are the number of a bit or a port. `before` is the operand that it could have been swapped with. */
  readonly numbers: { role: 'bit' | 'port'; expression: Expression; before?: Expression }[] = [];
  /** Each `<` or `>` whose operands are those of a usual shift. */
  readonly comparisons: Token[] = [];
  /** The names of the pointers that instructions go through, by the address in RAM that holds each. */
  readonly pointers = new Map<number, string>();
}
