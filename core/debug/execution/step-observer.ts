import { offsetOf, spaceOf } from '../../machine/location';
import type { Probe } from '../../machine/probe';
import { hasArrivedAtTrap, type Rig } from '../../machine/rig';
import type { Debuggee, Target } from '../target';

/** Sees each step of a run. A stretch of standby is one step. */
export interface StepObserver {
  /** The moments between which it wants the steps. Outside them, a forward run goes at full speed. */
  readonly from?: number;
  readonly to?: number;
  before(debuggee: Debuggee): void;
  after(debuggee: Debuggee): void;
  /** Called in place of `after` and `before` inside a burst. It may open the probe's journal, which `after` must close. */
  between?(debuggee: Debuggee): void;
}

/** Does what `Rig.run` does, and shows the observers each step. */
export function runObserved(
  { rig, debuggees }: Target,
  observers: readonly StepObserver[],
  until: number,
): number | undefined {
  if (observers.length === 0) return rig.run(until);
  const observer = observers.length > 1 ? together(observers) : observers[0];
  while (rig.moment < until) {
    const debuggee = debuggees[rig.laggard()];
    const { machine, traps } = debuggee;
    const { probe } = machine;
    const { traps: wanted, passes } = probe;
    observer.before(debuggee);
    traps.everywhere(true);
    if (debuggees.length > 1 || machine.activity === 'interrupting') rig.burst(rig.moment + 1);
    else if (machine.activity === 'halted') runStandby(rig, until);
    else {
      probe.passes = watching(observer, debuggee, wanted);
      rig.burst(until);
    }
    probe.traps = wanted;
    probe.passes = passes;
    observer.after(debuggee);
    if (probe.events.length > 0 || hasArrivedAtTrap(machine)) return debuggee.index;
  }
  return undefined;
}

function runStandby(rig: Rig, until: number): void {
  const [machine] = rig.units;
  do rig.burst(until);
  while (rig.moment < until && machine.activity === 'halted' && machine.probe.events.length === 0);
}

/** Keeps a burst going from step to step, until it reaches an instruction that is trapped for another reason. */
function watching(observer: StepObserver, debuggee: Debuggee, wanted: readonly Uint8Array[]): Probe['passes'] {
  return (location) => {
    if (wanted[spaceOf(location)][offsetOf(location)] !== 0) return false;
    if (observer.between) observer.between(debuggee);
    else {
      observer.after(debuggee);
      observer.before(debuggee);
    }
    return true;
  };
}

function together(observers: readonly StepObserver[]): StepObserver {
  return {
    before: (debuggee) => observers.forEach((observer) => observer.before(debuggee)),
    after: (debuggee) => observers.forEach((observer) => observer.after(debuggee)),
  };
}
