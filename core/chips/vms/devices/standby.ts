// Whether anything can end a HALT or a HOLD (manual 5.3.3).
import { BTCR, I23CR, P3INT, SCON0, SCON1, T0CNT, T1CNT } from '../sfr';
import { HIGH_RUN, LONG, LOW_OVERFLOW, LOW_RUN } from './counter';
import { CAUSES, NONE, type Cause } from './interrupts';
import { HOLD } from './oscillators';
import type { Peripherals } from './peripherals';

/** It takes a cause that is enabled, of a level that would be accepted, and raised already or able to occur. */
export function canWake(devices: Peripherals, cells: Uint8Array, pcon: number): boolean {
  return CAUSES.some(
    (cause) =>
      cells[cause.enableAt] & cause.enable &&
      devices.interrupts.choose(1 << cause.source) !== NONE &&
      (cells[cause.flagAt] & cause.flag || canOccur(devices, cause, cells[cause.flagAt], !(pcon & HOLD))),
  );
}

function canOccur(devices: Peripherals, { flagAt, flag }: Cause, control: number, clocksRun: boolean): boolean {
  switch (flagAt) {
    case T0CNT:
    case T1CNT:
      return clocksRun && (control & (flag === LOW_OVERFLOW || control & LONG ? LOW_RUN : HIGH_RUN)) !== 0;
    case BTCR:
      return clocksRun && devices.baseTimer.isRunning;
    case SCON0:
      return devices.port1.channel0.state.active;
    case SCON1:
      return devices.port1.channel1.state.active;
    case P3INT:
      return devices.port3.sensitive !== 0;
    case I23CR:
      // The two bits above the flag choose its edges.
      return (control & ((flag << 1) | (flag << 2))) !== 0;
    default:
      return true;
  }
}
