import type { DataFlow } from './data-flow';

/** What a chip's one instruction table offers to the tools that know no chip. */
export interface InstructionSet {
  readonly forms: readonly InstructionForm[];
  /** The directive that lays down bytes, in the syntax that `disassemble` writes. */
  readonly byteDirective: string;
  /** The mnemonics that call, and those that can return when they name no target. */
  readonly calls: RegExp;
  readonly returns: RegExp;
  readonly dataFlow: DataFlow;
  hex(value: number, digits: number): string;
  /** Never fails: an undefined opcode comes back as a byte directive. `read` takes any offset in the space. */
  disassemble(read: (offset: number) => number, offset: number, names: Names): Instruction;
  /** Whether the instruction puts its constant in a pointer, through which the code after it reaches memory. */
  loadsPointer?(read: (offset: number) => number, offset: number): boolean;
}

/** One row of the manual's table. */
export interface InstructionForm {
  readonly mnemonic: string;
  /** As the manual writes them, such as `#i8` and `d9`. */
  readonly operands: readonly string[];
  readonly effect: string;
  /** The flags changed; empty for none. */
  readonly flags: string;
  /** Text, since some depend on the operands. */
  readonly bytes: string;
  readonly cycles: string;
}

export interface Instruction {
  readonly length: number;
  readonly mnemonic: string;
  readonly operands: string;
  /** The fewest that it can take. */
  readonly cycles: number;
  /** The offsets, in the same space, that can run next without a jump: none after a jump, two where it can skip. */
  readonly successors: readonly number[];
  /** Where it jumps or calls, if that is known and in the same space. */
  readonly target?: number;
}

/** Names to write in place of numbers. The chip's own register names need no help from here. */
export interface Names {
  code(offset: number): string | undefined;
  data(address: number): string | undefined;
  /** For the constant in the instruction at an offset, where that is an address or a part of one. */
  constant?(offset: number): string | undefined;
}

export const NO_NAMES: Names = { code: () => undefined, data: () => undefined };
