// Names that every source can use without defining them.
import type { BuiltIn } from '../../../asm/symbols';
import { offsetOf } from '../../../machine/location';
import { REGISTER_GROUPS } from '../registers';
import { SFR_START } from '../sfr';
import { SERVICES } from './entries';

const REGISTERS = REGISTER_GROUPS.flatMap(({ registers }) => registers).flatMap(({ location, ...register }) =>
  location === undefined ? [] : [{ ...register, value: SFR_START + offsetOf(location) }],
);

export const BUILT_INS: readonly BuiltIn[] = [
  ...REGISTERS.flatMap(({ name, value, summary, fields = [] }) => [
    { name, value, summary },
    ...(name === 'T0CNT' ? [{ name: 'T0CON', value, summary }] : []),
    ...(name === 'PSW'
      ? fields.filter(({ width }) => !width).map((flag) => ({ ...flag, value: flag.bit, role: 'bit' as const }))
      : []),
  ]),
  { name: 'IRBK0', value: 3, role: 'bit', summary: 'Bank of the indirect registers, low bit' },
  { name: 'IRBK1', value: 4, role: 'bit', summary: 'Bank of the indirect registers, high bit' },
  { name: 'XRAM', value: 0x180, summary: 'LCD memory, in the bank that XBNK selects' },
  ...SERVICES.map(({ name, entry, summary }) => ({ name, value: entry, summary })),
];

/** Timer 1 has its counts and its reload values at the same addresses: one is read, the other written. */
export function registerName(address: number, isWritten: boolean): string | undefined {
  if (address < SFR_START) return undefined;
  const here = REGISTERS.filter(({ value }) => value === address);
  return (here.find(({ access }) => access === (isWritten ? 'write-only' : 'read-only')) ?? here[0])?.name;
}
