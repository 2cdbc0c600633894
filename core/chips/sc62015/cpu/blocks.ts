// The counted instructions. Each runs I times without interruption, on addresses that are worked out once.
import { INVALID_BCD } from '../cautions';
import { dollarHex } from '../notation';
import { binaryStep, decimalStep, isDecimal, withZero } from './alu';
import type { Cpu } from './cpu';
import { DECREMENT, I } from './operands';
import { CYCLES_PER_COUNT } from './timing';

interface Bytes {
  readonly addressMask: number;
  read(address: number): number;
  write(address: number, value: number): void;
}

/** Spends the time of the repeats, and clears I. A count of 0 means 65,536. */
export function takeCount(cpu: Cpu, opcode: number): number {
  const count = cpu.registers[I] || 0x10000;
  cpu.registers[I] = 0;
  cpu.clock.budget -= count * CYCLES_PER_COUNT[opcode];
  return count;
}

/** Both sides move in one `direction`, 1 or -1. */
function copy(to: Bytes, target: number, from: Bytes, source: number, count: number, direction: number): void {
  for (let done = 0; done < count; done++) {
    const offset = done * direction;
    to.write((target + offset) & to.addressMask, from.read((source + offset) & from.addressMask));
  }
}

/** MVL and MVLD within internal memory. */
export function moveInternal(cpu: Cpu, opcode: number, direction: number): void {
  copy(cpu.internal, cpu.first(), cpu.internal, cpu.second(), takeCount(cpu, opcode), direction);
}

export function moveIn(cpu: Cpu, opcode: number, target: number, source: number): void {
  copy(cpu.internal, target, cpu.external, source, takeCount(cpu, opcode), 1);
}

export function moveOut(cpu: Cpu, opcode: number, target: number, source: number): void {
  copy(cpu.external, target, cpu.internal, source, takeCount(cpu, opcode), 1);
}

/** MVL with `[r3]`; bit 3 of the opcode makes that the destination. With `[--r3]` the internal address falls too. */
export function movePointed(cpu: Cpu, opcode: number): void {
  const count = takeCount(cpu, opcode);
  const inner = cpu.first();
  const direction = (cpu.post & 0xf0) === DECREMENT ? -1 : 1;
  const outer = cpu.pointed(count) + (direction < 0 ? count - 1 : 0);
  if (!(opcode & 0x08)) return copy(cpu.internal, inner, cpu.external, outer, count, direction);
  copy(cpu.external, outer, cpu.internal, inner, count, direction);
  cpu.storedPointed(count);
}

/** EX, EXW, EXP and EXL. */
export function exchange(cpu: Cpu, count: number): void {
  const { internal } = cpu;
  const left = cpu.first();
  const right = cpu.second();
  for (let offset = 0; offset < count; offset++) {
    const held = internal.read((left + offset) & 0xff);
    internal.write((left + offset) & 0xff, internal.read((right + offset) & 0xff));
    internal.write((right + offset) & 0xff, held);
  }
}

/**
 * ADCL and SBCL work upwards in binary, DADL and DSBL downwards in decimal. None takes the incoming carry.
 * In the odd opcodes the second operand is A, which counts for the first byte only.
 */
export function addLong(cpu: Cpu, opcode: number, sign: number, isBcd: boolean): void {
  const { internal, state } = cpu;
  const takesA = (opcode & 1) !== 0;
  const target = cpu.first();
  const source = takesA ? 0 : cpu.second();
  const count = takeCount(cpu, opcode);
  let anyBits = 0;
  let invalid = 0;
  state.carry = 0;
  for (let done = 0; done < count; done++) {
    const offset = isBcd ? -done : done;
    const left = internal.read((target + offset) & 0xff);
    const right = takesA ? (done === 0 ? cpu.a : 0) : internal.read((source + offset) & 0xff);
    if (isBcd) invalid ||= !isDecimal(left) ? left : isDecimal(right) ? 0 : right;
    const result = isBcd ? decimalStep(state, left, right, sign) : binaryStep(state, left, right, sign);
    internal.write((target + offset) & 0xff, result);
    anyBits |= result;
  }
  withZero(state, anyBits);
  if (invalid) cpu.probe.caution(INVALID_BCD, `${dollarHex(invalid)} is not two decimal digits; the result is unknown`);
}

/** DSRL works upwards (`direction` 1) from the most significant byte, and DSLL downwards from the least. */
export function shiftDigits(cpu: Cpu, opcode: number, direction: number): void {
  const start = cpu.first();
  const count = takeCount(cpu, opcode);
  let previous = 0;
  let anyBits = 0;
  for (let done = 0; done < count; done++) {
    const address = (start + done * direction) & 0xff;
    const value = cpu.internal.read(address);
    const result = (direction > 0 ? (previous << 4) | (value >> 4) : (value << 4) | (previous >> 4)) & 0xff;
    cpu.internal.write(address, result);
    previous = value;
    anyBits |= result;
  }
  withZero(cpu.state, anyBits);
}
