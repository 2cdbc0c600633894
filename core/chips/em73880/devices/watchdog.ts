import { FS, NEVER } from './divider';

const CLEARS_WHEN_ZERO = 0b1000;
/** By bit 0 of P21: 0.75 s or 1.75 s. */
const TIMEOUTS = [3 * 8192 * FS, 7 * 8192 * FS];

/** A mask option that resets the chip unless P21 clears it in time. It holds its count during STOP. */
export class Watchdog {
  readonly state = { control: 0, startTime: 0 };

  constructor(private readonly isFitted: boolean) {}

  /** In ticks. */
  get timeout(): number {
    return TIMEOUTS[this.state.control & 1];
  }

  get expiry(): number {
    return this.isFitted ? this.state.startTime + this.timeout : NEVER;
  }

  write(control: number, now: number): void {
    this.state.control = control;
    if ((control & CLEARS_WHEN_ZERO) === 0) this.state.startTime = now;
  }

  /** For time that passes without the slow clock. */
  hold(ticks: number): void {
    this.state.startTime += ticks;
  }
}
