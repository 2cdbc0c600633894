import type { Space } from '../../machine/description';

// Indexes into SPACES.
export const ROM = 0;
export const RAM = 1;
export const MELODY = 2;
export const VOICE = 3;

export const SPACES: readonly Space[] = [
  { name: 'rom', title: 'program ROM', size: 0xc00, cellBits: 8, codeLabel: 'ROM' },
  { name: 'ram', title: 'RAM', size: 0x100, cellBits: 4, holdsVariables: true },
  { name: 'melody', title: 'melody ROM', size: 0x100, cellBits: 6 },
  { name: 'voice', title: 'voice ROM', size: 0x10000, cellBits: 5 },
];

export const ROM_SIZE = SPACES[ROM].size;
export const PAGE_SIZE = 0x40;

// Fixed places in the program ROM (datasheet, figure 7).
export const RESET_ENTRY = 0x000;
export const TRS_PAGE = 0x040;
export const INTA_ENTRY = 0x080;
export const DIVIDER_ENTRY = 0x084;
export const WAKE_ENTRY = 0x0c0;
export const TABLE_PAGE = 0x100;

/** The three mask ROMs, a cell to a byte. */
export type Roms = Readonly<Record<'rom' | 'melody' | 'voice', Uint8Array>>;

export function pageOf(address: number): number {
  return address >> 6;
}

export function stepOf(address: number): number {
  return address & 0x3f;
}

/** Only the step counts up: after step 3F comes step 00 of the same page. */
export function stepOn(address: number, steps: number): number {
  return (address & ~0x3f) | ((address + steps) & 0x3f);
}

/** Where the hardware can start code in a ROM. Reset aside, an entry that holds only NOPs is taken to be unused. */
export function entriesOf(rom: Uint8Array): { name: string; address: number }[] {
  return [
    { name: 'reset', address: RESET_ENTRY },
    { name: 'on_wake', address: WAKE_ENTRY },
    { name: 'on_inta', address: INTA_ENTRY },
    { name: 'on_divider', address: DIVIDER_ENTRY },
  ].filter(({ address }) => address === RESET_ENTRY || rom.subarray(address, address + 4).some((byte) => byte !== 0));
}
