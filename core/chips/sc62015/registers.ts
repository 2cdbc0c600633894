// What the debugger shows of the registers.
import type { BitField, InterruptSource, Register, RegisterGroup } from '../../machine/description';
import { locate, offsetOf } from '../../machine/location';
import * as io from './io';
import { INTERNAL } from './spaces';

/** In the order of their bits; then the IR instruction, which has none. */
export const INTERRUPTS: readonly InterruptSource[] = [
  { name: 'mti', title: 'Fast timer' },
  { name: 'sti', title: 'Slow timer' },
  { name: 'keyi', title: 'Key' },
  { name: 'onki', title: 'ON key' },
  { name: 'txri', title: 'UART transmitter ready' },
  { name: 'rxri', title: 'UART receiver ready' },
  { name: 'exi', title: 'External interrupt' },
  { name: 'ir', title: 'IR instruction' },
];
export const SOFTWARE_INTERRUPT = 7;

const flag = (name: string, bit: number, summary: string, meanings?: string[]): BitField => ({
  name,
  bit,
  summary,
  ...(meanings && { meanings }),
});

const field = (name: string, bit: number, width: number, summary: string, meanings?: string[]): BitField => ({
  ...flag(name, bit, summary, meanings),
  width,
});

const mapped = (name: string, address: number, summary: string, more: Partial<Register> = {}): Register => ({
  name,
  summary,
  bits: 8,
  location: locate(INTERNAL, address),
  ...more,
});

const sourceFlags = (suffix: string, meaning: string): BitField[] =>
  INTERRUPTS.slice(0, SOFTWARE_INTERRUPT)
    .map(({ name, title }, bit) => flag(name.slice(0, -1).toUpperCase() + suffix, bit, `${title}: ${meaning}`))
    .reverse();

const READ_ONLY = { access: 'read-only' } as const;

export const REGISTER_GROUPS: readonly RegisterGroup[] = [
  {
    title: 'CPU',
    registers: [
      { name: 'PC', bits: 20, summary: 'Program address: the page register PS, then the 16-bit counter' },
      { name: 'A', bits: 8, summary: 'Accumulator' },
      { name: 'B', bits: 8, summary: 'Auxiliary register, the high byte of BA' },
      { name: 'BA', bits: 16, summary: 'B and A as one' },
      { name: 'IL', bits: 8, summary: 'Low byte of I; an instruction that writes it clears the high byte' },
      { name: 'I', bits: 16, summary: 'Counter for block instructions and WAIT' },
      { name: 'X', bits: 20, summary: 'Pointer' },
      { name: 'Y', bits: 20, summary: 'Pointer' },
      { name: 'U', bits: 20, summary: 'User stack pointer' },
      { name: 'S', bits: 20, summary: 'System stack pointer' },
      { name: 'F', bits: 2, summary: 'Flags', fields: [flag('Z', 1, 'Zero'), flag('C', 0, 'Carry, or borrow')] },
      mapped('BP', io.BP, 'Base pointer, added to every internal address that has no PRE byte'),
      mapped('PX', io.PX, 'Internal pointer for a first operand'),
      mapped('PY', io.PY, 'Internal pointer for a second operand'),
    ],
  },
  {
    title: 'Interrupts',
    registers: [
      mapped('IMR', io.IMR, 'Interrupt mask', {
        fields: [flag('IRM', 7, 'Any interrupt: enabled'), ...sourceFlags('M', 'enabled')],
      }),
      mapped('ISR', io.ISR, 'Interrupt status; only software clears a bit', { fields: sourceFlags('I', 'requested') }),
    ],
  },
  {
    title: 'System',
    registers: [
      mapped('SCR', io.SCR, 'System control', {
        fields: [
          flag('ISE', 7, 'The IRQ pin ends HALT and OFF'),
          field('BZ', 4, 3, 'Buzzer pin CO', [
            'low',
            'high',
            '2 kHz',
            '4 kHz',
            'low, CI on',
            'high, CI on',
            'CI',
            'CI',
          ]),
          flag('VDDC', 3, 'Display power pin; 1 also stops the sub-clock'),
          flag('STS', 2, 'Slow timer period', ['0.5 s', '2 s']),
          flag('MTS', 1, 'Fast timer period', ['4 ms', '16 ms']),
          flag('DISC', 0, 'Level of the DIS pin'),
        ],
      }),
      mapped('LCC', io.LCC, 'LCD contrast control', {
        fields: [
          field('CONTRAST', 3, 5, 'LCD contrast, 0 to 31'),
          flag('KSD', 2, 'Hold every key strobe low'),
          flag('STCL', 1, 'TCL restarts the slow timer'),
          flag('MTCL', 0, 'TCL restarts the fast timer'),
        ],
      }),
      mapped('SSR', io.SSR, 'System status', {
        ...READ_ONLY,
        fields: [
          flag('ONK', 3, 'The ON key is down'),
          flag('RSF', 2, 'There has been a HALT or OFF since reset'),
          flag('CI', 1, 'Level of the tape input'),
          flag('TEST', 0, 'Level of the TEST pin'),
        ],
      }),
      mapped('AMC', io.AMC, 'Address modify control', {
        fields: [
          flag('AME', 7, 'Join the end of the RAM on CE1 to the start of the RAM on CE0'),
          field('AM', 0, 6, 'Size of the RAM on CE0, in units of 2 KB, less 1'),
        ],
      }),
    ],
  },
  {
    title: 'Ports',
    registers: [
      mapped('KOL', io.KOL, 'Key strobes KO7 to KO0'),
      mapped('KOH', io.KOH, 'Key strobes KO15 to KO8'),
      mapped('KI', io.KI, 'Key inputs; 1 is pressed', READ_ONLY),
      mapped('EOL', io.EOL, 'E port outputs 7 to 0'),
      mapped('EOH', io.EOH, 'E port outputs 15 to 8'),
      mapped('EIL', io.EIL, 'E port inputs 7 to 0', READ_ONLY),
      mapped('EIH', io.EIH, 'E port inputs 15 to 8', READ_ONLY),
    ],
  },
  {
    title: 'UART',
    registers: [
      mapped('UCR', io.UCR, 'UART control', {
        fields: [
          flag('BOE', 7, 'Send a break'),
          field('BR', 4, 3, 'Baud rate', ['off', '300', '600', '1200', '2400', '4800', '9600', '19200']),
          field('PA', 2, 2, 'Parity', ['even', 'odd', 'none', 'none']),
          flag('DL', 1, 'Character length', ['8 bits', '7 bits']),
          flag('ST', 0, 'Stop bits', ['one', 'two']),
        ],
      }),
      mapped('USR', io.USR, 'UART status', {
        ...READ_ONLY,
        fields: [
          flag('RXR', 5, 'RXD holds a new character'),
          flag('TXE', 4, 'The transmitter is idle'),
          flag('TXR', 3, 'TXD can take a character'),
          flag('FE', 2, 'Framing error'),
          flag('OE', 1, 'Overrun error'),
          flag('PE', 0, 'Parity error'),
        ],
      }),
      mapped('RXD', io.RXD, 'UART receive buffer; reading it clears RXR', READ_ONLY),
      mapped('TXD', io.TXD, 'UART transmit buffer', { access: 'write-only' }),
    ],
  },
];

/** The registers in internal memory, by address. */
export const MAPPED_REGISTERS: ReadonlyMap<number, Register> = new Map(
  REGISTER_GROUPS.flatMap(({ registers }) => registers).flatMap((register) =>
    register.location === undefined ? [] : [[offsetOf(register.location), register] as const],
  ),
);

/** What source can call an internal address. The pointers have no name, since `(BP)` is an addressing mode. */
export function sourceNameOf(address: number): string | undefined {
  return address > io.PY ? MAPPED_REGISTERS.get(address)?.name : undefined;
}
