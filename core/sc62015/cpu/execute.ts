// What each opcode does. The run loop has already fetched any post-byte, and spent the table's cycles.
import { HALTED, POWERED_OFF } from '../devices/peripherals';
import { IMR, IRM } from '../io';
import { SOFTWARE_INTERRUPT } from '../registers';
import { compare, operate, rotate, withCarry, withZero } from './alu';
import { addLong, exchange, moveIn, moveInternal, moveOut, movePointed, shiftDigits, takeCount } from './blocks';
import type { Cpu } from './cpu';
import { BA, IL, REGISTER_BYTES, REGISTER_MASKS, S, U } from './operands';

/** Of ADD and SUB between registers, by the low bits of the opcode. */
const WIDTH_MASKS = Int32Array.of(0xffff, 0xfffff, 0xff);

// prettier-ignore
export function execute(cpu: Cpu, opcode: number): void {
  const { state, internal, external, registers } = cpu;
  // Many opcodes end in a register's code, and many others in the size of their operands less 1.
  const code = opcode & 7;
  const size = (opcode & 3) + 1;
  let address: number;
  let pointer: number;

  switch (opcode) {
    case 0x00: return; // NOP

    // Jumps, calls and returns
    case 0x01: return cpu.returnFromInterrupt();
    case 0x02: return cpu.jump(cpu.immediate(2));
    case 0x03: return cpu.jumpTo(cpu.absolute());
    case 0x04: return cpu.callNear(cpu.immediate(2));
    case 0x05: return cpu.callFar(cpu.absolute());
    case 0x06: return cpu.returnNear();
    case 0x07: return cpu.returnFar();
    case 0x10: return cpu.jumpComputed(internal.load(cpu.first(), 3));
    case 0x11: return cpu.jumpComputed(registers[cpu.post]);
    case 0x12: case 0x13: return cpu.jump(cpu.relative(opcode));
    case 0x14: return cpu.jumpIf(state.zero !== 0, cpu.immediate(2));
    case 0x15: return cpu.jumpIf(state.zero === 0, cpu.immediate(2));
    case 0x16: return cpu.jumpIf(state.carry !== 0, cpu.immediate(2));
    case 0x17: return cpu.jumpIf(state.carry === 0, cpu.immediate(2));
    case 0x18: case 0x19: return cpu.jumpIf(state.zero !== 0, cpu.relative(opcode));
    case 0x1a: case 0x1b: return cpu.jumpIf(state.zero === 0, cpu.relative(opcode));
    case 0x1c: case 0x1d: return cpu.jumpIf(state.carry !== 0, cpu.relative(opcode));
    case 0x1e: case 0x1f: return cpu.jumpIf(state.carry === 0, cpu.relative(opcode));

    // The stacks
    case 0x28: case 0x29: case 0x2a: case 0x2b: case 0x2c: case 0x2d:
      return cpu.push(U, REGISTER_BYTES[code], cpu.get(code));
    case 0x38: case 0x39: case 0x3a: case 0x3b: case 0x3c: case 0x3d:
      return cpu.set(code, cpu.pop(U, REGISTER_BYTES[code]));
    case 0x2e: return cpu.push(U, 1, cpu.flags);
    case 0x3e: cpu.flags = cpu.pop(U, 1); return;
    case 0x4f: return cpu.push(S, 1, cpu.flags);
    case 0x5f: cpu.flags = cpu.pop(S, 1); return;
    case 0x2f: cpu.push(U, 1, internal.read(IMR)); return internal.write(IMR, internal.cells[IMR] & ~IRM);
    case 0x3f: return internal.write(IMR, cpu.pop(U, 1));

    // ADD, SUB, ADC, SBC, XOR, AND and OR
    case 0x40: case 0x48: case 0x50: case 0x58: case 0x68: case 0x70: case 0x78: // A,n
      cpu.a = operate(state, opcode, cpu.a, cpu.fetch()); return;
    case 0x42: case 0x4a: case 0x52: case 0x5a: case 0x6f: case 0x77: case 0x7f: // A,(m)
      cpu.a = operate(state, opcode, cpu.a, internal.read(cpu.first())); return;
    case 0x41: case 0x49: case 0x51: case 0x59: case 0x69: case 0x71: case 0x79: // (m),n
      address = cpu.first();
      return internal.write(address, operate(state, opcode, internal.read(address), cpu.fetch()));
    case 0x43: case 0x4b: case 0x53: case 0x5b: case 0x6b: case 0x73: case 0x7b: // (m),A
      address = cpu.first();
      return internal.write(address, operate(state, opcode, internal.read(address), cpu.a));
    case 0x6e: case 0x76: case 0x7e: // (m),(m)
      address = cpu.first();
      return internal.write(address, operate(state, opcode, internal.read(address), internal.read(cpu.second())));
    case 0x6a: case 0x72: case 0x7a: // [addr],n
      address = cpu.absolute();
      return external.write(address, operate(state, opcode, external.read(address), cpu.fetch()));
    case 0x44: case 0x45: case 0x46: return addRegisters(cpu, WIDTH_MASKS[opcode & 3], 1);
    case 0x4c: case 0x4d: case 0x4e: return addRegisters(cpu, WIDTH_MASKS[opcode & 3], -1);

    // PMDF, INC and DEC
    case 0x47: address = cpu.first(); return internal.write(address, (internal.read(address) + cpu.fetch()) & 0xff);
    case 0x57: address = cpu.first(); return internal.write(address, (internal.read(address) + cpu.a) & 0xff);
    case 0x6c: return stepRegister(cpu, 1);
    case 0x7c: return stepRegister(cpu, -1);
    case 0x6d: address = cpu.first(); return internal.write(address, withZero(state, (internal.read(address) + 1) & 0xff));
    case 0x7d: address = cpu.first(); return internal.write(address, withZero(state, (internal.read(address) - 1) & 0xff));

    // CMP, CMPW, CMPP and TEST
    case 0x60: return compare(state, cpu.a, cpu.fetch());
    case 0x61: return compare(state, internal.read(cpu.first()), cpu.fetch());
    case 0x62: return compare(state, external.read(cpu.absolute()), cpu.fetch());
    case 0x63: return compare(state, internal.read(cpu.first()), cpu.a);
    case 0xb7: return compare(state, internal.read(cpu.first()), internal.read(cpu.second()));
    case 0xc6: return compare(state, internal.load(cpu.first(), 2), internal.load(cpu.second(), 2));
    case 0xc7: return compare(state, internal.load(cpu.first(), 3), internal.load(cpu.second(), 3));
    case 0xd6: return compare(state, internal.load(cpu.first(), 2), registers[cpu.post]);
    case 0xd7: return compare(state, internal.load(cpu.first(), 3), registers[cpu.post]);
    case 0x64: withZero(state, cpu.a & cpu.fetch()); return;
    case 0x65: withZero(state, internal.read(cpu.first()) & cpu.fetch()); return;
    case 0x66: withZero(state, external.read(cpu.absolute()) & cpu.fetch()); return;
    case 0x67: withZero(state, internal.read(cpu.first()) & cpu.a); return;

    // ROR, ROL, SHR, SHL, SWAP and the carry
    case 0xe4: case 0xe6: case 0xf4: case 0xf6: cpu.a = rotate(state, opcode, cpu.a); return;
    case 0xe5: case 0xe7: case 0xf5: case 0xf7:
      address = cpu.first();
      return internal.write(address, rotate(state, opcode, internal.read(address)));
    case 0xee: cpu.a = withZero(state, ((cpu.a << 4) | (cpu.a >> 4)) & 0xff); return;
    case 0x97: state.carry = 1; return;
    case 0x9f: state.carry = 0; return;

    // MV with A. It is the commonest instruction, so it is spared the general cases below.
    case 0x08: cpu.a = cpu.fetch(); return;
    case 0x80: cpu.a = internal.read(cpu.first()); return;
    case 0x90: cpu.a = external.read(cpu.pointed(1)); return;
    case 0xa0: return internal.write(cpu.first(), cpu.a);
    case 0xb0: return external.write(cpu.pointed(1), cpu.a);

    // MV to a register
    case 0x09: case 0x0a: case 0x0b: case 0x0c: case 0x0d: case 0x0e: case 0x0f:
      return cpu.load(code, cpu.immediate(REGISTER_BYTES[code]));
    case 0x81: case 0x82: case 0x83: case 0x84: case 0x85: case 0x86: case 0x87:
      return cpu.load(code, internal.load(cpu.first(), REGISTER_BYTES[code]));
    case 0x88: case 0x89: case 0x8a: case 0x8b: case 0x8c: case 0x8d: case 0x8e: case 0x8f:
      return cpu.load(code, external.load(cpu.absolute(), REGISTER_BYTES[code]));
    case 0x91: case 0x92: case 0x93: case 0x94: case 0x95: case 0x96:
      return cpu.set(code, external.load(cpu.pointed(REGISTER_BYTES[code]), REGISTER_BYTES[code]));
    case 0x98: case 0x99: case 0x9a: case 0x9b: case 0x9c: case 0x9d: case 0x9e:
      return cpu.set(code, external.load(cpu.indirect(cpu.first()), REGISTER_BYTES[code]));

    // MV from a register
    case 0xa1: case 0xa2: case 0xa3: case 0xa4: case 0xa5: case 0xa6: case 0xa7:
      return internal.store(cpu.first(), REGISTER_BYTES[code], cpu.get(code));
    case 0xa8: case 0xa9: case 0xaa: case 0xab: case 0xac: case 0xad: case 0xae: case 0xaf:
      return external.store(cpu.absolute(), REGISTER_BYTES[code], cpu.get(code));
    case 0xb1: case 0xb2: case 0xb3: case 0xb4: case 0xb5: case 0xb6:
      return external.store(cpu.pointed(REGISTER_BYTES[code]), REGISTER_BYTES[code], cpu.get(code));
    case 0xb8: case 0xb9: case 0xba: case 0xbb: case 0xbc: case 0xbd: case 0xbe:
      return external.store(cpu.indirect(cpu.first()), REGISTER_BYTES[code], cpu.get(code));

    // MV and EX between registers
    case 0x74: cpu.a = registers[BA] >> 8; return;
    case 0x75: registers[BA] = cpu.a * 0x101; return;
    case 0xdd: registers[BA] = (cpu.a << 8) | (registers[BA] >> 8); return;
    case 0xed: return exchangeRegisters(cpu, wide(cpu, cpu.post >> 4), wide(cpu, cpu.post & 7));
    case 0xfd: return cpu.load(wide(cpu, cpu.post >> 4), registers[wide(cpu, cpu.post & 7)]);

    // MV, MVW and MVP in memory
    case 0xcc: return internal.write(cpu.first(), cpu.fetch());
    case 0xcd: return internal.store(cpu.first(), 2, cpu.immediate(2));
    case 0xdc: return internal.store(cpu.first(), 3, cpu.immediate(3));
    case 0xc8: case 0xc9: case 0xca: return internal.store(cpu.first(), size, internal.load(cpu.second(), size));
    case 0xd0: case 0xd1: case 0xd2: return internal.store(cpu.first(), size, external.load(cpu.absolute(), size));
    case 0xd8: case 0xd9: case 0xda: return external.store(cpu.absolute(), size, internal.load(cpu.first(), size));
    case 0xe0: case 0xe1: case 0xe2: return internal.store(cpu.first(), size, external.load(cpu.pointed(size), size));
    case 0xe8: case 0xe9: case 0xea:
      address = cpu.first();
      return external.store(cpu.pointed(size), size, internal.load(address, size));
    case 0xf0: case 0xf1: case 0xf2:
      return internal.store(cpu.first(), size, external.load(cpu.indirect(cpu.second()), size));
    case 0xf8: case 0xf9: case 0xfa:
      pointer = cpu.first();
      address = cpu.second();
      return external.store(cpu.indirect(pointer), size, internal.load(address, size));
    case 0xc0: case 0xc1: case 0xc2: return exchange(cpu, size);

    // Counted instructions
    case 0xcb: return moveInternal(cpu, opcode, 1);
    case 0xcf: return moveInternal(cpu, opcode, -1);
    case 0xd3: return moveIn(cpu, opcode, cpu.first(), cpu.absolute());
    case 0xdb: return moveOut(cpu, opcode, cpu.absolute(), cpu.first());
    case 0xf3: return moveIn(cpu, opcode, cpu.first(), cpu.indirect(cpu.second()));
    case 0xfb:
      pointer = cpu.first();
      address = cpu.second();
      return moveOut(cpu, opcode, cpu.indirect(pointer), address);
    case 0x56: case 0x5e: case 0xe3: case 0xeb: return movePointed(cpu, opcode);
    case 0xc3: return exchange(cpu, takeCount(cpu, opcode));
    case 0x54: case 0x55: return addLong(cpu, opcode, 1, false);
    case 0x5c: case 0x5d: return addLong(cpu, opcode, -1, false);
    case 0xc4: case 0xc5: return addLong(cpu, opcode, 1, true);
    case 0xd4: case 0xd5: return addLong(cpu, opcode, -1, true);
    case 0xec: return shiftDigits(cpu, opcode, -1);
    case 0xfc: return shiftDigits(cpu, opcode, 1);
    case 0xef: takeCount(cpu, opcode); return; // WAIT

    // System control
    case 0xce: return cpu.peripherals.timers.clear();
    case 0xde: return cpu.peripherals.sleep(HALTED);
    case 0xdf: return cpu.peripherals.sleep(POWERED_OFF);
    // IR saves its own address, not the next: the handler must step over it.
    case 0xfe: return cpu.interrupt(SOFTWARE_INTERRUPT, cpu.start);
    case 0xff: return cpu.resetInstruction();
    default: return cpu.undefinedOpcode(opcode);
  }
}

/** The opcode sets the width. Should the destination be wider, as with XASM's `ADDB X,A`, its other bits are kept. */
function addRegisters(cpu: Cpu, mask: number, sign: number): void {
  const target = cpu.post >> 4;
  const before = cpu.get(target);
  const result = withCarry(cpu.state, (before & mask) + sign * (cpu.get(cpu.post & 7) & mask), mask);
  cpu.load(target, (before & ~mask) | result);
}

function stepRegister(cpu: Cpu, step: number): void {
  const code = cpu.post;
  cpu.load(code, withZero(cpu.state, (cpu.get(code) + step) & REGISTER_MASKS[code]));
}

function exchangeRegisters(cpu: Cpu, left: number, right: number): void {
  const held = cpu.registers[left];
  cpu.load(left, cpu.registers[right]);
  cpu.load(right, held);
}

/** MV and EX between registers are not defined for A and IL. */
function wide(cpu: Cpu, code: number): number {
  if (code > IL) return code;
  cpu.caution('MV and EX between registers are not defined for A and IL; BA or I is used here instead');
  return code + BA;
}
