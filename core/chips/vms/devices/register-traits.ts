// How each address from 100h to 17Fh behaves, beyond holding a byte (manual Table 3-4).
import { offsetOf } from '../../../machine/location';
import { REGISTER_GROUPS } from '../registers';
import * as sfr from '../sfr';

const ABSENT_BITS: Partial<Record<number, number>> = {
  [sfr.PCON]: 0xfc,
  [sfr.IE]: 0x7c,
  [sfr.EXT]: 0xf0,
  [sfr.OCR]: 0x4c,
  [sfr.XBNK]: 0xfc,
  [sfr.SCON0]: 0x20,
  [sfr.SCON1]: 0xa0,
  [sfr.P3INT]: 0xf8,
  [sfr.P7]: 0xf0,
  [sfr.ISL]: 0xc0,
  [sfr.VSEL]: 0xec,
  [sfr.VRMAD2]: 0xfe,
};

/** The bits that do not exist, by address. A program reads them as 1. An unused address has no others. */
export const ABSENT = new Uint8Array(sfr.XRAM_START).fill(0xff);
/** The names of the write-only registers, by address. */
export const WRITE_ONLY = new Array<string | undefined>(sfr.XRAM_START).fill(undefined);

for (const { name, location, access } of REGISTER_GROUPS.flatMap((group) => group.registers)) {
  if (location === undefined) continue;
  const address = sfr.SFR_START + offsetOf(location);
  ABSENT[address] = ABSENT_BITS[address] ?? 0;
  if (access === 'write-only') WRITE_ONLY[address] = name;
}
// Nobody knows what bit 7 of 147h is for, but it holds a value.
ABSENT[0x147] = 0x7f;

/** The bits that a write stores. PSW's parity bit is worked out when it is read. */
export const STORED_BITS = ABSENT.map((absent, address) => ~(address === sfr.PSW ? 1 : absent));

function addressSet(...addresses: number[]): Uint8Array {
  const flags = new Uint8Array(sfr.XRAM_START);
  for (const address of addresses) flags[address] = 1;
  return flags;
}

const TIMERS = [
  sfr.T0CNT,
  sfr.T0PRR,
  sfr.T0LR,
  sfr.T0HR,
  sfr.T1CNT,
  sfr.T1L,
  sfr.T1LC,
  sfr.T1H,
  sfr.T1HC,
  sfr.BTCR,
  sfr.ISL,
];
const SERIAL = [sfr.SCON0, sfr.SCON1, sfr.SBUF0, sfr.SBUF1, sfr.P1];
const MAPLE = [sfr.MPLESW, sfr.MPLESTA, sfr.MPLERST];
const PORTS = [sfr.P1DDR, sfr.P1FCR, sfr.VSEL, sfr.P3, sfr.P3DDR, sfr.P3INT, sfr.I01CR, sfr.I23CR];

/** Registers whose content moves with time. */
export const LIVE = addressSet(
  sfr.T0CNT,
  sfr.T0L,
  sfr.T0H,
  sfr.T1CNT,
  sfr.T1L,
  sfr.T1H,
  sfr.BTCR,
  sfr.I23CR,
  ...SERIAL,
);
/** Registers whose writing changes what a device will do. */
export const TIMED = addressSet(sfr.OCR, sfr.PCON, sfr.SBR, ...MAPLE, ...TIMERS, ...SERIAL, ...PORTS);
/** No interrupt is accepted straight after a write to these. EXT is among them so that none can split a CHANGE. */
export const HOLDS_OFF = addressSet(sfr.IE, sfr.IP, sfr.PCON, sfr.EXT);
/** Registers that programs read in a loop, and whose next change can be foreseen. */
export const POLLED = addressSet(sfr.P3, sfr.P7, sfr.T0CNT, sfr.T0L, sfr.T0H, sfr.T1CNT, sfr.BTCR);
