import { Decoded, Operation } from './core';
import { Access } from './memory-map';
import { FORM_OF_OPCODE, type Form } from './table';

const ALIASES: Partial<Record<string, string>> = { BR: 'JMP', BRF: 'JMP', CALLF: 'CALL', CALLR: 'CALL' };
const STORES_ONLY = ['ST', 'MOV', 'POP'];
const READS_AND_WRITES = ['XCH', 'BPC', 'DBNZ', 'INC', 'DEC', 'SET1', 'CLR1', 'NOT1'];

/** The part of the word that the opcode's form decides. */
function template({ mnemonic, operands }: Form): number {
  const indirect = operands.includes('@Rj');
  const comparesMemory = indirect && (mnemonic === 'BE' || mnemonic === 'BNE');
  const name = comparesMemory ? `${mnemonic}_INDIRECT` : (ALIASES[mnemonic] ?? mnemonic);
  const hasOperand = indirect || operands.includes('d9');
  return (
    (Operation[name as keyof typeof Operation] << Decoded.OperationShift) |
    (STORES_ONLY.includes(mnemonic) || READS_AND_WRITES.includes(mnemonic) ? Access.Write : 0) |
    (hasOperand && !STORES_ONLY.includes(mnemonic) ? Decoded.Reads : 0) |
    (indirect ? Access.Indirect : 0) |
    (hasOperand ? 0 : Access.Immediate)
  );
}

const TEMPLATES = FORM_OF_OPCODE.map(template);

/** `bytes` is the instruction's 64 KB program space. */
export function decode(bytes: Uint8Array, pc: number): { word: number; cycles: number; next: number; target: number } {
  const opcode = bytes[pc];
  const { mnemonic, operands, length, cycles } = FORM_OF_OPCODE[opcode];
  const first = bytes[(pc + 1) & 0xffff];
  const second = bytes[(pc + 2) & 0xffff];
  const next = (pc + length) & 0xffff;
  let address: number | undefined;
  let constant = 0;
  let target = 0;
  for (const operand of operands) {
    switch (operand) {
      case 'd9':
        address = ((operands.includes('b3') ? (opcode >> 4) & 1 : opcode & 1) << 8) | first;
        break;
      case '@Rj':
        address = opcode & 3;
        break;
      case '#i8':
        constant = operands.includes('d9') ? second : first;
        break;
      case 'b3':
        constant = 1 << (opcode & 7);
        break;
      case 'r8':
        target = next + (((length === 3 ? second : first) << 24) >> 24);
        break;
      case 'r16':
        target = next - 1 + ((second << 8) | first);
        break;
      case 'a12':
        target = (next & 0xf000) | ((opcode & 0x10) << 7) | ((opcode & 7) << 8) | first;
        break;
      case 'a16':
        target = (first << 8) | second;
        break;
    }
  }
  target &= 0xffff;
  let word = TEMPLATES[opcode] | (address ?? constant) | (constant << Decoded.ConstantShift);
  if (cycles === 1 && next === pc + 2) word |= Decoded.Short;
  if (mnemonic === 'DBNZ' && operands[0] === 'd9' && target === pc) {
    word += (Operation.DELAY - Operation.DBNZ) << Decoded.OperationShift;
  }
  return { word, cycles, next, target };
}
