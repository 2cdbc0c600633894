// The system clock (manual 5.2), and the time spent on each oscillator for the battery estimate (chapter 20).
import type { Clock } from '../../../machine/clock';
import { BATTERY, POWER_FACTORS, POWER_MODES, TICKS_PER_SECOND } from '../description';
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

const FACTORS = BATTERY.factors ?? [];
const WRITING = 1 << POWER_FACTORS.flashWrite;

export class Oscillators {
  readonly state = {
    mode: 0,
    since: 0,
    usage: new Float64Array(BATTERY.modes.length),
    /** A bit for each of the battery's factors that applies now. */
    factors: 0,
    /** The charge that each has added, in milliamps times ticks. */
    surcharges: new Float64Array(FACTORS.length),
  };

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

    this.account();
    state.mode = docked ? POWER_MODES.docked : this.batteryMode();
    state.factors = (state.factors & WRITING) | this.clockFactors();
  }

  /** Whether the flash chip is taking a page. */
  setWriting(isWriting: boolean): void {
    const { state } = this;
    const factors = isWriting ? state.factors | WRITING : state.factors & ~WRITING;
    if (factors !== state.factors) this.account();
    state.factors = factors;
  }

  usage(): number[] {
    const [usage, surcharges] = [this.state.usage.slice(), this.state.surcharges.slice()];
    this.addPresent(usage, surcharges);
    return [...usage, ...surcharges];
  }

  private account(): void {
    this.addPresent(this.state.usage, this.state.surcharges);
    this.state.since = this.clock.time;
  }

  private addPresent(usage: Float64Array, surcharges: Float64Array): void {
    const { mode, since, factors } = this.state;
    const ticks = this.clock.time - since;
    usage[mode] += ticks;
    let charge = ticks * BATTERY.modes[mode].milliamps;
    for (let index = 0; index < FACTORS.length; index++) {
      if (!(factors & (1 << index))) continue;
      surcharges[index] += charge * (FACTORS[index].times - 1);
      charge *= FACTORS[index].times;
    }
  }

  /** The divider clocks nothing during a HALT (20.3). */
  private clockFactors(): number {
    const ocr = this.cells[OCR];
    const standby = this.cells[PCON];
    const isRcLeftOn = isOnQuartz(ocr) && !(ocr & STOP_RC) && !(standby & HOLD);
    const isFast = (ocr & DIVIDE_BY_6) !== 0 && standby === 0;
    return (Number(isRcLeftOn) << POWER_FACTORS.rcLeftOn) | (Number(isFast) << POWER_FACTORS.divideBy6);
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
