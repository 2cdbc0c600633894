// What the engine knows of a dialect.
import type { Syntax } from './expression';
import type { Scanner } from './scanner';
import type { BuiltIn } from './symbols';

export interface DialectTraits {
  readonly name: string;
  readonly syntax: Syntax;
  readonly directives: readonly DirectiveHelp[];
  /** Names that count as defined from the first line. */
  readonly predefined?: readonly BuiltIn[];
  /** Whether a macro may be used above its definition. */
  readonly hoistsMacros?: boolean;
  /** Whether a macro's parameter is replaced inside longer words too. */
  readonly hasSubstringParameters?: boolean;
  /** Whether overwriting earlier output is a warning, rather than an error. */
  readonly allowsOverlap?: boolean;
}

export interface DirectiveHelp {
  /** As it is written, such as `.org`. */
  readonly name: string;
  /** Its operands, such as `address`. */
  readonly usage: string;
  readonly summary: string;
  /** What other assemblers call it, in lower case. That name is refused, with this one as the hint. */
  readonly elsewhere?: string;
}

/** A dialect's state during one pass. */
export interface Reader {
  /** Reads one line, which may be blank. A `StatementError` abandons the rest of it. */
  statement(scanner: Scanner): void;
  /** The full name that a definition here gets. Without this, every name is global. */
  qualify?(name: string): string;
  /** The full names that a use here may mean, innermost first. Without this, only what `qualify` gives. */
  lookup?(name: string): readonly string[];
  /** After the last line. */
  finish?(): void;
}
