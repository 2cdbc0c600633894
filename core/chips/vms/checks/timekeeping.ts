// The BIOS's clock counts the base timer's ticks, so a game must leave that running and let its interrupt in (4.4).
import { GAME_ORIGIN } from '../cpu/program';
import { TICKS_PER_SECOND } from '../description';
import { CLOCK_BITS, CLOCK_SETTING, FAST, FLAG0, NOT_QUARTZ, RUN } from '../devices/base-timer';
import { BASE_TIMER_SOURCE, MASTER_ENABLE, NONE } from '../devices/interrupts';
import { QUARTZ_PERIOD } from '../devices/oscillators';
import { BTCR, IE, ISL } from '../sfr';
import { Check, type Inspected } from './check';

const TICK_COUNTS = 0x4000;
const FAST_TICK_COUNTS = 64;
/** Restarting the timer once loses less than a tick, as the BIOS itself does when a game ends. */
const FORGIVEN_LOSS = 0.75 * TICKS_PER_SECOND;

export class Timekeeping extends Check {
  readonly notes = {
    /** When a wrong setting will have done harm, or 0, and the instruction that made it. */
    deadline: 0,
    changedAt: 0,
    /** The time lost by stopping the timer, and when it was last stopped. */
    lost: 0,
    stoppedSince: 0,
  };

  /** `maskedAt` is the instruction that last cleared IE bit 7. */
  constructor(
    parts: Inspected,
    private readonly state: { maskedAt: number },
  ) {
    super(parts);
  }

  reset(): void {
    this.notes.deadline = this.notes.lost = this.notes.stoppedSince = 0;
  }

  writingEnables(value: number): void {
    const { cells, program } = this.parts;
    if (cells[IE] & ~value & MASTER_ENABLE) this.state.maskedAt = program.state.instruction;
  }

  /** Before BTCR and ISL take these values. A wrong setting is let off if it is put right before it can matter. */
  setting(control: number, input: number): void {
    const { notes } = this;
    const { cells, program, clock } = this.parts;
    const wrong = (control ^ CLOCK_SETTING) & CLOCK_BITS;
    if (control & RUN && notes.stoppedSince !== 0) {
      notes.lost += clock.time - notes.stoppedSince;
      notes.stoppedSince = 0;
    }
    if (wrong === 0 && !(input & NOT_QUARTZ)) {
      if (notes.lost < FORGIVEN_LOSS) notes.deadline = 0;
    } else if (program.inRom) {
      // A game that calls the tick itself keeps the time with the interrupt off.
      if (notes.deadline !== 0 && cells[BTCR] & ~control & FLAG0)
        this.setDeadline(clock.time + this.grace(control, input));
    } else if (wrong & (cells[BTCR] ^ control) || input & ~cells[ISL] & NOT_QUARTZ) {
      if (notes.deadline === 0) notes.changedAt = program.state.instruction;
      if (cells[BTCR] & ~control & RUN) {
        notes.lost += this.count() * QUARTZ_PERIOD;
        notes.stoppedSince = clock.time;
      }
      this.setDeadline(Math.min(notes.deadline || Infinity, clock.time + this.grace(control, input)));
    }
  }

  passTime(): void {
    if (!this.hasCome(this.notes.deadline)) return;
    const message =
      this.parts.cells[ISL] & NOT_QUARTZ
        ? 'ISL bit 4 has taken the base timer off the quartz, so the clock goes wrong.'
        : this.notes.lost >= FORGIVEN_LOSS
          ? 'The clock has fallen behind: each stop of the base timer loses the part of a tick that it had counted.'
          : 'The clock has gone wrong, since BTCR bits 7, 6 and 0 did not stay at 0, 1 and 1.';
    this.warn('base-timer-bits', message, this.notes.changedAt);
    this.reset();
  }

  /** Blames whatever keeps the tick waiting, since the instruction now executing is there by chance. */
  losingTick(): void {
    const { cells, devices, program } = this.parts;
    const lost = 'so the clock has lost half a second.';
    if (!(cells[IE] & MASTER_ENABLE)) {
      const { maskedAt } = this.state;
      if (maskedAt !== 0) this.warn('lost-tick', `Interrupts have been off since here, ${lost}`, maskedAt);
    } else if (this.isInGame()) {
      const { current } = devices.interrupts;
      const blocks = current !== NONE && devices.interrupts.choose(1 << BASE_TIMER_SOURCE) === NONE;
      const vector =
        (program.inRom ? GAME_ORIGIN : program.state.origin) + 8 * (blocks ? current : BASE_TIMER_SOURCE) + 3;
      this.warn('lost-tick', `This handler has left the base timer’s tick waiting, ${lost}`, vector);
    }
  }

  private setDeadline(time: number): void {
    this.notes.deadline = time;
    this.parts.clock.endBurst();
  }

  /** How long a wrong setting does no harm. */
  private grace(control: number, input: number): number {
    if (!(control & RUN)) return Math.max(0, FORGIVEN_LOSS - this.notes.lost);
    if (control & FAST || input & NOT_QUARTZ) return FAST_TICK_COUNTS * QUARTZ_PERIOD;
    // With only its interrupt off, a tick waits in its flag until the next one comes.
    return ((control & FLAG0 ? 1 : 2) * TICK_COUNTS - this.count()) * QUARTZ_PERIOD;
  }

  private count(): number {
    const { devices, clock } = this.parts;
    return devices.baseTimer.countAt(devices.state.syncedAt, clock.cycles);
  }
}
