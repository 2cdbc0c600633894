/** Keeps `budget` a small integer, which V8 holds unboxed. */
const LONGEST_BURST = 1 << 28;

/**
 * Counts CPU cycles and converts them to emulated time, in whole ticks.
 *
 * A CPU runs in bursts: it takes each instruction's cycles off `budget` before executing it, and goes on while the
 * budget is positive. So inside an instruction, `cycles` and `time` are those of its end.
 */
export class Clock {
  budget = 0;
  readonly state = { burstEnd: 0, originCycle: 0, originTime: 0, ticksPerCycle: 1 };
  /** For the debugger, which tells work from waiting by them. */
  readonly notes = { idleCycles: 0, idleTicks: 0 };

  constructor(ticksPerCycle: number) {
    this.state.ticksPerCycle = ticksPerCycle;
  }

  get cycles(): number {
    return this.state.burstEnd - this.budget;
  }

  get time(): number {
    return this.timeAt(this.cycles);
  }

  beginBurst(endCycle: number): void {
    const now = this.cycles;
    this.budget = Math.max(0, Math.min(endCycle - now, LONGEST_BURST)) | 0;
    this.state.burstEnd = now + this.budget;
  }

  /** Makes the current instruction the last of its burst. */
  endBurst(): void {
    this.state.burstEnd -= this.budget;
    this.budget = 0;
  }

  /** Spends the rest of the burst, and at least one cycle, doing nothing. */
  idle(): void {
    const { time, notes } = this;
    const cycles = Math.max(this.budget, 1);
    this.budget -= cycles;
    notes.idleCycles += cycles;
    notes.idleTicks += this.time - time;
  }

  /** Takes effect from the next instruction. Bring lazy devices up to date first. The rate may be a fraction. */
  setRate(ticksPerCycle: number): void {
    const { state } = this;
    if (ticksPerCycle === state.ticksPerCycle) return;
    this.endBurst();
    state.originTime = this.time;
    state.originCycle = this.cycles;
    state.ticksPerCycle = ticksPerCycle;
  }

  timeAt(cycle: number): number {
    const { state } = this;
    return state.originTime + Math.floor((cycle - state.originCycle) * state.ticksPerCycle);
  }

  /** The first cycle count at which `time` has come. */
  cycleAt(time: number): number {
    const { state } = this;
    const cycle = state.originCycle + Math.ceil((time - state.originTime) / state.ticksPerCycle);
    // With a fractional rate, the division can round to either neighbour.
    if (this.timeAt(cycle) < time) return cycle + 1;
    return this.timeAt(cycle - 1) >= time ? cycle - 1 : cycle;
  }
}
