import { hex } from '../../../machine/format';
import { NO_NAMES, type Instruction, type InstructionSet, type Names } from '../../../machine/instruction-set';
import { registerName } from '../asm/built-ins';
import { DATA_FLOW } from './data-flow';
import { dataAddress, FORM_OF_OPCODE, FORMS, type Operand } from './table';

const ENDS_FLOW = new Set(['JMP', 'JMPF', 'BR', 'BRF', 'RET', 'RETI']);
const EXT_BIT_0_WRITES = new Set([0xb8, 0xd8, 0xf8]);
const EXT = 0x0d;
const JMPF = 0x21;
const MOV_TO_RAM = 0x22;
/** R0 and R1 of each of the four banks of indirect registers. R2 and R3 point above RAM. */
const RAM_POINTERS = [0, 1, 4, 5, 8, 9, 12, 13];
const STORES = new Set(['MOV', 'ST', 'POP']);
/** How many instructions are searched for the use of a pointer. */
const POINTER_REACH = 200;

export const INSTRUCTION_SET: InstructionSet = {
  forms: FORMS.map(({ mnemonic, operands, effect, flags, length, cycles }) => ({
    mnemonic,
    operands,
    effect,
    flags,
    bytes: String(length),
    cycles: String(cycles),
  })),
  byteDirective: '.byte',
  calls: /^call/,
  returns: /^ret/,
  dataFlow: DATA_FLOW,
  hex: dollarHex,
  disassemble,
  loadsPointer,
};

/** Whether this is the JMPF of a CHANGE, whose target lies in the other program space. */
export function changesSpace(read: (offset: number) => number, offset: number): boolean {
  return offset >= 2 && read(offset) === JMPF && read(offset - 1) === EXT && EXT_BIT_0_WRITES.has(read(offset - 2));
}

/** The cell may as well be a counter, so this follows the code, into calls too, until it is used or overwritten. */
function loadsPointer(read: (offset: number) => number, offset: number): boolean {
  const cell = read(offset + 1);
  if (read(offset) !== MOV_TO_RAM || !RAM_POINTERS.includes(cell)) return false;
  const ahead = new Set(disassemble(read, offset, NO_NAMES).successors);
  for (const at of ahead) {
    const opcode = read(at);
    const { mnemonic, operands } = FORM_OF_OPCODE[opcode];
    if (operands.includes('@Rj') && (opcode & 3) === (cell & 3)) return true;
    const namesCell = dataAddress(opcode, read(at + 1)) === cell;
    if ((namesCell && (STORES.has(mnemonic) || mnemonic === 'DBNZ')) || ahead.size > POINTER_REACH) continue;
    const { successors, target } = disassemble(read, at, NO_NAMES);
    for (const next of target === undefined ? successors : [...successors, target]) ahead.add(next);
  }
  return false;
}

function dollarHex(value: number, digits: number): string {
  return `$${hex(value, digits)}`;
}

function disassemble(read: (offset: number) => number, offset: number, names: Names): Instruction {
  // The PC has 16 bits, so code in the second flash bank stays there.
  const inBank = (address: number): number => (offset & ~0xffff) | (address & 0xffff);
  const byte = (index: number): number => read(inBank(offset + index));
  const opcode = byte(0);
  const { mnemonic, operands, length, cycles } = FORM_OF_OPCODE[opcode];
  const next = inBank(offset + length);
  let target: number | undefined;

  const place = (address: number): string => {
    target = inBank(address);
    return names.code(target) ?? dollarHex(address & 0xffff, 4);
  };
  const text = (operand: Operand): string => {
    switch (operand) {
      case '#i8':
        return `#${names.constant?.(offset) ?? dollarHex(byte(operands.includes('d9') ? 2 : 1), 2)}`;
      case 'd9': {
        const address = dataAddress(opcode, byte(1)) ?? 0;
        const isWritten = STORES.has(mnemonic);
        return registerName(address, isWritten) ?? names.data(address) ?? dollarHex(address, 2);
      }
      case '@Rj':
        return `@R${opcode & 3}`;
      case 'b3':
        return String(opcode & 7);
      case 'r8':
        return place(next + ((byte(length - 1) << 24) >> 24));
      case 'r16':
        return place(next - 1 + (byte(1) | (byte(2) << 8)));
      case 'a12':
        return place((next & 0xf000) | ((opcode & 0x10) << 7) | ((opcode & 7) << 8) | byte(1));
      case 'a16': {
        const address = (byte(1) << 8) | byte(2);
        return changesSpace(read, offset) ? dollarHex(address, 4) : place(address);
      }
    }
  };
  const written = operands.map(text).join(',');
  const successors = ENDS_FLOW.has(mnemonic) ? [] : [next];
  return { length, mnemonic: mnemonic.toLowerCase(), operands: written, cycles, successors, target };
}
