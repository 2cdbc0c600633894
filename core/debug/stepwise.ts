import { offsetOf, spaceOf } from '../machine/location';
import type { Probe } from '../machine/probe';
import { hasArrivedAtTrap } from '../machine/rig';
import type { Subject, Target } from './target';

/** Sees each step of a run. A stretch of standby is one step, up to the instruction that follows it. */
export interface Witness {
  before(subject: Subject): void;
  after(subject: Subject): void;
  /** In place of both, between two instructions of a burst. It may open the probe's journal, which `after` must close. */
  between?(subject: Subject): void;
}

/** Does what `Rig.run` does, and shows the witnesses each step. */
export function runWitnessed(
  { rig, subjects }: Target,
  witnesses: readonly Witness[],
  until: number,
): number | undefined {
  if (witnesses.length === 0) return rig.run(until);
  const witness = witnesses.length > 1 ? together(witnesses) : witnesses[0];
  while (rig.moment < until) {
    const subject = subjects[rig.laggard()];
    const { machine, traps } = subject;
    const { probe } = machine;
    const { traps: wanted, passes } = probe;
    witness.before(subject);
    traps.everywhere(true);
    if (subjects.length > 1 || machine.activity === 'interrupting') rig.burst(rig.moment + 1);
    else if (machine.activity === 'halted') rig.run(until);
    else {
      probe.passes = watching(witness, subject, wanted);
      rig.burst(until);
    }
    probe.traps = wanted;
    probe.passes = passes;
    witness.after(subject);
    if (probe.events.length > 0 || hasArrivedAtTrap(machine)) return subject.index;
  }
  return undefined;
}

/** Lets a burst go on from step to step, as far as an instruction that someone else has trapped. */
function watching(witness: Witness, subject: Subject, wanted: readonly Uint8Array[]): Probe['passes'] {
  return (location) => {
    if (wanted[spaceOf(location)][offsetOf(location)] !== 0) return false;
    if (witness.between) witness.between(subject);
    else {
      witness.after(subject);
      witness.before(subject);
    }
    return true;
  };
}

function together(witnesses: readonly Witness[]): Witness {
  return {
    before: (subject) => witnesses.forEach((witness) => witness.before(subject)),
    after: (subject) => witnesses.forEach((witness) => witness.after(subject)),
  };
}
