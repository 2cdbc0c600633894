import type { Space } from '../../machine/description';

// Indexes into SPACES.
export const ROM = 0;
export const FLASH = 1;
export const RAM0 = 2;
export const RAM1 = 3;
export const SFR = 4;
export const XRAM = 5;
export const WRAM = 6;

export const SPACES: readonly Space[] = [
  { name: 'rom', title: 'BIOS ROM', size: 0x10000, cellBits: 8, codeLabel: 'ROM' },
  { name: 'flash', title: 'Flash, both banks', size: 0x20000, cellBits: 8, codeLabel: 'flash' },
  { name: 'ram0', title: 'RAM bank 0: system and stack', size: 0x100, cellBits: 8 },
  { name: 'ram1', title: 'RAM bank 1: the game', size: 0x100, cellBits: 8, holdsVariables: true },
  { name: 'sfr', title: 'Special function registers', size: 0x80, cellBits: 8, base: 0x100 },
  { name: 'xram', title: 'LCD memory: three banks of 80h', size: 0x180, cellBits: 8 },
  { name: 'wram', title: 'Work RAM', size: 0x200, cellBits: 8, holdsVariables: true },
];
