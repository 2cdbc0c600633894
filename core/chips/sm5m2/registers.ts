import type { BitField, Register, RegisterGroup } from '../../machine/description';

/** The value of BL that selects each port and mode register. */
export const PORT = { P0: 0, P1: 1, P2: 2, P3: 3, INTA: 4, RC: 0xc, RD: 0xd, RE: 0xe, RF: 0xf } as const;

const flag = (bit: number, name: string, summary: string, ...meanings: string[]): BitField =>
  meanings.length > 0 ? { name, summary, bit, meanings } : { name, summary, bit };

const pins = (port: string, count: number): BitField[] =>
  Array.from({ length: count }, (_, bit) => flag(bit, `${port}${bit}`, `Pin ${bit}`, 'low', 'high')).reverse();

const CPU = [
  {
    name: 'PC',
    summary: 'Program counter: 64 x page + step',
    bits: 12,
    fields: [
      { name: 'PU', summary: 'Page; only TL, CALL, TRS and returns change it', bit: 6, width: 6 },
      { name: 'PL', summary: 'Step within the page', bit: 0, width: 6 },
    ],
  },
  { name: 'A', summary: 'Accumulator', bits: 4 },
  { name: 'X', summary: 'Auxiliary accumulator; the high half of X:A', bits: 4 },
  { name: 'BM', summary: 'High half of the RAM address', bits: 4 },
  { name: 'BL', summary: 'Low half of the RAM address; also selects a port', bits: 4 },
  { name: 'B', summary: 'RAM address, BM:BL', bits: 8 },
  { name: 'M', summary: 'The nibble of RAM at B', bits: 4 },
  { name: 'SB', summary: 'Saved RAM address, which EX swaps with B', bits: 8 },
  { name: 'C', summary: 'Carry; only ADC, SC and RC change it', bits: 1 },
  { name: 'skip', summary: 'A test has said to skip the next instruction', bits: 1 },
] as const satisfies Register[];

const STACK = [
  { name: 'SP', summary: 'Stack levels in use, from 0 to 4', bits: 3 },
  { name: 'SR1', summary: 'Where the next return goes', bits: 12 },
  { name: 'SR2', summary: 'Where the second return goes', bits: 12 },
  { name: 'SR3', summary: 'Where the third return goes', bits: 12 },
  { name: 'SR4', summary: 'Where the fourth return goes', bits: 12 },
] as const satisfies Register[];

const INTERRUPTS = [
  { name: 'IME', summary: 'Interrupt master enable', bits: 1 },
  { name: 'IFA', summary: 'INTA has risen; only TA clears it', bits: 1 },
  { name: 'IFD', summary: 'The divider has overflowed; only TD clears it', bits: 1 },
  {
    name: 'RE',
    summary: 'Which flags may interrupt and end standby',
    bits: 4,
    fields: [
      flag(2, 'RE2', 'Divider interrupt', 'masked', 'enabled'),
      flag(0, 'RE0', 'INTA interrupt', 'masked', 'enabled'),
    ],
  },
] as const satisfies Register[];

const PORTS = [
  { name: 'P0', summary: 'Output port', bits: 4, access: 'write-only', fields: pins('P0', 4) },
  { name: 'P1', summary: 'I/O port; any high pin ends standby', bits: 4, fields: pins('P1', 4) },
  { name: 'P2', summary: 'I/O port', bits: 3, fields: pins('P2', 3) },
  { name: 'INTA', summary: 'The level of the interrupt pin', bits: 1, access: 'read-only' },
] as const satisfies Register[];

const CLOCK = [
  {
    name: 'RF',
    summary: 'CPU speed and LCD control',
    bits: 4,
    fields: [
      flag(2, 'RF2', 'System clock', 'oscillator / 2', 'oscillator / 4'),
      flag(1, 'RF1', 'LCD bias', 'off', 'on'),
      flag(0, 'RF0', 'LCD', 'blank', 'on'),
    ],
  },
  {
    name: 'DIV',
    summary: 'The divider, which counts crystal clocks',
    bits: 15,
    fields: [{ name: 'DTA', summary: 'What DTA reads: sixteenths of a second', bit: 11, width: 4 }],
  },
] as const satisfies Register[];

const SOUND = [
  {
    name: 'RD',
    summary: 'Melody, divider and voice control',
    bits: 4,
    fields: [
      flag(3, 'RD3', 'Voice rate', '7 kHz', '5 kHz'),
      flag(2, 'RD2', 'Divider, and with it the LCD and melody', 'running', 'stopped'),
      flag(1, 'RD1', 'The melody has met a stop code; TPB 1 clears it'),
      flag(0, 'RD0', 'Melody', 'off', 'playing'),
    ],
  },
  { name: 'MP', summary: 'Melody pointer: the step that is playing, set by PRE', bits: 8, access: 'write-only' },
  { name: 'P3', summary: 'Voice flag port', bits: 4, fields: [flag(3, 'P33', 'Voice', 'silent', 'speaking')] },
  { name: 'RC', summary: 'Voice start address / 256, written from X:A', bits: 8, access: 'write-only' },
  { name: 'VP', summary: 'Voice pointer: the sample that is playing', bits: 16 },
] as const satisfies Register[];

const GROUPS = [
  { title: 'CPU', registers: CPU },
  { title: 'Stack', registers: STACK },
  { title: 'Interrupts', registers: INTERRUPTS },
  { title: 'Ports', registers: PORTS },
  { title: 'Clock and LCD', registers: CLOCK },
  { title: 'Melody and voice', registers: SOUND },
] as const;

export const REGISTER_GROUPS: readonly RegisterGroup[] = GROUPS;
export type RegisterName = (typeof GROUPS)[number]['registers'][number]['name'];
