// What a chip gives the assembler engine, and through it the language server.
import type { InstructionSet } from '../machine/instruction-set';
import type { Assembly } from './assembly';
import type { Syntax } from './expression';
import type { SectionKind } from './output';
import type { Scanner } from './scanner';
import type { Sources } from './source';
import type { BuiltIn } from './symbols';

export interface Language {
  /** The editor's language id, which is also the name of its grammar in syntaxes/. */
  readonly id: string;
  readonly instructionSet: InstructionSet;
  /** Assembly starts in the first. */
  readonly sections: readonly SectionKind[];
  /** Register names and the like. A source may define any of them again. */
  readonly builtIns: readonly BuiltIn[];
  /** The first is the default. */
  readonly dialects: readonly Dialect[];
  /** Source that ships with the language, and is found after the user's own files. */
  readonly library?: {
    /** As `Host.shippedFile` takes it. */
    readonly folder: string;
    /** The first and last data addresses that it keeps for itself. */
    readonly variables: readonly [number, number];
  };
  /** The dialect that a source's content shows it to be in, if it does. */
  detect?(sources: Sources): Dialect | undefined;
  /** What can be written for an operand of an `InstructionForm`, such as `#i8`. */
  operandHelp(operand: string, mnemonic: string): OperandHelp;
}

export interface OperandHelp {
  /** Fixed spellings, such as `@R0`. */
  readonly words?: readonly string[];
  /** The symbols that fit: places in code, data addresses, or any value. */
  readonly symbols?: 'code' | 'data' | 'value';
  /** Whether the built-in names fit too. */
  readonly takesBuiltIns?: boolean;
  /** What goes before the symbol, such as `#`. */
  readonly prefix?: string;
}

export interface Dialect {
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
  /** Begins a pass. */
  start(assembly: Assembly): Reader;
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
