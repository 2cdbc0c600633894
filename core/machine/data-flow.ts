// Which values an instruction copies, so that the debugger can follow one back to where it was made.

/** Any memory operand. The run shows which cell it is. */
export const MEMORY = 'M';
/** The first cell that the instruction reads, where its operand is a register that passes on that cell's value. */
export const FIRST_READ = 'first read';

/**
 * One cell that an instruction sets: a register's, by a name from `DataFlow.registers`, or `MEMORY`. Several cells of memory
 * are listed from the lowest address up. A write to memory that is not listed is computed.
 */
export interface Move {
  readonly to: string;
  /** Undefined if the value is computed, or is a constant. */
  readonly from: string | undefined;
}

export interface DataFlow {
  /** The cells of the registers that values pass through. The low cell of a wider register has that register's name. */
  readonly registers: readonly string[];
  movesOf(read: (offset: number) => number, offset: number): readonly Move[];
}

/** From rows such as `'EXA EXAM': 'A=M M=A'`, in which `A=` says that A is computed. Gives the moves by mnemonic. */
export function movesByMnemonic(rows: Readonly<Record<string, string>>): ReadonlyMap<string, readonly Move[]> {
  const parsed = (text: string): Move[] =>
    text.split(' ').map((move) => ({ to: move.split('=')[0], from: move.split('=')[1] || undefined }));
  return new Map(Object.entries(rows).flatMap(([names, text]) => names.split(' ').map((name) => [name, parsed(text)])));
}
