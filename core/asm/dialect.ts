// What the engine knows of a dialect.
import type { Syntax } from './expression';
import type { Scanner } from './scanner';
import type { Token } from './source';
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
  /** Whether a value that is too wide for its place is a warning, and loses its top bits. */
  readonly cutsWideValues?: boolean;
  /** Whether names that differ only in case can coexist. */
  readonly isCaseSensitive?: boolean;
  /** Whether a program may be several files. */
  readonly hasLinker?: boolean;
  /** Whether a label on the line of an `.align` gets the new address. */
  readonly alignsLabels?: boolean;
  /** What to do in place of another assembler's directives, by their names in lower case. */
  readonly refusals?: ReadonlyMap<string, string>;
}

export interface DirectiveHelp {
  /** As it is written, such as `.org`. */
  readonly name: string;
  /** Its operands, such as `address`. */
  readonly usage: string;
  readonly summary: string;
}

/** A dialect's state during one pass. */
export interface Reader {
  /** Reads one line, which may be blank. A `StatementError` abandons the rest of it. */
  statement(scanner: Scanner): void;
  /** Whether it takes a line's first word, which has no colon, for a label. Without this, a label needs its colon. */
  isLabel?(word: Token, scanner: Scanner): boolean;
  /** Whether it knows a name that is no symbol, which `defined()` is to count. */
  isDefined?(name: string): boolean;
  /** The full name that a definition here gets. Without this, every name is global. */
  qualify?(name: string): string;
  /** The full names that a use here may mean, innermost first. Without this, only what `qualify` gives. */
  lookup?(name: string): readonly string[];
  /**
   * In place of `lookup`: the keys that a definition here is filed under, and that a use here tries in turn. Only the
   * first must be its own.
   */
  readonly keys?: (name: string) => readonly string[];
  /** Before the first line of each file that is linked, or of the only one. */
  startModule?(): void;
  /** After the last line. */
  finish?(): void;
}
