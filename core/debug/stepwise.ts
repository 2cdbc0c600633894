import { hasArrivedAtTrap } from '../machine/rig';
import type { Subject, Target } from './target';

/** Sees each step of a run. A stretch of standby is one step, up to the instruction that follows it. */
export interface Witness {
  before(subject: Subject): void;
  after(subject: Subject): void;
}

/** Does what `Rig.run` does: at full speed with no witness, and else a step at a time. */
export function runWitnessed(
  { rig, subjects }: Target,
  witnesses: readonly Witness[],
  until: number,
): number | undefined {
  if (witnesses.length === 0) return rig.run(until);
  for (let now = rig.moment; now < until; now = rig.moment) {
    const subject = subjects[rig.laggard()];
    const { machine, traps } = subject;
    const { probe } = machine;
    const wanted = probe.traps;
    const canJump = machine.activity === 'halted' && subjects.length === 1;
    for (const witness of witnesses) witness.before(subject);
    if (canJump) traps.everywhere(true);
    rig.run(canJump ? until : now + 1);
    probe.traps = wanted;
    for (const witness of witnesses) witness.after(subject);
    if (probe.events.length > 0 || hasArrivedAtTrap(machine)) return subject.index;
  }
  return undefined;
}
