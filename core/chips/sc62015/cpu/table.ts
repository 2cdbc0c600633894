// The instruction table, from which the CPU takes its cycles, and the assembler and disassembler their encodings.
//
// After the opcode come the post-byte, if there is one, then the operands' bytes from left to right, and last any
// displacement. Cycles separated by `/` are for taken and not taken, or for the modes in `EXTERNAL_MODES`.
import {
  EXTERNAL_MODES,
  hasDisplacement,
  OPERAND_BYTES,
  REGISTER_BYTES,
  REGISTER_CLASSES,
  REGISTER_NAMES,
} from './operands';

export interface Form {
  readonly opcode: number;
  readonly mnemonic: string;
  /** A register's name, or a key of `REGISTER_CLASSES`, `EXTERNAL_MODES` or `OPERAND_BYTES`. */
  readonly operands: readonly string[];
  readonly cycles: readonly number[];
  /** Further cycles for each count in I. */
  readonly cyclesPerCount: number;
  readonly hasPostByte: boolean;
}

/** An opcode, its syntax and its cycles. */
type Row = readonly [number, string, string];

/** One row for each register code from 0, which is added to the opcode and stands in for `%`. */
const perRegister = (opcode: number, syntax: string, cycles: string): Row[] =>
  cycles.split(' ').map((count, code) => [opcode + code, syntax.replace('%', REGISTER_NAMES[code]), count]);

/** Byte, word and pointer-sized forms at successive opcodes. */
const perSize = (opcode: number, mnemonic: string, operands: string, cycles: string): Row[] =>
  cycles.split(' ').map((count, size) => [opcode + size, `${mnemonic}${['', 'W', 'P', 'L'][size]} ${operands}`, count]);

const conditional = (condition: string, index: number): Row[] => [
  [0x14 + index, `JP${condition} near`, '4/3'],
  [0x18 + 2 * index, `JR${condition} +d`, '3/2'],
  [0x19 + 2 * index, `JR${condition} -d`, '3/2'],
];

const arithmetic = (opcode: number, mnemonic: string): Row[] => [
  [opcode, `${mnemonic} A,n8`, '3'],
  [opcode + 1, `${mnemonic} (m),n8`, '4'],
  [opcode + 2, `${mnemonic} A,(m)`, '4'],
  [opcode + 3, `${mnemonic} (m),A`, '4'],
];

const registerArithmetic = (opcode: number, mnemonic: string): Row[] => [
  [opcode, `${mnemonic} r2,r`, '5'],
  [opcode + 1, `${mnemonic} r3,r`, '7'],
  [opcode + 2, `${mnemonic} r1,r1`, '3'],
];

const blockArithmetic = (opcode: number, mnemonic: string): Row[] => [
  [opcode, `${mnemonic} (m),(m)`, '5+2I'],
  [opcode + 1, `${mnemonic} (m),A`, '4+1I'],
];

const testing = (opcode: number, mnemonic: string, externalCycles = '6'): Row[] => [
  [opcode, `${mnemonic} A,n8`, '3'],
  [opcode + 1, `${mnemonic} (m),n8`, '4'],
  [opcode + 2, `${mnemonic} [addr],n8`, externalCycles],
  [opcode + 3, `${mnemonic} (m),A`, '4'],
];

const logic = (opcode: number, mnemonic: string): Row[] => [
  ...testing(opcode, mnemonic, '7'),
  [opcode + 6, `${mnemonic} (m),(m)`, '6'],
  [opcode + 7, `${mnemonic} A,(m)`, '4'],
];

const rotation = (opcode: number, mnemonic: string): Row[] => [
  [opcode, `${mnemonic} A`, '2'],
  [opcode + 1, `${mnemonic} (m)`, '3'],
];

const ROWS: readonly Row[] = [
  [0x00, 'NOP', '1'],
  [0x01, 'RETI', '7'],
  [0x02, 'JP near', '4'],
  [0x03, 'JPF far', '5'],
  [0x04, 'CALL near', '6'],
  [0x05, 'CALLF far', '8'],
  [0x06, 'RET', '4'],
  [0x07, 'RETF', '5'],
  [0x08, 'MV A,n8', '2'],
  [0x09, 'MV IL,n8', '3'],
  [0x0a, 'MV BA,n16', '3'],
  [0x0b, 'MV I,n16', '3'],
  [0x0c, 'MV X,n24', '4'],
  [0x0d, 'MV Y,n24', '4'],
  [0x0e, 'MV U,n24', '4'],
  [0x0f, 'MV S,n24', '4'],
  [0x10, 'JP (m)', '6'],
  [0x11, 'JP r3', '4'],
  [0x12, 'JR +d', '3'],
  [0x13, 'JR -d', '3'],
  ...['Z', 'NZ', 'C', 'NC'].flatMap(conditional),
  ...perRegister(0x28, 'PUSHU %', '3 3 4 4 5 5'),
  [0x2e, 'PUSHU F', '3'],
  [0x2f, 'PUSHU IMR', '3'],
  ...perRegister(0x38, 'POPU %', '2 3 3 3 4 4'),
  [0x3e, 'POPU F', '2'],
  [0x3f, 'POPU IMR', '2'],

  ...arithmetic(0x40, 'ADD'),
  ...registerArithmetic(0x44, 'ADD'),
  [0x47, 'PMDF (m),n8', '4'],
  ...arithmetic(0x48, 'SUB'),
  ...registerArithmetic(0x4c, 'SUB'),
  [0x4f, 'PUSHS F', '3'],
  ...arithmetic(0x50, 'ADC'),
  ...blockArithmetic(0x54, 'ADCL'),
  [0x56, 'MVL (m),[r3±d]', '5+2I'],
  [0x57, 'PMDF (m),A', '4'],
  ...arithmetic(0x58, 'SBC'),
  ...blockArithmetic(0x5c, 'SBCL'),
  [0x5e, 'MVL [r3±d],(m)', '5+2I'],
  [0x5f, 'POPS F', '2'],
  ...testing(0x60, 'CMP'),
  ...testing(0x64, 'TEST'),
  ...logic(0x68, 'XOR'),
  [0x6c, 'INC r', '3'],
  [0x6d, 'INC (m)', '3'],
  ...logic(0x70, 'AND'),
  [0x74, 'MV A,B', '1'],
  [0x75, 'MV B,A', '1'],
  ...logic(0x78, 'OR'),
  [0x7c, 'DEC r', '3'],
  [0x7d, 'DEC (m)', '3'],

  ...perRegister(0x80, 'MV %,(m)', '3 4 4 4 5 5 5 5'),
  ...perRegister(0x88, 'MV %,[addr]', '6 6 7 7 8 8 8 8'),
  ...perRegister(0x90, 'MV %,[r3]', '4/4/5/6 5/5/6/7 5/5/6/7 5/5/6/7 6/7/8/8 6/7/8/8 6/7/8/8'),
  [0x97, 'SC', '1'],
  ...perRegister(0x98, 'MV %,[(m)]', '9/11 10/12 10/12 10/12 11/13 11/13 11/13'),
  [0x9f, 'RC', '1'],
  ...perRegister(0xa0, 'MV (m),%', '3 3 4 4 5 5 5 5'),
  ...perRegister(0xa8, 'MV [addr],%', '5 5 6 6 7 7 7 7'),
  ...perRegister(0xb0, 'MV [r3],%', '4/4/5/6 4/4/5/6 5/5/6/7 5/5/6/7 6/7/8/8 6/7/8/8 6/7/8/8'),
  [0xb7, 'CMP (m),(m)', '6'],
  ...perRegister(0xb8, 'MV [(m)],%', '9/11 9/11 10/12 10/12 11/13 11/13 11/13'),

  ...perSize(0xc0, 'EX', '(m),(m)', '7 10 13 5+3I'),
  ...blockArithmetic(0xc4, 'DADL'),
  [0xc6, 'CMPW (m),(m)', '8'],
  [0xc7, 'CMPP (m),(m)', '10'],
  ...perSize(0xc8, 'MV', '(m),(m)', '6 8 10 5+2I'),
  [0xcc, 'MV (m),n8', '3'],
  [0xcd, 'MVW (m),n16', '4'],
  [0xce, 'TCL', '1'],
  [0xcf, 'MVLD (m),(m)', '5+2I'],
  ...perSize(0xd0, 'MV', '(m),[addr]', '7 8 9 6+2I'),
  ...blockArithmetic(0xd4, 'DSBL'),
  [0xd6, 'CMPW (m),r2', '7'],
  [0xd7, 'CMPP (m),r3', '9'],
  ...perSize(0xd8, 'MV', '[addr],(m)', '6 7 8 6+2I'),
  [0xdc, 'MVP (m),n24', '5'],
  [0xdd, 'EX A,B', '3'],
  [0xde, 'HALT', '2'],
  [0xdf, 'OFF', '2'],
  // The 10 of MVW with [--r3] breaks the pattern, but the manual prints it so.
  ...perSize(0xe0, 'MV', '(m),[r3]', '6/6/7/8 7/7/10/9 8/9/10/10'),
  [0xe3, 'MVL (m),[r3++]', '5/7+2I'],
  ...rotation(0xe4, 'ROR'),
  ...rotation(0xe6, 'ROL'),
  ...perSize(0xe8, 'MV', '[r3],(m)', '6/6/7/8 7/7/10/9 8/9/10/10'),
  [0xeb, 'MVL [r3++],(m)', '5/7+2I'],
  [0xec, 'DSLL (m)', '4+1I'],
  [0xed, 'EX r2/r3,r2/r3', '4'],
  [0xee, 'SWAP A', '3'],
  [0xef, 'WAIT', '1+1I'],
  ...perSize(0xf0, 'MV', '(m),[(m)]', '11/13 12/14 13/15 10/12+2I'),
  ...rotation(0xf4, 'SHR'),
  ...rotation(0xf6, 'SHL'),
  ...perSize(0xf8, 'MV', '[(m)],(m)', '11/13 12/14 13/15 10/12+2I'),
  [0xfc, 'DSRL (m)', '4+1I'],
  [0xfd, 'MV r2/r3,r2/r3', '2'],
  [0xfe, 'IR', '12'],
  [0xff, 'RESET', '6'],
];

/** XASM's names for the register arithmetic opcodes, with any two registers. The manual does not define the rest. */
const UNDOCUMENTED_ROWS: readonly Row[] = [
  [0x44, 'ADDW r,r', '5'],
  [0x45, 'ADDP r,r', '7'],
  [0x46, 'ADDB r,r', '3'],
  [0x4c, 'SUBW r,r', '5'],
  [0x4d, 'SUBP r,r', '7'],
  [0x4e, 'SUBB r,r', '3'],
];

/** The manual forbids A and IL here, but XASM encodes them. */
const FORBIDDEN_ROWS: readonly Row[] = [
  [0xed, 'EX r,r', '4'],
  [0xfd, 'MV r,r', '2'],
];

function formOf([opcode, syntax, timing]: Row): Form {
  const [mnemonic, ...operands] = syntax.split(/[ ,]/);
  const [cycles, perCount = '0'] = timing.split('+');
  return {
    opcode,
    mnemonic,
    operands,
    cycles: cycles.split('/').map(Number),
    cyclesPerCount: parseInt(perCount),
    hasPostByte: operands.some((operand) => REGISTER_CLASSES.has(operand) || EXTERNAL_MODES.has(operand)),
  };
}

export const FORBIDDEN_FORMS: readonly Form[] = FORBIDDEN_ROWS.map(formOf);

/** Where two forms fit, the earlier is meant. */
export const FORMS: readonly Form[] = [...[...ROWS, ...UNDOCUMENTED_ROWS].map(formOf), ...FORBIDDEN_FORMS];

/** The post-bytes that a form allows, each with its cycles. */
export function postBytesOf({ operands, cycles }: Form): [post: number, cycles: number][] {
  for (const operand of operands) {
    const modes = EXTERNAL_MODES.get(operand);
    if (!modes) continue;
    const codes = operand === '[(m)]' ? [0] : (REGISTER_CLASSES.get('r3') ?? []);
    return modes.flatMap((mode, index) =>
      codes.map((code): [number, number] => [mode | code, cycles[Math.min(index, cycles.length - 1)]]),
    );
  }
  const classes = operands.map((operand) => REGISTER_CLASSES.get(operand)).filter((codes) => codes !== undefined);
  const [high, low] = classes.length === 2 ? classes : [[0], classes[0]];
  return high.flatMap((left) => low.map((right): [number, number] => [(left << 4) | right, cycles[0]]));
}

/** How many bytes a form's memory operands have; for a counted instruction, how many at a time. */
export function operandSize({ mnemonic, operands }: Form): number {
  if (/^(MV|EX|CMP)W$/.test(mnemonic)) return 2;
  if (/^((MV|EX|CMP)P|JP)$/.test(mnemonic)) return 3;
  const code = REGISTER_NAMES.findIndex((name) => operands.includes(name));
  return code < 0 ? 1 : REGISTER_BYTES[code];
}

/** In bytes, with no PRE byte. Only a post-byte for an external operand can have its top bit set. */
export function lengthOf({ operands, hasPostByte }: Form, post: number): number {
  const head = hasPostByte ? (hasDisplacement(post) ? 3 : 2) : 1;
  return operands.reduce((sum, kind) => sum + (OPERAND_BYTES.get(kind) ?? 0), head);
}
