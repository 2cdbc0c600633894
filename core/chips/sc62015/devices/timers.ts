import type { Clock } from '../../../machine/clock';
import { ISR, LCC, MTI, SCR, STI } from '../io';
import { CYCLES_PER_SECOND, NEVER } from './time';

const MTS = 0x02;
const STS = 0x04;
const MTCL = 0x01;
const STCL = 0x02;

/** A free-running divider with two taps, the second four times as slow. Its count stands while its clock is stopped. */
class Divider {
  /** The count is the time since `origin`. */
  readonly state = { origin: 0, stoppedAt: NEVER, due: 0 };

  constructor(
    private readonly shortPeriod: number,
    private readonly clock: Clock,
  ) {
    this.state.due = shortPeriod;
  }

  schedule(isLong: boolean): void {
    const { state } = this;
    const now = this.clock.cycles;
    const period = isLong ? 4 * this.shortPeriod : this.shortPeriod;
    state.due = state.stoppedAt === NEVER ? now + period - ((now - state.origin) % period) : NEVER;
  }

  setRunning(isRunning: boolean): void {
    const { state } = this;
    if (isRunning === (state.stoppedAt === NEVER)) return;
    if (isRunning) state.origin += this.clock.cycles - state.stoppedAt;
    state.stoppedAt = isRunning ? NEVER : this.clock.cycles;
  }

  clear(): void {
    this.state.origin = Math.min(this.clock.cycles, this.state.stoppedAt);
  }
}

/** The fast timer, of 4 or 16 ms, runs on the main clock; the slow one, of 0.5 or 2 s, on the sub-clock. */
export class Timers {
  readonly state;
  private readonly fast: Divider;
  private readonly slow: Divider;

  constructor(
    private readonly cells: Uint8Array,
    private readonly clock: Clock,
  ) {
    this.fast = new Divider(CYCLES_PER_SECOND / 250, clock);
    this.slow = new Divider(CYCLES_PER_SECOND / 2, clock);
    this.state = { fast: this.fast.state, slow: this.slow.state };
  }

  get due(): number {
    return Math.min(this.fast.state.due, this.slow.state.due);
  }

  /** Requests the interrupts whose time has come. Call it before anything that changes a period or a clock. */
  update(): void {
    const now = this.clock.cycles;
    if (now < this.due) return;
    if (now >= this.fast.state.due) this.cells[ISR] |= MTI;
    if (now >= this.slow.state.due) this.cells[ISR] |= STI;
    this.schedule();
  }

  /** Takes up the periods in SCR too. */
  setClocks(isMainRunning: boolean, isSubRunning: boolean): void {
    this.fast.setRunning(isMainRunning);
    this.slow.setRunning(isSubRunning);
    this.schedule();
  }

  /** TCL */
  clear(): void {
    this.update();
    if (this.cells[LCC] & MTCL) this.fast.clear();
    if (this.cells[LCC] & STCL) this.slow.clear();
    this.schedule();
  }

  private schedule(): void {
    const before = this.due;
    this.fast.schedule((this.cells[SCR] & MTS) !== 0);
    this.slow.schedule((this.cells[SCR] & STS) !== 0);
    if (this.due !== before) this.clock.endBurst();
  }
}
