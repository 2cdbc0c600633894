import type { Call } from '../../../machine/call';
import { CALL, FAR_CALL, type RealStack } from '../../../machine/call-stack';
import { locate, offsetOf } from '../../../machine/location';
import type { StackShape } from '../../../machine/stack-use';
import type { ExternalMemory } from '../devices/external-memory';
import { ADDRESS_MASK, inPageOf, MEMORY, MEMORY_SIZE } from '../spaces';
import { S } from './operands';

const addressOf = (level: number): number => (MEMORY_SIZE - level) & ADDRESS_MASK;

/** `pointer` is the code of U or S. Both stacks grow downwards, so a level counts from the top of memory. */
export function stackShape(pointer: number, registers: ArrayLike<number>, external: ExternalMemory): StackShape {
  return {
    unit: 'byte',
    entryBits: 8,
    level: () => MEMORY_SIZE - registers[pointer],
    valueAt: (level) => external.peek(addressOf(level)),
    homeOf: (level) => locate(MEMORY, addressOf(level)),
  };
}

/** The system stack. */
export function realStack(registers: ArrayLike<number>, external: ExternalMemory): RealStack {
  /** An interrupt pushes F and IMR on top of its address. */
  const cellsOf = ({ cause, level }: Call): number[] =>
    (cause === CALL ? [0, 1] : cause === FAR_CALL ? [0, 1, 2] : [2, 3, 4]).map((depth) => addressOf(level - depth));
  return {
    ...stackShape(S, registers, external),
    sizeOf: (cause) => (cause === CALL ? 2 : cause === FAR_CALL ? 3 : 5),
    returnAddress(call) {
      const address = cellsOf(call).reduceRight((sum, cell) => (sum << 8) | external.peek(cell), 0);
      return locate(MEMORY, call.cause === CALL ? inPageOf(offsetOf(call.entry), address) : address & ADDRESS_MASK);
    },
    setReturnAddress: (call, location) =>
      cellsOf(call).forEach((cell, at) => external.poke(cell, (offsetOf(location) >> (8 * at)) & 0xff)),
  };
}
