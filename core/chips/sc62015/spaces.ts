import type { Space } from '../../machine/description';

/** Indexes into a description's `spaces`. */
export const MEMORY = 0;
export const INTERNAL = 1;
export const LCD = 2;

export const MEMORY_SIZE = 0x100000;
export const ADDRESS_MASK = MEMORY_SIZE - 1;
export const INTERNAL_SIZE = 0x100;
/** On the PC-E500. */
export const ROM_START = 0xc0000;
export const SYSTEM_VARIABLES = 0xbfc00;
export const INTERRUPT_VECTOR = 0xffffa;
export const RESET_VECTOR = 0xffffd;

export const CHIP_SPACES: readonly Space[] = [
  {
    name: 'memory',
    title: 'External memory',
    size: MEMORY_SIZE,
    cellBits: 8,
    codeLabel: 'RAM',
    holdsVariables: true,
    takesNewCode: true,
  },
  { name: 'internal', title: 'Internal memory', size: INTERNAL_SIZE, cellBits: 8, holdsVariables: true },
];

export const LCD_SPACE: Space = { name: 'lcd', title: 'LCD RAM: outer chip, then centre', size: 0x400, cellBits: 8 };

/** The program counter is 16 bits wide, and never carries into the page register. */
export function inPageOf(address: number, offset: number): number {
  return (address & 0xf0000) | (offset & 0xffff);
}
