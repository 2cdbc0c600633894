import { CALL, FAR_CALL, type RealStack } from '../../../machine/call-stack';
import { locate } from '../../../machine/location';
import type { ExternalMemory } from '../devices/external-memory';
import { ADDRESS_MASK, MEMORY, MEMORY_SIZE } from '../spaces';
import { S } from './operands';

/** The system stack. It grows downwards, so a level counts from the top of memory. */
export function realStack(registers: ArrayLike<number>, external: ExternalMemory): RealStack {
  const addressOf = (level: number): number => (MEMORY_SIZE - level) & ADDRESS_MASK;
  return {
    unit: 'byte',
    entryBits: 8,
    level: () => MEMORY_SIZE - registers[S],
    sizeOf: (cause) => (cause === CALL ? 2 : cause === FAR_CALL ? 3 : 5),
    valueAt: (level) => external.peek(addressOf(level)),
    homeOf: (level) => locate(MEMORY, addressOf(level)),
  };
}
