// The registers and ports, under the datasheet's names.
import type { BitField, Register, RegisterGroup } from '../../machine/description';
import { HIGH_SPEED_RATES, TIMER_A_RATES, TIMER_B_RATES, type Rate } from './devices/counter';
import { TICKS_PER_SECOND } from './devices/divider';
import { INTERRUPTS } from './devices/interrupts';
import { SAMPLE_RATES } from './devices/speech';
import { TIME_BASE_RATES } from './devices/timers';

function field(name: string, bit: number, width: number, summary: string, meanings?: string[]): BitField {
  return { name, summary, bit, width, meanings };
}

function register(name: string, bits: number, summary: string, fields?: BitField[]): Register {
  return { name, summary, bits, fields };
}

function port(number: number, summary: string, fields?: BitField[]): Register {
  const access = number === 0 ? 'read-only' : number === 6 || number > 15 ? 'write-only' : undefined;
  return { ...register(`P${number}`, 4, summary, fields), access };
}

function rateText({ name, period, isReservedWhenSlow }: Rate): string {
  if (period === 0) return name;
  return `${name}, ${TICKS_PER_SECOND / period} Hz${isReservedWhenSlow ? ', NORMAL mode only' : ''}`;
}

function counterFields(mode: string, rate: string, timer: string, rates: readonly Rate[]): BitField[] {
  return [
    field(mode, 2, 2, 'Mode', ['stopped', 'event counter', timer, 'pulse width']),
    field(rate, 0, 2, 'Internal pulse', rates.map(rateText)),
  ];
}

function request(name: string, mode: string): BitField {
  return field(name, 2, 2, `Enter ${mode}`, ['no', 'yes', 'reserved', 'reserved']);
}

function pin(name: string, bit: number, summary: string): BitField {
  return field(name, bit, 1, summary, ['low', 'high']);
}

const TIME_BASE_MEANINGS = Array.from({ length: 16 }, (_, value) => {
  const rate = TIME_BASE_RATES[value];
  return rate ? rateText(rate) : value < 4 ? 'off' : 'reserved';
});

export const REGISTERS: readonly RegisterGroup[] = [
  {
    title: 'CPU',
    registers: [
      register('PC', 13, 'Program counter'),
      register('A', 4, 'Accumulator'),
      register('HL', 8, 'RAM pointer. L never carries into H'),
      register('H', 4, 'High nibble of HL'),
      register('L', 4, 'Low nibble of HL'),
      register('DP', 12, 'Data pointer: LDAX and LDAXI read ROM at 1000H + DP'),
      register('SP', 4, 'Stack pointer: the next free level, from 12 down. Reset does not set it'),
      register('CF', 1, 'Carry flag. After a subtraction, 1 means no borrow'),
      register('ZF', 1, 'Zero flag'),
      register('SF', 1, 'Status flag: a branch is taken only if it is 1'),
    ],
  },
  {
    title: 'Interrupts',
    registers: [
      register('EI', 1, 'Interrupts are enabled'),
      register(
        'IL',
        6,
        'Interrupt latches. They set even while masked; a 0 in the operand of CIL clears one',
        INTERRUPTS.map(({ title }, index) => field(`IL${5 - index}`, 5 - index, 1, title)),
      ),
      register('MASK', 4, 'Which interrupts are allowed. INT0 always is', [
        field('MASK3', 3, 1, 'High-speed counter'),
        field('MASK2', 2, 1, 'Timer A'),
        field('MASK1', 1, 1, 'Timer B and the time base'),
        field('MASK0', 0, 1, 'End of speech'),
      ]),
    ],
  },
  {
    title: 'Pins',
    registers: [
      port(0, 'Input pins, which can wake the chip'),
      port(4, 'I/O pins. One is an input while its output latch is 1', [pin('TRGH', 1, 'High-speed counter input')]),
      register('P4OUT', 4, 'Output latch of P4'),
      port(8, 'I/O pins, which can wake the chip. One is an input while its output latch is 1', [
        pin('TRGA', 3, 'Timer A input'),
        pin('INT0', 2, 'Interrupts on a falling edge'),
        pin('TRGB', 1, 'Timer B input'),
      ]),
      register('P8OUT', 4, 'Output latch of P8'),
    ],
  },
  {
    title: 'Clock and standby',
    registers: [
      register('MODE', 3, 'Operating mode, as P16, P19 and P22 have set it', [
        field('STATE', 0, 3, 'Operating mode', ['NORMAL', 'SLOW', 'IDLE', 'STOP', 'warming up after STOP']),
      ]),
      port(14, 'CPU status. Any write clears WKS', [
        field('WKS', 2, 1, 'IDLE was ended by the timer', ['no', 'yes']),
        field('LFS', 1, 1, 'Slow oscillator', ['not stable', 'stable']),
        field('CPUS', 0, 1, 'CPU clock', ['NORMAL', 'SLOW']),
      ]),
      port(16, 'STOP mode control', [
        request('SPME', 'STOP'),
        field('SWWT', 0, 2, 'Warm-up after waking', ['125 ms', '31.25 ms', '500 ms', 'reserved']),
      ]),
      port(19, 'IDLE mode control, for use in SLOW mode', [
        request('IDME', 'IDLE'),
        field('SIDR', 0, 2, 'What ends IDLE', [
          'pins',
          'pins, or each 1 s',
          'pins, or each 0.5 s',
          'pins, or each 1/64 s',
        ]),
      ]),
      port(21, 'Watchdog control, if the mask option is fitted', [
        field('CWC', 3, 1, 'Write 0 to clear the watchdog'),
        field('WDT', 0, 1, 'Timeout', ['0.75 s', '1.75 s']),
      ]),
      port(22, 'CPU clock: 0000B for NORMAL, 1100B for SLOW', [
        field('SOM', 2, 2, 'Operating mode', ['NORMAL', 'SLOW', 'SLOW', 'SLOW']),
      ]),
    ],
  },
  {
    title: 'Timers',
    registers: [
      port(25, 'Time base interrupt', [field('TBI', 0, 4, 'Rate', TIME_BASE_MEANINGS)]),
      register('TA', 12, 'Timer A. It counts up, and interrupts on passing FFFH'),
      port(28, 'Timer A control', counterFields('TMSA', 'IPSA', 'timer', TIMER_A_RATES)),
      register('TB', 12, 'Timer B. It counts up, and interrupts on passing FFFH'),
      port(29, 'Timer B control', counterFields('TMSB', 'IPSB', 'timer', TIMER_B_RATES)),
      register('HTC', 8, 'High-speed counter. It counts up, and interrupts on passing FFH'),
      register('HT', 8, 'What the high-speed counter loads at its start and on overflow'),
      port(10, 'High-speed counter, low nibble: reads the count, and writes the preset. Write P11 first'),
      port(11, 'High-speed counter, high nibble: reads the count, and writes the preset'),
      port(31, 'High-speed counter control', counterFields('HTMS', 'HIPS', 'auto-load timer', HIGH_SPEED_RATES)),
    ],
  },
  {
    title: 'LCD',
    registers: [
      port(27, 'LCD control. Change the duty only while it is off', [
        field('LDC', 3, 1, 'Display', ['off', 'on']),
        field('DUTY', 0, 3, 'Drive mode', [
          '1/4 duty, 1/3 bias',
          '1/4 duty, 1/2 bias',
          '1/3 duty, 1/3 bias',
          '1/3 duty, 1/2 bias',
          '1/2 duty, 1/2 bias',
          'static',
          'reserved',
          'reserved',
        ]),
      ]),
    ],
  },
  {
    title: 'Sound',
    registers: [
      port(30, 'Sound control, for use in NORMAL mode', [
        field('BFREQ', 2, 2, 'Base clock', [
          'fc/4, 1150 kHz',
          'fc/8, 575 kHz',
          'fc/16, 287.5 kHz',
          'fc/32, 143.75 kHz',
        ]),
        field('SMODE', 0, 2, 'Output', ['off', 'tone', 'noise', 'tone and noise']),
      ]),
      register('TF', 8, 'Tone value: the pitch is the base clock ÷ (TF + 1) ÷ 2'),
      port(23, 'Tone value, low nibble. Writing it changes the pitch, so write P24 first'),
      port(24, 'Tone value, high nibble'),
      port(17, 'Volume, in sixteenths'),
    ],
  },
  {
    title: 'Speech',
    registers: [
      port(5, 'Speech control. Writing a rate starts a phrase, in NORMAL mode', [
        field('ACT', 3, 1, 'Read only', ['silent', 'speaking']),
        field('SR', 0, 3, 'Sample rate', [...SAMPLE_RATES.map((rate) => `${Math.round(rate)} Hz`), 'reserved', 'off']),
      ]),
      port(6, 'Speech address. Write bits 9-6, 13-10 and 17-14, then a fourth nibble that is unused'),
      register('SPA', 18, 'Where the next phrase starts, as written to P6'),
    ],
  },
];
