import type { BitField, Register, RegisterGroup } from '../../machine/description';
import { locate } from '../../machine/location';
import * as sfr from './sfr';
import { SFR } from './spaces';

function register(name: string, address: number, summary: string, ...fields: BitField[]): Register {
  const location = locate(SFR, address - sfr.SFR_START);
  return { name, summary, bits: 8, location, ...(fields.length > 0 && { fields }) };
}

const readOnly = (plain: Register): Register => ({ ...plain, access: 'read-only' });
const writeOnly = (plain: Register): Register => ({ ...plain, access: 'write-only' });

/** `bit` is the lowest; four meanings make a field of two bits. */
function field(name: string, bit: number, summary: string, ...meanings: string[]): BitField {
  return { name, summary, bit, ...(meanings.length > 2 && { width: 2 }), ...(meanings.length > 0 && { meanings }) };
}

/** Every interrupt source has a flag, with its enable bit just below. */
function request(flag: string, enable: string, bit: number, event: string): BitField[] {
  return [
    field(flag, bit, `${event}; stays set until cleared`),
    field(enable, bit - 1, `Interrupt while ${flag} is set`),
  ];
}

/** From bit 7 down. */
function eachBit(names: string, summary: (name: string) => string, ...meanings: string[]): BitField[] {
  return names.split(' ').map((name, index) => field(name, 7 - index, summary(name), ...meanings));
}

function serialControl(channel: number): BitField[] {
  return [
    field(`SCON${channel}6`, 6, 'Overrun: a clock came while the end flag was set'),
    field(`SCON${channel}4`, 4, 'Transfer without stopping'),
    field(`SCON${channel}3`, 3, 'Transfer 8 bits; clears itself'),
    field(`SCON${channel}2`, 2, 'Bit order', 'LSB first', 'MSB first'),
    ...request(`SCON${channel}1`, `SCON${channel}0`, 1, '8 bits have been transferred'),
  ];
}

const PORT1_PINS = 'P17 P16 P15 P14 P13 P12 P11 P10';
const PORT1_USES = ['SO0', 'SI0', 'SCK0', 'SO1', 'SI1', 'SCK1', 'test', 'buzzer'];
const port1Use = (pin: string): string => `Pin ${pin.slice(0, 3)}: ${PORT1_USES[Number(pin[2])]}`;
const port1Bits = (suffix: string, ...meanings: string[]): BitField[] =>
  eachBit(PORT1_PINS.replace(/\w+/g, `$&${suffix}`), port1Use, ...meanings);

const PRIORITY_OWNERS = ['INT2 and T0L', 'INT3 and base timer', 'T0H', 'timer 1', 'SIO0', 'SIO1', 'Maple', 'port 3'];
const LEVEL_OR_EDGE = ['falling edge', 'low level', 'rising edge', 'high level'];
const EDGES = ['none', 'falling', 'rising', 'both'];
const RUNNING = ['stopped', 'running'];

const CPU: Register[] = [
  { name: 'PC', summary: 'Program counter', bits: 16 },
  register('ACC', sfr.ACC, 'Accumulator'),
  register('B', sfr.B, 'B register: multiplier, divisor and remainder'),
  register('C', sfr.C, 'C register: low byte for MUL and DIV'),
  register(
    'PSW',
    sfr.PSW,
    'Program status word',
    field('CY', 7, 'Carry or borrow'),
    field('AC', 6, 'Carry or borrow at bit 3'),
    field('IRBK', 3, 'Where @R0 to @R3 are in RAM', '00h-03h', '04h-07h', '08h-0Bh', '0Ch-0Fh'),
    field('OV', 2, 'Overflow'),
    field('RAMBK0', 1, 'RAM bank', 'bank 0', 'bank 1'),
    field('P', 0, 'ACC has an odd number of 1 bits; read-only'),
  ),
  register('SP', sfr.SP, 'Stack pointer: the last byte pushed, in RAM bank 0'),
  register('TRL', sfr.TRL, 'Table address for LDC, LDF and STF, low byte'),
  register('TRH', sfr.TRH, 'Table address for LDC, LDF and STF, high byte'),
];

const SYSTEM: Register[] = [
  register(
    'PCON',
    sfr.PCON,
    'Power control',
    field('HOLD', 1, 'Stop the CPU and all timers until an external interrupt'),
    field('HALT', 0, 'Stop the CPU until an interrupt is accepted'),
  ),
  register(
    'OCR',
    sfr.OCR,
    'Oscillation control',
    field('OCR7', 7, 'Oscillator periods in a cycle', '12', '6'),
    field('CLOCK', 4, 'System clock', 'RC', '6 MHz', 'quartz', '6 MHz'),
    field('OCR1', 1, 'RC oscillator', 'running', 'stopped'),
    field('OCR0', 0, '6 MHz oscillator', 'running', 'stopped'),
  ),
  register(
    'EXT',
    sfr.EXT,
    'Program space that the next JMPF switches to',
    field('EXT3', 3, 'The space while EXT0 is 0', 'flash bank 1', 'ROM'),
    field('LDCEXT', 1, 'Keep CHANGE from leaving the game'),
    field('EXT0', 0, 'Select flash bank 0; CHANGE inverts it'),
  ),
  register(
    'FPR',
    sfr.FPR,
    'Flash control',
    field('UNLOCK', 1, 'STF sends the unlock sequence'),
    field('BANK', 0, 'Flash bank for LDF and STF'),
  ),
];

const INTERRUPTS: Register[] = [
  register(
    'IE',
    sfr.IE,
    'Master interrupt enable',
    field('IE7', 7, 'Accept interrupts of high and low priority'),
    field('LEVELS', 0, 'Priority of INT0 and INT1', 'both highest', 'both low', 'INT0 highest, INT1 low', 'both low'),
  ),
  register(
    'IP',
    sfr.IP,
    'Interrupt priorities',
    ...eachBit('IP7 IP6 IP5 IP4 IP3 IP2 IP1 IP0', (bit) => `Of ${PRIORITY_OWNERS[Number(bit[2])]}`, 'low', 'high'),
  ),
  register(
    'I01CR',
    sfr.I01CR,
    'External interrupts 0 (docking) and 1 (low battery)',
    field('INT1MODE', 6, 'What INT1 detects on P71', ...LEVEL_OR_EDGE),
    ...request('I01CR5', 'I01CR4', 5, 'INT1 detected'),
    field('INT0MODE', 2, 'What INT0 detects on P70', ...LEVEL_OR_EDGE),
    ...request('I01CR1', 'I01CR0', 1, 'INT0 detected'),
  ),
  register(
    'I23CR',
    sfr.I23CR,
    'External interrupts 2 and 3 (the connector’s ID pins)',
    field('INT3EDGE', 6, 'Edges that INT3 detects on P73', ...EDGES),
    ...request('I23CR5', 'I23CR4', 5, 'INT3 detected'),
    field('INT2EDGE', 2, 'Edges that INT2 detects on P72', ...EDGES),
    ...request('I23CR1', 'I23CR0', 1, 'INT2 detected'),
  ),
  register(
    'ISL',
    sfr.ISL,
    'Input signal select',
    field('BASECLOCK', 4, 'Base timer clock', 'quartz', 'cycle clock', 'quartz', 'timer 0 prescaler'),
    field('FILTER', 1, 'Noise filter on P73', '1 cycle', '64 cycles', '1 cycle', '16 cycles'),
    field('ISL0', 0, 'Pin that timer 0 counts', 'P72', 'P73'),
  ),
];

const TIMER0: Register[] = [
  register(
    'T0CNT',
    sfr.T0CNT,
    'Timer 0 control',
    field('T0HRUN', 7, 'T0H', ...RUNNING),
    field('T0LRUN', 6, 'T0L', ...RUNNING),
    field('T0LONG', 5, 'Length', 'two of 8 bits', '16 bits'),
    field('T0LEXT', 4, 'What T0L counts', 'prescaler', 'pin edges'),
    ...request('T0HOVF', 'T0HIE', 3, 'T0H overflowed'),
    ...request('T0LOVF', 'T0LIE', 1, 'T0L overflowed'),
  ),
  register('T0PRR', sfr.T0PRR, 'Timer 0 prescaler: a tick every 256 − T0PRR cycles'),
  readOnly(register('T0L', sfr.T0L, 'Timer 0 count, low')),
  register('T0LR', sfr.T0LR, 'Timer 0 reload value, low'),
  readOnly(register('T0H', sfr.T0H, 'Timer 0 count, high')),
  register('T0HR', sfr.T0HR, 'Timer 0 reload value, high'),
];

const TIMER1: Register[] = [
  register(
    'T1CNT',
    sfr.T1CNT,
    'Timer 1 control',
    field('T1HRUN', 7, 'T1H', ...RUNNING),
    field('T1LRUN', 6, 'T1L', ...RUNNING),
    field('T1LONG', 5, 'Length', 'two of 8 bits', '16 bits'),
    field('ELDT1C', 4, 'Take new T1LC and T1HC values at the next overflow'),
    ...request('T1HOVF', 'T1HIE', 3, 'T1H overflowed'),
    ...request('T1LOVF', 'T1LIE', 1, 'T1L overflowed'),
  ),
  readOnly(register('T1L', sfr.T1L, 'Timer 1 count, low')),
  writeOnly(register('T1LR', sfr.T1L, 'Timer 1 reload value, low: a pulse lasts 256 − T1LR cycles')),
  register('T1LC', sfr.T1LC, 'Timer 1 compare value, low: a pulse is low for T1LC − T1LR cycles'),
  readOnly(register('T1H', sfr.T1H, 'Timer 1 count, high')),
  writeOnly(register('T1HR', sfr.T1H, 'Timer 1 reload value, high')),
  register('T1HC', sfr.T1HC, 'Timer 1 compare value, high: how many pulses are stretched in mode 3'),
];

const BASE_TIMER: Register[] = [
  register(
    'BTCR',
    sfr.BTCR,
    'Base timer control',
    field('BTCR7', 7, 'Period of interrupt 0; keep at 0', '0.5 s', '1.95 ms'),
    field('BTCR6', 6, 'Base timer; keep at 1', ...RUNNING),
    field('PERIOD', 4, 'Period of interrupt 1', '0.98 ms', '3.9 ms', '15.6 ms', '62.5 ms'),
    ...request('BTCR3', 'BTCR2', 3, 'The period of interrupt 1 ended'),
    ...request('BTCR1', 'BTCR0', 1, 'The clock ticked'),
  ),
];

const LCD: Register[] = [
  writeOnly(
    register(
      'MCR',
      sfr.MCR,
      'LCD mode control',
      field('MCR4', 4, 'Frame rate', '82.7 Hz', '165.5 Hz'),
      field('MCR3', 3, 'Refresh', ...RUNNING),
      field('MCR0', 0, 'Graphics mode; keep at 1'),
    ),
  ),
  register('STAD', sfr.STAD, 'Where in XRAM the picture starts, in pairs of bytes'),
  writeOnly(register('CNR', sfr.CNR, 'LCD bytes in a line, less 1; for the BIOS only')),
  writeOnly(register('TDR', sfr.TDR, 'LCD lines in a frame, less 1; for the BIOS only')),
  register(
    'XBNK',
    sfr.XBNK,
    'XRAM bank',
    field('BANK', 0, 'At 180h-1FFh', 'upper half', 'lower half', 'icons', 'none'),
  ),
  writeOnly(
    register(
      'VCCR',
      sfr.VCCR,
      'LCD power',
      field('VCCR7', 7, 'Display', 'off', 'on'),
      field('VCCR6', 6, 'Shut the CPU out of XRAM'),
    ),
  ),
];

const PORTS: Register[] = [
  register('P1', sfr.P1, 'Port 1: serial link and buzzer', ...port1Bits('')),
  writeOnly(register('P1DDR', sfr.P1DDR, 'Port 1 directions', ...port1Bits('DDR', 'input', 'output'))),
  writeOnly(register('P1FCR', sfr.P1FCR, 'Port 1 functions', ...port1Bits('FCR', 'latch', 'latch or device'))),
  register(
    'P3',
    sfr.P3,
    'Port 3: buttons, 0 while pressed',
    ...eachBit('SLEEP MODE B A RIGHT LEFT DOWN UP', (name) => `The ${name} button`, 'pressed', 'released'),
  ),
  writeOnly(register('P3DDR', sfr.P3DDR, 'Port 3 directions; keep at 0')),
  register(
    'P3INT',
    sfr.P3INT,
    'Button interrupt control',
    field('P32INT', 2, 'Set P31INT for as long as a button is down'),
    ...request('P31INT', 'P30INT', 1, 'A button was down'),
  ),
  readOnly(
    register(
      'P7',
      sfr.P7,
      'Port 7: connector and battery',
      field('P73', 3, 'ID1: 1 while linked to another unit'),
      field('P72', 2, 'ID0'),
      field('P71', 1, 'Battery', 'low', 'good'),
      field('P70', 0, '5 V from a controller', 'absent', 'docked'),
    ),
  ),
];

const SERIAL: Register[] = [
  register(
    'SCON0',
    sfr.SCON0,
    'Serial channel 0 control',
    field('SCON07', 7, 'Clock level at rest', 'high', 'low'),
    ...serialControl(0),
  ),
  register('SBUF0', sfr.SBUF0, 'Serial channel 0 shift register'),
  register('SBR', sfr.SBR, 'Serial rate: a bit takes (256 − SBR) × 2 cycles'),
  register('SCON1', sfr.SCON1, 'Serial channel 1 control', ...serialControl(1)),
  register('SBUF1', sfr.SBUF1, 'Serial channel 1 shift register'),
];

const WORK_RAM: Register[] = [
  register(
    'VSEL',
    sfr.VSEL,
    'Work RAM control',
    field('INCE', 4, 'Step the address after each access to VTRBF'),
    field('SIOSEL', 1, 'Owner of port 1', 'serial link', 'Maple'),
    field('ASEL', 0, 'Owner of work RAM', 'CPU', 'Maple'),
  ),
  register('VRMAD1', sfr.VRMAD1, 'Work RAM address, low 8 bits'),
  register('VRMAD2', sfr.VRMAD2, 'Work RAM address, bit 8'),
  register('VTRBF', sfr.VTRBF, 'The work RAM byte at VRMAD2:VRMAD1'),
];

const MAPLE: Register[] = [
  register(
    'MPLESW',
    sfr.MPLESW,
    'Maple bus control; for the BIOS only',
    field('LAST', 4, 'This piece ends the frame'),
    field('ENABLE', 2, 'Take frames, and interrupt'),
    field('FURTHER', 1, 'Send a further piece'),
    field('FIRST', 0, 'Send the first piece'),
  ),
  register(
    'MPLESTA',
    sfr.MPLESTA,
    'Maple bus status; for the BIOS only',
    field('RECEIVED', 2, 'A frame has come'),
    field('SENT', 0, 'The piece has gone'),
  ),
  register('MPLERST', sfr.MPLERST, 'Maple bus reset, by bit 7; for the BIOS only'),
  register('VLREG', sfr.VLREG, 'Words in a piece for the Maple bus, less 1; for the BIOS only'),
];

export const REGISTER_GROUPS: RegisterGroup[] = [
  { title: 'CPU', registers: CPU },
  { title: 'System', registers: SYSTEM },
  { title: 'Interrupts', registers: INTERRUPTS },
  { title: 'Timer 0', registers: TIMER0 },
  { title: 'Timer 1', registers: TIMER1 },
  { title: 'Base timer', registers: BASE_TIMER },
  { title: 'LCD', registers: LCD },
  { title: 'Ports', registers: PORTS },
  { title: 'Serial', registers: SERIAL },
  { title: 'Work RAM', registers: WORK_RAM },
  { title: 'Maple', registers: MAPLE },
];
