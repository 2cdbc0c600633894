import type { Space } from '../../machine/description';

// Indexes into SPACES.
export const ROM = 0;
export const RAM = 1;
export const SPEECH = 2;

export const ROM_SIZE = 0x2000;
export const SPEECH_SIZE = 160 * 1024;

/** LDAX and LDAXI read the upper half of ROM. */
export const TABLES = 0x1000;

// The map of data memory.
export const LCD_START = 0x20;
const LCD_END = 0x40;
export const STACK_START = 0xc0;
export const STACK_LEVELS = 13;
/** RAM ends here, and TA, TB, DP and SP follow. */
export const RAM_SIZE = 0xf4;

export const SPACES: readonly Space[] = [
  { name: 'rom', title: 'Program ROM', size: ROM_SIZE, cellBits: 8, codeLabel: 'ROM' },
  { name: 'ram', title: 'RAM, then TA, TB, DP and SP from F4h', size: 0x100, cellBits: 4, holdsVariables: true },
  { name: 'speech', title: 'Speech ROM', size: SPEECH_SIZE, cellBits: 8 },
];

export function isLcdAddress(address: number): boolean {
  return address >= LCD_START && address < LCD_END;
}
