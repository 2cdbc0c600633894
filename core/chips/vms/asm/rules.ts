import type { Assembly } from '../../../asm/assembly';
import type { DirectiveHelp } from '../../../asm/dialect';
import type { Expression, Syntax } from '../../../asm/expression';
import type { Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import type { BuiltIn } from '../../../asm/symbols';
import type { Argument } from './encoder';
import type { Linker } from './linker';
import type { Unescape } from './syntax';

/** Where the assemblers give one text different meanings. All else is read the same way in every dialect. */
export interface Rules {
  readonly name: string;
  readonly syntax: Syntax;
  readonly unescape: Unescape;
  readonly predefined?: readonly BuiltIn[];
  /** Those that only this dialect has, or that it reads in its own way. They must be spelled with or without a dot as here. */
  readonly ownDirectives?: readonly Directive[];
  /** Otherwise strings keep the encoding of their file. */
  readonly hasUtf8Strings: boolean;
  /** Even one that is also a mnemonic. */
  readonly labelsColumnOne: boolean;
  /** Whether defining a constant or a macro ends the scope of local labels, as a label does. */
  readonly definitionsEndScope: boolean;
  readonly ignoresBackwardOrg: boolean;
  /** Where `.cnop offset,modulus` goes from `address`. */
  readonly cnop: (address: number, offset: number, modulus: number) => number;
}

/** What a directive can ask of the reader that found it. */
export interface StatementReader {
  readonly assembly: Assembly;
  readonly rules: Rules;
  readonly linker: Linker;
  readonly expression: (scanner: Scanner) => Expression;
  /** An operand that the layout depends on. */
  number(scanner: Scanner, fallback?: number): number;
  arguments(scanner: Scanner): Argument[];
  constant(name: Token, scanner: Scanner, isRedefinable?: boolean): void;
  /** Follows the definition of a constant or a macro. */
  defined(name: Token): void;
}

export interface Directive extends DirectiveHelp {
  /** It defines the name in front of it, which is then no label. */
  readonly takesName?: boolean;
  /** Programs for the other assemblers use its name for labels, which they still may. */
  readonly needsDot?: boolean;
  /** It is read even in text that a conditional skips. */
  readonly nests?: boolean;
  /** The scanner is at its operands. `name` is there if it `takesName`. */
  read(reader: StatementReader, scanner: Scanner, word: Token, name: Token): void;
}

/** In every dialect, a directive is known with or without its dot, unless it `needsDot`. */
export function directiveKey(word: string): string {
  return (word.startsWith('.') ? word.slice(1) : word).toLowerCase();
}

export type Test = (reader: StatementReader, scanner: Scanner, word: Token) => boolean;

/** `extent` says up to what it assembles lines, and when. */
export function conditional(name: string, usage: string, extent: string, test: Test): Directive {
  return {
    name,
    usage,
    summary: `Assembles the lines up to ${extent}.`,
    nests: true,
    read: (reader, scanner, word) => reader.assembly.conditions.open(word, () => test(reader, scanner, word)),
  };
}
