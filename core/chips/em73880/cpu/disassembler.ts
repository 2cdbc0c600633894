import { movesByMnemonic, type DataFlow } from '../../../machine/data-flow';
import { hex } from '../../../machine/format';
import type { Instruction, InstructionForm, InstructionSet, Names } from '../../../machine/instruction-set';
import { FORMS, FORMS_BY_OPCODE, PC_MASK, targetOf, type Form, type Operand } from './table';

type Read = (offset: number) => number;

const BYTE_DIRECTIVE = 'DATA';
const FLAG_NAMES = ['CF', 'ZF', 'SF'];

/** As the datasheet writes numbers: `07H`, `0FH`. */
export function hexText(value: number, digits = 2): string {
  return `${hex(value, digits).replace(/^[A-F]/, '0$&')}H`;
}

/** The form of the instruction at an offset, and its operands' values. Undefined if it is not an instruction. */
export function decode(read: Read, offset: number): { form: Form; values: number[] } | undefined {
  const forms = FORMS_BY_OPCODE[read(offset)];
  const length = forms[0]?.length ?? 1;
  if (offset + length - 1 > PC_MASK) return undefined;
  let word = 0;
  for (let index = 0; index < length; index++) word = (word << 8) | read(offset + index);
  const form = forms.find(({ mask, code }) => (word & mask) === code);
  if (!form) return undefined;
  const values = form.fields.map(({ operand, mask, shift }) => {
    const field = (word & mask) >> shift;
    return operand === 'a' ? targetOf(form.mnemonic, field, (offset + length) & PC_MASK) : field;
  });
  return { form, values };
}

export function isBranch({ mnemonic }: Form): boolean {
  return mnemonic.endsWith('BR');
}

function operandText(operand: Operand, value: number, names: Names, offset: number): string {
  switch (operand) {
    case '#k':
      return `#${names.constant?.(offset) ?? hexText(value, 1)}`;
    case 'x':
    case 'y':
      return names.data(value) ?? hexText(value);
    case 'b':
      return String(value);
    case 'p':
      return `P${value}`;
    case 'r':
      return `${value.toString(2).padStart(6, '0')}B`;
    case 'a':
      return names.code(value) ?? hexText(value, 4);
  }
}

/** Every branch is conditional, but it is a sure jump if each way to read the bytes before it leaves SF set. */
function isSureJump(read: Read, offset: number): boolean {
  const before = [1, 2, 3].flatMap((length) => {
    const form = offset >= length ? decode(read, offset - length)?.form : undefined;
    return form?.length === length ? [form] : [];
  });
  return before.length > 0 && before.every(({ flags }) => flags[2] === '1');
}

function disassemble(read: Read, offset: number, names: Names): Instruction {
  const decoded = decode(read, offset);
  if (!decoded)
    return { length: 1, mnemonic: BYTE_DIRECTIVE, operands: hexText(read(offset)), cycles: 1, successors: [] };
  const { form, values } = decoded;
  const { mnemonic, fields, length, cycles } = form;
  const leaves = isBranch(form) ? isSureJump(read, offset) : mnemonic === 'RET' || mnemonic === 'RTI';
  return {
    length,
    mnemonic,
    operands: fields.map(({ operand }, index) => operandText(operand, values[index], names, offset)).join(','),
    cycles,
    successors: leaves ? [] : [(offset + length) & PC_MASK],
    target: fields[0]?.operand === 'a' ? values[0] : undefined,
  };
}

/** SF decides every branch, so its help spells out what it becomes. */
function helpFor({ mnemonic, fields, effect, flags, length, cycles }: Form): InstructionForm {
  const status = { 1: '1', C: 'no borrow', "C'": 'no carry', "Z'": 'result ≠ 0' }[flags[2]];
  return {
    mnemonic,
    operands: fields.map(({ operand }) => operand),
    effect: status === undefined ? effect : `${effect}. SF ← ${status}`,
    flags: FLAG_NAMES.filter((_, index) => flags[index] !== '-').join(' '),
    bytes: String(length),
    cycles: String(cycles),
  };
}

const MOVES = movesByMnemonic({
  'LDAX LDAXI LDIA RLCA RRCA ADCAM ADDA ADDAM DECA INCA SUBA SBCAM ANDA ANDAM ORA ORAM XORAM INA EXAE': 'A=',
  'LDH ADDH': 'H=',
  'LDL ADDL DECL INCL STDMI': 'L=',
  'LDA LDAM': 'A=M',
  'STA STAM': 'M=A',
  'STAMI STAMD': 'M=A L=',
  'EXA EXAM': 'A=M M=A',
  LDHL: 'L=M H=M',
  EXHL: 'L=M H=M M=L M=H',
  THA: 'A=H',
  TLA: 'A=L',
  EXAH: 'A=H H=A',
  EXAL: 'A=L L=A',
});

const DATA_FLOW: DataFlow = {
  registers: ['A', 'H', 'L'],
  // LDATAL, STADPH and the like are LDA and STA at the top of data memory.
  movesOf: (read, offset) =>
    MOVES.get(decode(read, offset)?.form.mnemonic.replace(/(?<=^LDA|^STA)((T[AB]|DP)[LMH]|SP)$/, '') ?? '') ?? [],
};

export const INSTRUCTION_SET: InstructionSet = {
  forms: FORMS.map(helpFor),
  calls: /CALL$/,
  returns: /^(RET|RTI)$/,
  byteDirective: BYTE_DIRECTIVE,
  dataFlow: DATA_FLOW,
  hex: hexText,
  disassemble,
};
