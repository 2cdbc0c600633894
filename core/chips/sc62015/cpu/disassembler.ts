// Instructions as XASM text, to be assembled under PRE_ON.
import type { Instruction, Names } from '../../../machine/instruction-set';
import { addressHex, dollarHex } from '../notation';
import { sourceNameOf } from '../registers';
import { ADDRESS_MASK, inPageOf, INTERNAL_SIZE } from '../spaces';
import { decode, type InternalOperand, type Operand } from './decoder';
import * as op from './operands';

export const BYTE_DIRECTIVE = 'DB';

const NEVER_FALLS_THROUGH = new Set(['JP', 'JPF', 'JR', 'RET', 'RETF', 'RETI', 'RESET']);

export function disassemble(read: (offset: number) => number, offset: number, names: Names): Instruction {
  const { form, operands, length, cycles, isCanonical } = decode(read, offset);
  const named = (operand: Operand): string | undefined =>
    operand.kind === 'number' ? names.constant?.(offset) : undefined;
  const text = operands.map((operand) => named(operand) ?? operandText(operand, names)).join(',');
  const flow = {
    length,
    cycles,
    successors: !form || NEVER_FALLS_THROUGH.has(form.mnemonic) ? [] : [inPageOf(offset, offset + length)],
    target: operands.find((operand) => operand.kind === 'target')?.address,
  };
  if (form && isCanonical) return { ...flow, mnemonic: form.mnemonic, operands: text };
  const bytes = Array.from({ length }, (_, index) => dollarHex(read((offset + index) & ADDRESS_MASK))).join(',');
  const meaning = form ? ` ; ${form.mnemonic} ${text}`.trimEnd() : '';
  return { ...flow, mnemonic: BYTE_DIRECTIVE, operands: bytes + meaning };
}

export function operandText(operand: Operand, names: Names): string {
  switch (operand.kind) {
    case 'register':
      return operand.name;
    case 'number':
      return dollarHex(operand.value, Math.min(2 * operand.size, 5));
    case 'target':
      return names.code(operand.address) ?? dollarHex(operand.written, operand.digits);
    case 'absolute': {
      const name =
        operand.value >= INTERNAL_SIZE ? (names.code(operand.value) ?? names.data(operand.value)) : undefined;
      return `[${name ?? addressHex(operand.value)}]`;
    }
    case 'internal':
      return internalText(operand, names);
    case 'pointed':
      return externalText(op.REGISTER_NAMES[operand.code], operand.mode, operand.displacement);
    case 'indirect':
      return externalText(internalText(operand.via, names), operand.mode, operand.displacement);
  }
}

function internalText({ mode, isSecond, byte }: InternalOperand, names: Names): string {
  const pointer = isSecond ? 'PY' : 'PX';
  if (mode === op.BASED_POINTER) return `(BP+${pointer})`;
  if (mode === op.DIRECT) return `(${sourceNameOf(byte) ?? names.data(byte) ?? dollarHex(byte)})`;
  return `(${mode === op.BASED ? 'BP' : pointer}+${dollarHex(byte)})`;
}

function externalText(base: string, mode: number, displacement: number): string {
  if (mode === op.INCREMENT) return `[${base}++]`;
  if (mode === op.DECREMENT) return `[--${base}]`;
  return mode === op.PLAIN ? `[${base}]` : `[${base}${mode === op.PLUS ? '+' : '-'}${dollarHex(displacement)}]`;
}
