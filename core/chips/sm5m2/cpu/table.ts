// The 51 instructions, for the assembler, the disassembler, hover help and the CPU's timing. Each byte takes a cycle.

/** How an operand is written, and how many opcodes it spreads an instruction over. */
export const OPERANDS = {
  /** A nibble. */
  x: 16,
  /** A bit number. */
  i: 4,
  /** Two bits to flip in BM. */
  m: 4,
  /** An address in the instruction's own page. */
  near: 64,
  /** An even address in page 1. */
  entry: 32,
  /** Any address; its low byte follows. */
  far: 16,
} as const;

export type Operand = keyof typeof OPERANDS;

export interface Row {
  readonly mnemonic: string;
  /** The first byte, with an operand of 0. */
  readonly code: number;
  readonly effect: string;
  readonly operand?: Operand;
  /** PAT's is a dummy. */
  readonly secondByte?: number | 'any';
  /** Absent where the next instruction always follows. */
  readonly flow?: 'test' | 'jump' | 'call';
  readonly uses?: 'ram' | 'port';
  readonly flags?: string;
}

// prettier-ignore
export const TABLE: readonly Row[] = [
  { code: 0x00, mnemonic: 'NOP', effect: 'Does nothing; the same as ADX 0' },
  { code: 0x00, mnemonic: 'ADX', operand: 'x', flow: 'test', effect: 'A += x; skips if that carries. C is kept' },
  { code: 0x10, mnemonic: 'LAX', operand: 'x', effect: 'A = x. In a run of LAX, all but the first one reached are skipped' },
  { code: 0x20, mnemonic: 'LBLX', operand: 'x', effect: 'BL = x' },
  { code: 0x30, mnemonic: 'LBMX', operand: 'x', effect: 'BM = x' },
  { code: 0x40, mnemonic: 'RM', operand: 'i', uses: 'ram', effect: 'Clears bit i of M' },
  { code: 0x44, mnemonic: 'SM', operand: 'i', uses: 'ram', effect: 'Sets bit i of M' },
  { code: 0x48, mnemonic: 'TM', operand: 'i', uses: 'ram', flow: 'test', effect: 'Skips if bit i of M is 1' },
  { code: 0x4c, mnemonic: 'TPB', operand: 'i', uses: 'port', flow: 'test', effect: 'Skips if bit i of port BL is 1. Testing RD1 clears it' },
  { code: 0x50, mnemonic: 'LDA', operand: 'm', uses: 'ram', effect: 'A = M; then BM ^= m' },
  { code: 0x54, mnemonic: 'EXC', operand: 'm', uses: 'ram', effect: 'Swaps A and M; then BM ^= m' },
  { code: 0x58, mnemonic: 'EXCI', operand: 'm', uses: 'ram', flow: 'test', effect: 'Swaps A and M; then BM ^= m and BL += 1; skips if BL went from F to 0' },
  { code: 0x5c, mnemonic: 'EXCD', operand: 'm', uses: 'ram', flow: 'test', effect: 'Swaps A and M; then BM ^= m and BL -= 1; skips if BL went from 0 to F' },
  { code: 0x60, mnemonic: 'RC', flags: 'C', effect: 'C = 0' },
  { code: 0x61, mnemonic: 'SC', flags: 'C', effect: 'C = 1' },
  { code: 0x62, mnemonic: 'ID', flags: 'IME', effect: 'Disables interrupts' },
  { code: 0x63, mnemonic: 'IE', flags: 'IME', effect: 'Enables interrupts' },
  { code: 0x64, mnemonic: 'EXAX', effect: 'Swaps A and X' },
  { code: 0x65, mnemonic: 'ATX', effect: 'X = A' },
  { code: 0x66, mnemonic: 'EXBM', effect: 'Swaps A and BM' },
  { code: 0x67, mnemonic: 'EXBL', effect: 'Swaps A and BL' },
  { code: 0x68, mnemonic: 'EX', effect: 'Swaps B and SB' },
  { code: 0x69, mnemonic: 'TD', secondByte: 0x02, flow: 'test', flags: 'IFD', effect: 'Skips if the divider flag IFD is set, and clears it' },
  { code: 0x69, mnemonic: 'DR', secondByte: 0x03, effect: "Clears the divider's slowest eight stages" },
  { code: 0x69, mnemonic: 'DTA', secondByte: 0x04, effect: "A = the divider's slowest four stages: sixteenths of a second" },
  { code: 0x6a, mnemonic: 'PAT', secondByte: 'any', effect: 'X:A = ROM[100H + 16 * (X & 3) + A]. It borrows a stack level' },
  { code: 0x6b, mnemonic: 'TABL', flow: 'test', effect: 'Skips if A = BL' },
  { code: 0x6c, mnemonic: 'TA', flow: 'test', flags: 'IFA', effect: 'Skips if the INTA flag IFA is set, and clears it' },
  { code: 0x6d, mnemonic: 'PRE', effect: 'Melody pointer = X:A. A NOP must follow' },
  { code: 0x6e, mnemonic: 'TC', flow: 'test', effect: 'Skips if C = 1' },
  { code: 0x6f, mnemonic: 'TAM', uses: 'ram', flow: 'test', effect: 'Skips if A = M' },
  { code: 0x70, mnemonic: 'INL', effect: 'A = P1' },
  { code: 0x71, mnemonic: 'OUTL', effect: 'P0 = A' },
  { code: 0x72, mnemonic: 'ANP', uses: 'port', effect: 'Port BL &= A' },
  { code: 0x73, mnemonic: 'ORP', uses: 'port', effect: 'Port BL |= A' },
  { code: 0x74, mnemonic: 'IN', uses: 'port', effect: 'A = port BL' },
  { code: 0x75, mnemonic: 'OUT', uses: 'port', effect: 'Port or mode register BL = A. RC takes X:A' },
  { code: 0x76, mnemonic: 'STOP', effect: "Stands by with the CPU's oscillator stopped, and restarts at page 3" },
  { code: 0x77, mnemonic: 'HALT', effect: 'Stands by with the crystal running, and restarts at page 3. Not with the RC oscillator' },
  { code: 0x78, mnemonic: 'INCB', flow: 'test', effect: 'BL += 1; skips if it went from F to 0' },
  { code: 0x79, mnemonic: 'COMA', effect: 'A = 15 - A' },
  { code: 0x7a, mnemonic: 'ADD', uses: 'ram', effect: 'A += M. It never skips, and C is kept' },
  { code: 0x7b, mnemonic: 'ADC', uses: 'ram', flow: 'test', flags: 'C', effect: 'A += M + C; C = the carry; skips if it carries' },
  { code: 0x7c, mnemonic: 'DECB', flow: 'test', effect: 'BL -= 1; skips if it went from 0 to F' },
  { code: 0x7d, mnemonic: 'RTN', flow: 'jump', effect: 'Returns' },
  { code: 0x7e, mnemonic: 'RTNS', flow: 'jump', effect: 'Returns, and skips the instruction after the call' },
  { code: 0x7f, mnemonic: 'RTNI', flow: 'jump', flags: 'IME', effect: 'Returns, and enables interrupts after one more instruction' },
  { code: 0x80, mnemonic: 'TR', operand: 'near', flow: 'jump', effect: 'Jumps within this 64-step page' },
  { code: 0xc0, mnemonic: 'TRS', operand: 'entry', flow: 'call', effect: 'Calls an even step of page 1' },
  { code: 0xe0, mnemonic: 'TL', operand: 'far', flow: 'jump', effect: 'Jumps to any page' },
  { code: 0xf0, mnemonic: 'CALL', operand: 'far', flow: 'call', effect: 'Calls any page' },
];

export function lengthOf(row: Row): number {
  return row.operand === 'far' || row.secondByte !== undefined ? 2 : 1;
}

const ROWS_BY_OPCODE = Array.from({ length: 256 }, (): Row[] => []);
for (const row of TABLE) {
  for (let at = 0; at < (row.operand ? OPERANDS[row.operand] : 1); at++) ROWS_BY_OPCODE[row.code + at].push(row);
}

/** By first byte. */
export const LENGTHS = Uint8Array.from(ROWS_BY_OPCODE, ([row]) => lengthOf(row));

/** Undefined only for 69 with a second byte that means nothing. */
export function decode(opcode: number, second: number): Row | undefined {
  return ROWS_BY_OPCODE[opcode].find(({ secondByte }) => typeof secondByte !== 'number' || secondByte === second);
}
