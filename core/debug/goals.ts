// Where a forward run is meant to end, if no breakpoint ends it first.
import type { Location } from '../machine/location';
import type { MachineEvent } from '../machine/probe';
import { isAtInstruction } from '../machine/rig';
import type { Stop } from './stop';
import type { Subject } from './target';
import { GOAL } from './traps';

export interface Goal {
  readonly subject: Subject;
  /** Sets up the unit's probe for a slice, or with `false` undoes that. */
  arm(on: boolean): void;
  /** Called whenever the unit wants attention. */
  check(events: readonly MachineEvent[]): Stop | undefined;
  /** Called between slices. */
  poll?(): Stop | undefined;
}

export function locationGoal(subject: Subject, location: Location, reason: Stop['reason']): Goal {
  const { machine, traps, index: unit } = subject;
  return {
    subject,
    arm: (on) => traps.set(location, GOAL, on),
    check: () => (machine.pc === location && isAtInstruction(machine) ? { reason, unit } : undefined),
  };
}

export function interruptGoal(subject: Subject): Goal {
  const { probe, description } = subject.machine;
  const wasWanted = probe.wantsInterrupts;
  return {
    subject,
    arm: (on) => (probe.wantsInterrupts = on || wasWanted),
    check(events) {
      const taken = events.find((event) => event.kind === 'interrupt');
      return (
        taken && {
          reason: 'step',
          unit: subject.index,
          text: `${description.interrupts[taken.source].title} interrupt.`,
        }
      );
    },
  };
}
