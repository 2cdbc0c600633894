// The system clock (manual 5.2), and the time spent on each oscillator for the battery estimate (chapter 20).
import type { Clock } from '../../../machine/clock';
import { POWER_MODES, TICKS_PER_SECOND } from '../description';
import { OCR, PCON } from '../sfr';

/** The factory's reference value. Units range from 600 to 1200 kHz. */
export const RC_FREQUENCY = 879236;
export const QUARTZ_PERIOD = TICKS_PER_SECOND / 32768;
const CERAMIC_FREQUENCY = 6e6;

export const DIVIDE_BY_6 = 0x80;
const SELECT_QUARTZ = 0x20;
const SELECT_CERAMIC = 0x10;
const STOP_RC = 0x02;
const STOP_CERAMIC = 0x01;

export const HALT = 0x01;
export const HOLD = 0x02;

export const isOnQuartz = (ocr: number): boolean => (ocr & (SELECT_QUARTZ | SELECT_CERAMIC)) === SELECT_QUARTZ;
export const isOnRc = (ocr: number): boolean => (ocr & (SELECT_QUARTZ | SELECT_CERAMIC)) === 0;

export function selectsStoppedOscillator(ocr: number): boolean {
  return !isOnQuartz(ocr) && (ocr & (isOnRc(ocr) ? STOP_RC : STOP_CERAMIC)) !== 0;
}

export class Oscillators {
  readonly state = { mode: 0, since: 0, usage: new Float64Array(Object.keys(POWER_MODES).length) };

  constructor(
    private readonly cells: Uint8Array,
    private readonly clock: Clock,
    private readonly rcFrequency: number,
  ) {}

  /** Follows a change of OCR, PCON or the power supply. */
  update(docked: boolean): void {
    const { state, clock } = this;
    const ocr = this.cells[OCR];
    const frequency = isOnQuartz(ocr) ? 32768 : isOnRc(ocr) ? this.rcFrequency : CERAMIC_FREQUENCY;
    clock.setRate(((ocr & DIVIDE_BY_6 ? 6 : 12) * TICKS_PER_SECOND) / frequency);

    const { time } = clock;
    state.usage[state.mode] += time - state.since;
    state.since = time;
    state.mode = docked ? POWER_MODES.docked : this.batteryMode();
  }

  usage(): number[] {
    const { mode, since, usage } = this.state;
    return Array.from(usage, (ticks, index) => (index === mode ? ticks + this.clock.time - since : ticks));
  }

  private batteryMode(): number {
    const ocr = this.cells[OCR];
    const standby = this.cells[PCON];
    if (standby & HOLD) return POWER_MODES.haltedOnQuartz;
    if (isOnQuartz(ocr)) return standby ? POWER_MODES.haltedOnQuartz : POWER_MODES.quartz;
    if (standby) return POWER_MODES.haltedOnFastClock;
    return isOnRc(ocr) ? POWER_MODES.rc : POWER_MODES.ceramic;
  }
}
