import { DEBUGGER_RULES } from '../../machine/cautions';
import type { CautionRule } from '../../machine/description';

const RULES = [
  ['write-only-register', 'Changing part of a write-only register', 'manual 4.1.1, 4.3.3, 4.6.3'],
  ['write-only-read', 'Using the value read from a write-only register', 'manual 4.1.1, 4.6.3'],
  ['torn-read', 'A 16-bit timer read that a carry has torn', 'manual 4.2, 4.3'],
  ['port-order', 'P1DDR set before P1FCR', 'manual 4.5'],
  ['flash-clock', 'A flash call on the wrong clock', 'manual 12.2'],
  ['flash-interrupts', 'A flash call with interrupts enabled', 'manual 12.2'],
  ['flash-ram-bank', 'A flash call with RAM bank 0 selected', 'manual 12.2'],
  ['flash-stad', 'A flash call while STAD is not 0', 'manual 4.6.3'],
  ['flash-unaligned', 'A flash call with an address inside a page', 'manual 12.2'],
  ['flash-range', 'A flash write outside the game’s blocks', 'manual 12.2'],
  ['flash-battery-check', 'A flash write with the battery check on', 'manual 13'],
  ['flash-wear', 'A flash page written so often that it wears out within a year', 'manual 4.10'],
  ['stf-from-flash', 'STF in a game', 'manual 3.5'],
  ['xram-on-quartz', 'XRAM access on the quartz clock', 'manual 4.6.2'],
  ['xram-write-lost', 'A write to XRAM while it is shut off', 'manual 4.6.3'],
  ['lcd-timing', 'Changing CNR or TDR', 'manual 4.6.3'],
  ['forbidden-stad', 'A display start address that does not exist', 'manual 4.6.3'],
  ['stack-overflow', 'A stack past its 108 bytes', 'manual 3.9'],
  ['stack-underflow', 'A stack under its start', 'manual 3.9'],
  ['system-ram', 'A write to the system’s RAM', 'manual 7'],
  ['base-timer-bits', 'Leaving the base timer’s fixed bits changed', 'manual 4.4.3'],
  ['lost-tick', 'Interrupts held off so long that the clock loses a tick', 'manual 4.4'],
  ['missing-handler', 'An interrupt whose vector is blank', 'manual 5.1'],
  ['missing-reti', 'A handler that ends with RET', 'manual 5.1'],
  ['flag-left-set', 'A handler that returns with its flag still set', 'manual 5.1'],
  ['exit-from-handler', 'Leaving the game from an interrupt handler', 'manual 10.2'],
  ['endless-halt', 'A HALT that nothing can end', 'manual 5.3.3'],
  ['mode-ignored', 'MODE held and ignored', 'manual 10'],
  ['docking-ignored', 'Docked, and the game goes on', 'manual 4.1.3'],
  ['uninitialised-read', 'Reading work RAM that nothing has written', 'manual 4.9'],
  ['stopped-oscillator', 'Running on an oscillator that is stopped', 'manual 5.2.3'],
] as const;

export type Rule = (typeof RULES)[number][0];

export const CAUTIONS: readonly CautionRule[] = [
  ...RULES.map(([rule, title, reference]) => ({ rule, title, reference })),
  ...DEBUGGER_RULES,
];
