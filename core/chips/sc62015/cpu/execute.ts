// The run loop, and what each opcode does.
import { locate } from '../../../machine/location';
import { HALTED, POWERED_OFF } from '../devices/peripherals';
import { IMR, IRM } from '../io';
import { SOFTWARE_INTERRUPT } from '../registers';
import { MEMORY } from '../spaces';
import { compare, operate, rotate, withCarry, withZero } from './alu';
import { addLong, exchange, moveIn, moveInternal, moveOut, movePointed, shiftDigits, takeCount } from './blocks';
import type { Cpu } from './cpu';
import { BA, IL, REGISTER_BYTES, REGISTER_MASKS, S, U } from './operands';

/** Of ADD and SUB between registers, by the low bits of the opcode. */
const WIDTH_MASKS = Int32Array.of(0xffff, 0xfffff, 0xff);

/**
 * Executes at least one instruction, and goes on to the end of the burst or to a trap. It never looks for interrupts:
 * whatever could raise one ends the burst. The switch is in the loop, since a call for each instruction costs a fifth.
 */
// prettier-ignore
export function execute(cpu: Cpu): void {
  const { state, internal, external, registers, clock } = cpu;
  const traps = cpu.probe.traps[MEMORY];
  do {
    const opcode = cpu.beginInstruction();
    // Many opcodes end in a register's code, and many others in the size of their operands less 1.
    const code = opcode & 7;
    const size = (opcode & 3) + 1;
    let address: number;
    let pointer: number;

    switch (opcode) {
      case 0x00: break; // NOP

      // Jumps, calls and returns
      case 0x01: cpu.returnFromInterrupt(); break;
      case 0x02: cpu.jump(cpu.immediate(2)); break;
      case 0x03: cpu.jumpTo(cpu.absolute()); break;
      case 0x04: cpu.callNear(cpu.immediate(2)); break;
      case 0x05: cpu.callFar(cpu.absolute()); break;
      case 0x06: cpu.returnNear(); break;
      case 0x07: cpu.returnFar(); break;
      case 0x10: cpu.jumpComputed(internal.load(cpu.first(), 3)); break;
      case 0x11: cpu.jumpComputed(registers[cpu.post]); break;
      case 0x12: case 0x13: cpu.jump(cpu.relative(opcode)); break;
      case 0x14: cpu.jumpIf(state.zero !== 0, cpu.immediate(2)); break;
      case 0x15: cpu.jumpIf(state.zero === 0, cpu.immediate(2)); break;
      case 0x16: cpu.jumpIf(state.carry !== 0, cpu.immediate(2)); break;
      case 0x17: cpu.jumpIf(state.carry === 0, cpu.immediate(2)); break;
      case 0x18: case 0x19: cpu.jumpIf(state.zero !== 0, cpu.relative(opcode)); break;
      case 0x1a: case 0x1b: cpu.jumpIf(state.zero === 0, cpu.relative(opcode)); break;
      case 0x1c: case 0x1d: cpu.jumpIf(state.carry !== 0, cpu.relative(opcode)); break;
      case 0x1e: case 0x1f: cpu.jumpIf(state.carry === 0, cpu.relative(opcode)); break;

      // The stacks
      case 0x28: case 0x29: case 0x2a: case 0x2b: case 0x2c: case 0x2d:
        cpu.pushData(U, REGISTER_BYTES[code], cpu.get(code)); break;
      case 0x38: case 0x39: case 0x3a: case 0x3b: case 0x3c: case 0x3d:
        cpu.set(code, cpu.pop(U, REGISTER_BYTES[code])); break;
      case 0x2e: cpu.pushData(U, 1, cpu.flags); break;
      case 0x3e: cpu.flags = cpu.pop(U, 1); break;
      case 0x4f: cpu.pushData(S, 1, cpu.flags); break;
      case 0x5f: cpu.flags = cpu.pop(S, 1); break;
      case 0x2f: cpu.pushData(U, 1, internal.read(IMR)); internal.write(IMR, internal.cells[IMR] & ~IRM); break;
      case 0x3f: internal.write(IMR, cpu.pop(U, 1)); break;

      // ADD, SUB, ADC, SBC, XOR, AND and OR
      case 0x40: case 0x48: case 0x50: case 0x58: case 0x68: case 0x70: case 0x78: // A,n
        cpu.a = operate(state, opcode, cpu.a, cpu.fetch()); break;
      case 0x42: case 0x4a: case 0x52: case 0x5a: case 0x6f: case 0x77: case 0x7f: // A,(m)
        cpu.a = operate(state, opcode, cpu.a, internal.read(cpu.first())); break;
      case 0x41: case 0x49: case 0x51: case 0x59: case 0x69: case 0x71: case 0x79: // (m),n
        address = cpu.first();
        internal.write(address, operate(state, opcode, internal.read(address), cpu.fetch())); break;
      case 0x43: case 0x4b: case 0x53: case 0x5b: case 0x6b: case 0x73: case 0x7b: // (m),A
        address = cpu.first();
        internal.write(address, operate(state, opcode, internal.read(address), cpu.a)); break;
      case 0x6e: case 0x76: case 0x7e: // (m),(m)
        address = cpu.first();
        internal.write(address, operate(state, opcode, internal.read(address), internal.read(cpu.second()))); break;
      case 0x6a: case 0x72: case 0x7a: // [addr],n
        address = cpu.absolute();
        external.write(address, operate(state, opcode, external.read(address), cpu.fetch())); break;
      case 0x44: case 0x45: case 0x46: addRegisters(cpu, WIDTH_MASKS[opcode & 3], 1); break;
      case 0x4c: case 0x4d: case 0x4e: addRegisters(cpu, WIDTH_MASKS[opcode & 3], -1); break;

      // PMDF, INC and DEC
      case 0x47: address = cpu.first(); internal.write(address, (internal.read(address) + cpu.fetch()) & 0xff); break;
      case 0x57: address = cpu.first(); internal.write(address, (internal.read(address) + cpu.a) & 0xff); break;
      case 0x6c: stepRegister(cpu, 1); break;
      case 0x7c: stepRegister(cpu, -1); break;
      case 0x6d: address = cpu.first(); internal.write(address, withZero(state, (internal.read(address) + 1) & 0xff)); break;
      case 0x7d: address = cpu.first(); internal.write(address, withZero(state, (internal.read(address) - 1) & 0xff)); break;

      // CMP, CMPW, CMPP and TEST
      case 0x60: compare(state, cpu.a, cpu.fetch()); break;
      case 0x61: compare(state, internal.read(cpu.first()), cpu.fetch()); break;
      case 0x62: compare(state, external.read(cpu.absolute()), cpu.fetch()); break;
      case 0x63: compare(state, internal.read(cpu.first()), cpu.a); break;
      case 0xb7: compare(state, internal.read(cpu.first()), internal.read(cpu.second())); break;
      case 0xc6: compare(state, internal.load(cpu.first(), 2), internal.load(cpu.second(), 2)); break;
      case 0xc7: compare(state, internal.load(cpu.first(), 3), internal.load(cpu.second(), 3)); break;
      case 0xd6: compare(state, internal.load(cpu.first(), 2), registers[cpu.post]); break;
      case 0xd7: compare(state, internal.load(cpu.first(), 3), registers[cpu.post]); break;
      case 0x64: withZero(state, cpu.a & cpu.fetch()); break;
      case 0x65: withZero(state, internal.read(cpu.first()) & cpu.fetch()); break;
      case 0x66: withZero(state, external.read(cpu.absolute()) & cpu.fetch()); break;
      case 0x67: withZero(state, internal.read(cpu.first()) & cpu.a); break;

      // ROR, ROL, SHR, SHL, SWAP and the carry
      case 0xe4: case 0xe6: case 0xf4: case 0xf6: cpu.a = rotate(state, opcode, cpu.a); break;
      case 0xe5: case 0xe7: case 0xf5: case 0xf7:
        address = cpu.first();
        internal.write(address, rotate(state, opcode, internal.read(address))); break;
      case 0xee: cpu.a = withZero(state, ((cpu.a << 4) | (cpu.a >> 4)) & 0xff); break;
      case 0x97: state.carry = 1; break;
      case 0x9f: state.carry = 0; break;

      // MV with A. It is the commonest instruction, so it is spared the general cases below.
      case 0x08: cpu.a = cpu.fetch(); break;
      case 0x80: cpu.a = internal.read(cpu.first()); break;
      case 0x90: cpu.a = external.read(cpu.pointed(1)); break;
      case 0xa0: internal.write(cpu.first(), cpu.a); break;
      case 0xb0: cpu.storePointed(1, cpu.a); break;

      // MV to a register
      case 0x09: case 0x0a: case 0x0b: case 0x0c: case 0x0d: case 0x0e: case 0x0f:
        cpu.load(code, cpu.immediate(REGISTER_BYTES[code])); break;
      case 0x81: case 0x82: case 0x83: case 0x84: case 0x85: case 0x86: case 0x87:
        cpu.load(code, internal.load(cpu.first(), REGISTER_BYTES[code])); break;
      case 0x88: case 0x89: case 0x8a: case 0x8b: case 0x8c: case 0x8d: case 0x8e: case 0x8f:
        cpu.load(code, external.load(cpu.absolute(), REGISTER_BYTES[code])); break;
      case 0x91: case 0x92: case 0x93: case 0x94: case 0x95: case 0x96:
        cpu.load(code, external.load(cpu.pointed(REGISTER_BYTES[code]), REGISTER_BYTES[code])); break;
      case 0x98: case 0x99: case 0x9a: case 0x9b: case 0x9c: case 0x9d: case 0x9e:
        cpu.load(code, external.load(cpu.indirect(cpu.first()), REGISTER_BYTES[code])); break;

      // MV from a register
      case 0xa1: case 0xa2: case 0xa3: case 0xa4: case 0xa5: case 0xa6: case 0xa7:
        internal.store(cpu.first(), REGISTER_BYTES[code], cpu.get(code)); break;
      case 0xa8: case 0xa9: case 0xaa: case 0xab: case 0xac: case 0xad: case 0xae: case 0xaf:
        external.store(cpu.absolute(), REGISTER_BYTES[code], cpu.get(code)); break;
      case 0xb1: case 0xb2: case 0xb3: case 0xb4: case 0xb5: case 0xb6:
        cpu.storePointed(REGISTER_BYTES[code], cpu.get(code)); break;
      case 0xb8: case 0xb9: case 0xba: case 0xbb: case 0xbc: case 0xbd: case 0xbe:
        external.store(cpu.indirect(cpu.first()), REGISTER_BYTES[code], cpu.get(code)); break;

      // MV and EX between registers
      case 0x74: cpu.a = registers[BA] >> 8; break;
      case 0x75: registers[BA] = cpu.a * 0x101; break;
      case 0xdd: registers[BA] = (cpu.a << 8) | (registers[BA] >> 8); break;
      case 0xed: exchangeRegisters(cpu, wide(cpu, cpu.post >> 4), wide(cpu, cpu.post & 7)); break;
      case 0xfd: cpu.load(wide(cpu, cpu.post >> 4), registers[wide(cpu, cpu.post & 7)]); break;

      // MV, MVW and MVP in memory
      case 0xcc: internal.write(cpu.first(), cpu.fetch()); break;
      case 0xcd: internal.store(cpu.first(), 2, cpu.immediate(2)); break;
      case 0xdc: internal.store(cpu.first(), 3, cpu.immediate(3)); break;
      case 0xc8: case 0xc9: case 0xca: internal.store(cpu.first(), size, internal.load(cpu.second(), size)); break;
      case 0xd0: case 0xd1: case 0xd2: internal.store(cpu.first(), size, external.load(cpu.absolute(), size)); break;
      case 0xd8: case 0xd9: case 0xda: external.store(cpu.absolute(), size, internal.load(cpu.first(), size)); break;
      case 0xe0: case 0xe1: case 0xe2: internal.store(cpu.first(), size, external.load(cpu.pointed(size), size)); break;
      case 0xe8: case 0xe9: case 0xea:
        address = cpu.first();
        cpu.storePointed(size, internal.load(address, size)); break;
      case 0xf0: case 0xf1: case 0xf2:
        internal.store(cpu.first(), size, external.load(cpu.indirect(cpu.second()), size)); break;
      case 0xf8: case 0xf9: case 0xfa:
        pointer = cpu.first();
        address = cpu.second();
        external.store(cpu.indirect(pointer), size, internal.load(address, size)); break;
      case 0xc0: case 0xc1: case 0xc2: exchange(cpu, size); break;

      // Counted instructions
      case 0xcb: moveInternal(cpu, opcode, 1); break;
      case 0xcf: moveInternal(cpu, opcode, -1); break;
      case 0xd3: moveIn(cpu, opcode, cpu.first(), cpu.absolute()); break;
      case 0xdb: moveOut(cpu, opcode, cpu.absolute(), cpu.first()); break;
      case 0xf3: moveIn(cpu, opcode, cpu.first(), cpu.indirect(cpu.second())); break;
      case 0xfb:
        pointer = cpu.first();
        address = cpu.second();
        moveOut(cpu, opcode, cpu.indirect(pointer), address); break;
      case 0x56: case 0x5e: case 0xe3: case 0xeb: movePointed(cpu, opcode); break;
      case 0xc3: exchange(cpu, takeCount(cpu, opcode)); break;
      case 0x54: case 0x55: addLong(cpu, opcode, 1, false); break;
      case 0x5c: case 0x5d: addLong(cpu, opcode, -1, false); break;
      case 0xc4: case 0xc5: addLong(cpu, opcode, 1, true); break;
      case 0xd4: case 0xd5: addLong(cpu, opcode, -1, true); break;
      case 0xec: shiftDigits(cpu, opcode, -1); break;
      case 0xfc: shiftDigits(cpu, opcode, 1); break;
      case 0xef: takeCount(cpu, opcode); break; // WAIT

      // System control
      case 0xce: cpu.peripherals.timers.clear(); break;
      case 0xde: cpu.peripherals.sleep(HALTED); break;
      case 0xdf: cpu.peripherals.sleep(POWERED_OFF); break;
      // IR saves its own address, not the next: the handler must step over it.
      case 0xfe: cpu.interrupt(SOFTWARE_INTERRUPT, cpu.start); break;
      case 0xff: cpu.resetInstruction(); break;
      default: cpu.undefinedOpcode(opcode);
    }
  } while (clock.budget > 0 && (traps[state.pc] === 0 || cpu.probe.passes(locate(MEMORY, state.pc))));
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
