// What the datasheet forbids a program to write to a port.
import type { Probe } from '../../../machine/probe';
import { LCD_DUTY, RESERVED_MODE, RESERVED_VALUE } from '../cautions';
import type { Rate } from './counter';
import type { Peripherals } from './peripherals';
import { DUTY, LCD_ON } from './lcd';
import { isRequest } from './power';
import { SAMPLE_RATES } from './speech';
import { TIME_BASE_RATES } from './timers';

/** The ports whose settings a change of speed can spoil. */
const RUNNING_PORTS = [25, 28, 30, 31];

/** Call it once the write has taken effect. */
export function checkOutput(devices: Peripherals, probe: Probe, port: number, value: number, lcdBefore: number): void {
  const reserved = reservedValue(devices, port, value);
  if (reserved) probe.caution(RESERVED_VALUE.rule, `P${port} = ${value.toString(2).padStart(4, '0')}B: ${reserved}`);

  if (port === 27 && lcdBefore & value & LCD_ON && (lcdBefore ^ value) & DUTY) {
    probe.caution(LCD_DUTY.rule, 'the duty may change only while the LCD is off; clear bit 3 of P27 first');
  }

  if (devices.power.isFast) {
    if (port !== 19 || !isRequest(value)) return;
    probe.caution(RESERVED_MODE.rule, 'IDLE can be entered only from SLOW mode; select that with P22 first');
  } else {
    for (const affected of port === 22 ? RUNNING_PORTS : [port]) {
      const feature = fastFeature(devices, affected);
      if (feature) probe.caution(RESERVED_MODE.rule, `${feature} (P${affected}) does not work in SLOW mode`);
    }
  }
}

function reservedValue({ sound }: Peripherals, port: number, value: number): string | undefined {
  switch (port) {
    case 5:
      return (value & 7) === 6 ? 'speech rate 110B is not defined' : undefined;
    case 16:
      if ((value & 3) === 3) return 'warm-up time 11B is reserved';
      return value & 8 ? 'only 01B in the top bits enters STOP' : undefined;
    case 19:
      return value & 8 ? 'only 01B in the top bits enters IDLE' : undefined;
    case 22:
      return value > 0 && value < 4 ? 'use 0000B for NORMAL mode, or 1100B for SLOW' : undefined;
    case 23:
    case 30:
      return sound.isOn && sound.state.divisor === 0 ? 'the tone value in P24 and P23 must not be 0' : undefined;
    case 25:
      return value >> 2 === 0b10 ? 'this time base rate is reserved' : undefined;
    case 27:
      return (value & DUTY) >= 6 ? 'this LCD drive mode is reserved' : undefined;
    default:
      return undefined;
  }
}

/** What a port is set to do that needs NORMAL mode, if anything. */
function fastFeature({ timers, sound, speech }: Peripherals, port: number): string | undefined {
  switch (port) {
    case 5:
      return speech.state.rate < SAMPLE_RATES.length ? 'speech' : undefined;
    case 25:
      return fastRate('the time base', TIME_BASE_RATES[timers.state.timeBase]);
    case 28:
      return fastRate('timer A', timers.a.rate);
    case 30:
      return sound.isOn ? 'the sound generator' : undefined;
    case 31:
      return fastRate('the high-speed counter', timers.highSpeed.rate);
    default:
      return undefined;
  }
}

function fastRate(user: string, rate: Rate | undefined): string | undefined {
  return rate?.isReservedWhenSlow ? `${user} at ${rate.name}` : undefined;
}
