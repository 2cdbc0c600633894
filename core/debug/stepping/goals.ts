// Where a forward run is meant to end, if no breakpoint ends it first.
import type { Location } from '../../machine/location';
import type { MachineEvent } from '../../machine/probe';
import { isAtInstruction } from '../../machine/rig';
import type { Stop } from '../stop';
import type { Debuggee } from '../target';
import { GOAL } from '../execution/traps';

export interface Goal {
  readonly debuggee: Debuggee;
  /** Sets up the unit's probe for a slice, or with `false` undoes that. */
  arm(on: boolean): void;
  /** Called whenever the unit has events, or has arrived at a trap. */
  check(events: readonly MachineEvent[]): Stop | undefined;
  /** Called between slices. */
  poll?(): Stop | undefined;
}

export function locationGoal(debuggee: Debuggee, location: Location, reason: Stop['reason']): Goal {
  const { machine, traps, index: unit } = debuggee;
  return {
    debuggee,
    arm: (on) => traps.set(location, GOAL, on),
    check: () => (machine.pc === location && isAtInstruction(machine) ? { reason, unit } : undefined),
  };
}

export function interruptGoal(debuggee: Debuggee): Goal {
  const { probe, description } = debuggee.machine;
  const wasWanted = probe.wantsInterrupts;
  return {
    debuggee,
    arm: (on) => (probe.wantsInterrupts = on || wasWanted),
    check(events) {
      const taken = events.find((event) => event.kind === 'interrupt');
      return (
        taken && {
          reason: 'step',
          unit: debuggee.index,
          text: `${description.interrupts[taken.source].title} interrupt.`,
        }
      );
    },
  };
}
