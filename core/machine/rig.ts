import { applyInput, type Input, type TimedInput } from './input';
import type { Machine } from './machine';
import { clearState, type State } from './state';

/**
 * One machine, or two linked ones, with the log of their inputs: all that decides a run.
 *
 * The unit whose clock is behind takes the next step, so the order of steps never depends on how a run is sliced.
 * A moment is the sum of the units' times. It rises with every step of either, so it names one point of the run.
 */
export class Rig {
  /** In order of moment. Those from `applied` on lie in the future. */
  readonly inputs: TimedInput[] = [];
  readonly state: State;
  readonly momentsPerSecond: number;
  /** Called between a step and the inputs that are due after it, so that an observer can see the step's effect alone. */
  beforeInputs: (() => void) | undefined = undefined;
  private readonly log = { applied: 0 };

  constructor(readonly units: readonly Machine[]) {
    this.momentsPerSecond = units[0].description.ticksPerSecond * units.length;
    this.state = { log: this.log };
    units.forEach(
      ({ state, notes, clock }, index) => (this.state[`unit${index}`] = { state, notes, idle: clock.notes }),
    );
  }

  get moment(): number {
    const { units } = this;
    return units.length > 1 ? units[0].clock.time + units[1].clock.time : units[0].clock.time;
  }

  /** Of all the units together. */
  get cycles(): number {
    return this.units.reduce((sum, { clock }) => sum + clock.cycles, 0);
  }

  get seconds(): number {
    return this.moment / this.momentsPerSecond;
  }

  /** How many of `inputs` have been applied. */
  get applied(): number {
    return this.log.applied;
  }

  /** Adds an input that is not in the past; one that is due is applied at once. */
  schedule(unit: number, input: Input, moment = this.moment): void {
    const timed = { moment: Math.max(moment, this.moment), unit, input };
    const index = this.inputs.findLastIndex((other) => other.moment <= timed.moment) + 1;
    this.inputs.splice(index, 0, timed);
    this.applyDueInputs();
  }

  /**
   * Takes steps until the moment has reached `until`, or until a unit needs attention, and then returns its index:
   * it has events in its probe, or it has just arrived at a trapped instruction. Running on needs no special care,
   * since traps are checked on arrival and not on departure.
   */
  run(until: number): number | undefined {
    while (this.moment < until) {
      const index = this.burst(until);
      const unit = this.units[index];
      if (unit.probe.events.length > 0 || hasArrivedAtTrap(unit)) return index;
    }
    return undefined;
  }

  /** Gives the unit that is behind one burst towards `until`, and returns its index. */
  burst(until: number): number {
    const index = this.laggard();
    const unit = this.units[index];
    const due = this.inputs[this.log.applied]?.moment ?? Infinity;
    const end = Math.min(until, due);
    unit.burst(unit.clock.cycleAt(this.units.length === 1 ? end : this.endOfTurn(index, end)));
    if (this.beforeInputs && due <= this.moment) this.beforeInputs();
    this.applyDueInputs();
    return index;
  }

  /** Replaces the inputs that have not been applied. */
  setFuture(inputs: readonly TimedInput[]): void {
    this.inputs.length = this.log.applied;
    for (const input of inputs) this.inputs.push(input);
    this.applyDueInputs();
  }

  /** The inputs still to come. */
  get future(): TimedInput[] {
    return this.inputs.slice(this.log.applied);
  }

  /** For each button that is down, the input still to come that releases it. */
  pendingReleases(): TimedInput[] {
    const seen = new Set<string>();
    return this.future.filter(({ unit, input }) => {
      if (input.kind !== 'button' || seen.has(`${unit}:${input.name}`)) return false;
      seen.add(`${unit}:${input.name}`);
      return !input.down;
    });
  }

  /** Begins a new log, and drops the units' notes, for a state that did not come from this run. */
  forgetInputs(): void {
    this.inputs.length = this.log.applied = 0;
    for (const { notes, clock } of this.units) clearState({ notes, idle: clock.notes });
  }

  /** How many moments so many cycles of the fastest unit take, at the present clock rates. */
  spanOf(cycles: number): number {
    const ticksPerCycle = Math.min(...this.units.map(({ clock }) => clock.state.ticksPerCycle));
    return Math.ceil(cycles * ticksPerCycle * this.units.length);
  }

  /** The unit that takes the next step. */
  laggard(): number {
    const { units } = this;
    return units.length > 1 && units[1].clock.time < units[0].clock.time ? 1 : 0;
  }

  catchUp(): void {
    for (const unit of this.units) unit.catchUp();
  }

  applyDueInputs(): void {
    const { inputs, log } = this;
    while (log.applied < inputs.length && inputs[log.applied].moment <= this.moment) {
      const { unit, input } = inputs[log.applied++];
      applyInput(this.units[unit], input);
    }
  }

  /** The time that a linked unit runs to, on the way to a moment. The first wins ties, so its turn is a tick longer. */
  private endOfTurn(index: number, moment: number): number {
    const other = this.units[1 - index].clock.time;
    return Math.min(moment - other, index === 0 ? other + 1 : other);
  }
}

/** Keeps the speakers from hearing `action`, for a visit to another moment. */
export function muted<Result>({ units }: Rig, action: () => Result): Result {
  const speakers = units.map(({ probe }) => probe.speaker);
  for (const { probe } of units) probe.speaker = undefined;
  try {
    return action();
  } finally {
    units.forEach(({ probe }, index) => (probe.speaker = speakers[index]));
  }
}

/** Whether the next step belongs to the instruction at `pc`. */
export function isAtInstruction({ activity }: Machine): boolean {
  return activity === 'executing' || activity === 'skipping';
}

export function hasArrivedAtTrap(unit: Machine): boolean {
  return isAtInstruction(unit) && unit.probe.isTrapped(unit.pc);
}
