// What a chip gives the assembler engine, and through it the language server.
import type { Assembly, ChipTraits } from './assembly';
import type { DialectTraits, Reader } from './dialect';
import type { Sources } from './source';

export interface Language extends ChipTraits {
  /** The editor's language id, which is also the name of its grammar in syntaxes/. */
  readonly id: string;
  /** The first is the default. */
  readonly dialects: readonly Dialect[];
  /** A line that no other language has. */
  readonly signature?: RegExp;
  /** Whether it heeds `optimizeJumps`. */
  readonly optimizesJumps?: boolean;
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

export interface Dialect extends DialectTraits {
  /** Begins a pass. */
  readonly start: (assembly: Assembly) => Reader;
}
