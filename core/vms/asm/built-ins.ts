// Names that every source can use without defining them.
import type { BuiltIn } from '../../asm/symbols';
import { offsetOf } from '../../machine/location';
import { REGISTER_GROUPS } from '../registers';
import { SFR_START } from '../sfr';

const REGISTERS = REGISTER_GROUPS.flatMap(({ registers }) => registers).flatMap(({ location, ...register }) =>
  location === undefined ? [] : [{ ...register, value: SFR_START + offsetOf(location) }],
);

/** Under the names that Sega's header imports, where it has one. */
export const BIOS_ENTRIES: readonly BuiltIn[] = [
  { name: 'fm_wrt_in', value: 0x100, summary: 'BIOS: write a page of flash' },
  { name: 'fm_vrf_in', value: 0x110, summary: 'BIOS: verify a page of flash' },
  { name: 'fm_prd_in', value: 0x120, summary: 'BIOS: read a page of flash' },
  { name: 'timer_in', value: 0x130, summary: 'BIOS: tick the clock' },
  { name: 'game_end', value: 0x1f0, summary: 'BIOS: leave the game' },
];

export const BUILT_INS: readonly BuiltIn[] = [
  ...REGISTERS.flatMap(({ name, value, summary, fields = [] }) => [
    { name, value, summary },
    ...(name === 'T0CNT' ? [{ name: 'T0CON', value, summary }] : []),
    ...(name === 'PSW' ? fields.filter(({ width }) => !width).map((flag) => ({ ...flag, value: flag.bit })) : []),
  ]),
  { name: 'IRBK0', value: 3, summary: 'Bank of the indirect registers, low bit' },
  { name: 'IRBK1', value: 4, summary: 'Bank of the indirect registers, high bit' },
  { name: 'XRAM', value: 0x180, summary: 'LCD memory, in the bank that XBNK selects' },
  ...BIOS_ENTRIES,
];

/** Timer 1 has its counts and its reload values at the same addresses: one is read, the other written. */
export function registerName(address: number, isWritten: boolean): string | undefined {
  if (address < SFR_START) return undefined;
  const here = REGISTERS.filter(({ value }) => value === address);
  return (here.find(({ access }) => access === (isWritten ? 'write-only' : 'read-only')) ?? here[0])?.name;
}
