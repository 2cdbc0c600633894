// What a chip gives the assembler engine, and through it the language server.
import type { Assembly, ChipTraits } from './assembly';
import type { DialectTraits, Reader } from './dialect';
import type { Idioms } from './disassembly/idioms';
import type { SourceFile, Sources } from './source';

export interface Language extends ChipTraits {
  /** The editor's language id, which is also the name of its grammar in syntaxes/. */
  readonly id: string;
  /** The first is the default. */
  readonly dialects: readonly Dialect[];
  readonly idioms: Idioms;
  /** A line that no other language has. */
  readonly signature?: RegExp;
  /** Whether it heeds `optimizeJumps`. */
  readonly optimizesJumps?: boolean;
  /** What a source's content shows of its dialect. */
  detect?(sources: Sources): Detection<Dialect>;
  /** What can be written for an operand of an `InstructionForm`, such as `#i8`. */
  operandHelp(operand: string, mnemonic: string): OperandHelp;
}

export interface Detection<Kind> {
  /** Undefined if nothing shows it. */
  readonly dialect?: Kind;
  /** Present if so little decided that it may be a slip. */
  readonly doubt?: {
    readonly file: SourceFile;
    /** From 1: the first line that decided. */
    readonly line: number;
    /** The dialect that it would be in otherwise. */
    readonly other: Kind;
    /** The line did not decide, but is one that sources for `other` have. That is used if only it builds. */
    readonly isHint?: boolean;
  };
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

export interface Dialect extends DialectTraits {
  /** Begins a pass. */
  readonly start: (assembly: Assembly) => Reader;
}
