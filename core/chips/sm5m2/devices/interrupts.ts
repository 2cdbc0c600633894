// Two request flags, their enables in RE, and the master enable. Entering a handler does not clear its flag.
import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import { FLAG_LEFT_SET } from '../cautions';

// Each flag has the bit of its enable in RE.
export const IFA = 1;
export const IFD = 4;

export class Interrupts {
  readonly state = {
    ime: false,
    flags: 0,
    enables: 0,
    /** The cycle before which no handler is entered. */
    notBefore: 0,
    /** The flag of the last handler entered, until the program tests it. */
    untested: 0,
  };

  constructor(
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {}

  get isRequested(): boolean {
    const { ime, flags, enables } = this.state;
    return ime && (flags & enables) !== 0;
  }

  get isDue(): boolean {
    return this.isRequested && this.clock.cycles >= this.state.notBefore;
  }

  /** Entry begins a cycle after the flag is set (datasheet, figure 12). */
  raise(flag: number, time: number): void {
    if (this.state.flags & flag) return;
    this.state.flags |= flag;
    this.delay(this.clock.cycleAt(time));
  }

  /** Lets the instruction that starts at `cycle` run first. */
  delay(cycle = this.clock.cycles): void {
    this.state.notBefore = Math.max(this.state.notBefore, cycle + 1);
  }

  /** Tests a flag and clears it. */
  take(flag: number): boolean {
    const wasSet = (this.state.flags & flag) !== 0;
    this.state.flags &= ~flag;
    this.state.untested &= ~flag;
    return wasSet;
  }

  setMaster(on: boolean): void {
    this.state.ime = on;
    if (this.isRequested) this.clock.endBurst();
  }

  setEnables(re: number): void {
    this.state.enables = re & (IFA | IFD);
    if (this.isRequested) this.clock.endBurst();
  }

  /** Returns the flag whose handler is to run. */
  accept(): number {
    const { state } = this;
    state.ime = false;
    return (state.untested = state.flags & state.enables & IFA ? IFA : IFD);
  }

  /** RTNI. */
  finish(): void {
    const { untested, enables } = this.state;
    if (untested & enables) {
      const [flag, test] = untested === IFA ? ['IFA', 'TA'] : ['IFD', 'TD'];
      this.probe.caution(
        FLAG_LEFT_SET,
        `${flag} is still set, so this handler will run again at once; clear it with ${test}`,
      );
    }
    this.state.untested = 0;
    this.delay();
    this.setMaster(true);
  }

  reset(): void {
    Object.assign(this.state, { ime: false, flags: 0, enables: 0, untested: 0 });
  }
}
