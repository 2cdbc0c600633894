import { TRANSITION, type RealStack } from '../../../machine/call-stack';
import { SP, STACK_LIMIT, STACK_START } from '../sfr';
import { locationOf } from './memory-map';

/** It grows upwards in RAM bank 0, so a level is an address (3.9). */
export function realStack(cells: Uint8Array): RealStack {
  return {
    unit: 'byte',
    entryBits: 8,
    bottom: STACK_START - 1,
    capacity: STACK_LIMIT + 1 - STACK_START,
    level: () => cells[SP],
    sizeOf: (cause) => (cause === TRANSITION ? 0 : 2),
    valueAt: (level) => cells[level & 0xff],
    homeOf: (level) => locationOf(level & 0xff),
    returnAddress: ({ site, level }) => (site & ~0xffff) | (cells[level] << 8) | cells[(level - 1) & 0xff],
    setReturnAddress({ level }, location) {
      cells[level] = location >> 8;
      cells[(level - 1) & 0xff] = location;
    },
  };
}
