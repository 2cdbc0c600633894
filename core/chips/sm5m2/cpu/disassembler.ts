import { movesByMnemonic, type DataFlow } from '../../../machine/data-flow';
import { hex } from '../../../machine/format';
import type { Instruction, InstructionSet, Names } from '../../../machine/instruction-set';
import { PAGE_SIZE, ROM_SIZE, stepOf, stepOn, TRS_PAGE } from '../spaces';
import { decode, lengthOf, LENGTHS, TABLE, type Row } from './table';

const MOVES = movesByMnemonic({
  'ADX LAX DTA INL IN COMA ADD ADC': 'A=',
  'LBLX INCB DECB': 'BL=',
  LBMX: 'BM=',
  LDA: 'A=M',
  EXC: 'A=M M=A',
  'EXCI EXCD': 'A=M M=A BL=',
  EXAX: 'A=X X=A',
  ATX: 'X=A',
  EXBM: 'A=BM BM=A',
  EXBL: 'A=BL BL=A',
  EX: 'BM=SBM BL=SBL SBM=BM SBL=BL',
  PAT: 'A= X=',
});

const DATA_FLOW: DataFlow = {
  registers: ['A', 'X', 'BM', 'BL', 'SBM', 'SBL'],
  movesOf(read, offset) {
    const opcode = read(offset);
    const row = decode(opcode, read(stepOn(offset, 1)));
    const moves = MOVES.get(row?.mnemonic ?? '') ?? [];
    const flipsBm = row?.operand === 'm' && opcode !== row.code;
    return flipsBm ? [...moves, { to: 'BM', from: undefined }] : moves;
  },
};

export const INSTRUCTION_SET: InstructionSet = {
  forms: TABLE.map((row) => ({
    mnemonic: row.mnemonic,
    operands: row.operand ? [row.operand] : [],
    effect: row.effect,
    flags: row.flags ?? '',
    bytes: String(lengthOf(row)),
    cycles: String(lengthOf(row)),
  })),
  calls: /^(CALL|TRS)$/,
  returns: /^RTN/,
  byteDirective: 'DB',
  dataFlow: DATA_FLOW,
  hex: suffixHex,
  disassemble,
};

/** As the datasheet writes it: `0DH`. */
export function suffixHex(value: number, digits = 2): string {
  return `${hex(value, digits).replace(/^[A-F]/, '0$&')}H`;
}

function disassemble(read: (offset: number) => number, offset: number, names: Names): Instruction {
  const opcode = read(offset);
  const cycles = LENGTHS[opcode];
  // At step 3F, a second byte comes from step 00, which no source line can say.
  const length = Math.min(cycles, PAGE_SIZE - stepOf(offset));
  const second = read(stepOn(offset, 1));
  const row = decode(opcode, second);
  const next = stepOn(offset, cycles);
  // A call skips too, if its subroutine ends in RTNS.
  const successors = row?.flow === 'jump' ? [] : row?.flow ? [next, stepOn(next, LENGTHS[read(next)])] : [next];
  const target = row && targetOf(row, offset, opcode - row.code, second);

  if (!row || length < cycles || (target ?? 0) >= ROM_SIZE) {
    const operands = [opcode, second].slice(0, length).map((byte) => suffixHex(byte));
    return { length, mnemonic: 'DB', operands: operands.join(','), cycles, successors };
  }
  const operands =
    target === undefined
      ? (names.constant?.(offset) ?? valueText(row, opcode - row.code, second))
      : (names.code(target) ?? suffixHex(target, 3));
  return { length, mnemonic: row.mnemonic, operands, cycles, successors, target };
}

function targetOf({ operand }: Row, offset: number, field: number, second: number): number | undefined {
  if (operand === 'near') return offset - stepOf(offset) + field;
  if (operand === 'entry') return TRS_PAGE + 2 * field;
  return operand === 'far' ? (field << 8) | second : undefined;
}

function valueText({ operand, secondByte }: Row, field: number, second: number): string {
  if (secondByte === 'any' && second !== 0) return suffixHex(second);
  if (!operand) return '';
  return field < 10 ? String(field) : suffixHex(field, 1);
}
