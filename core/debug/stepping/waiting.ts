// Ways of moving for those who do not step: letting time pass, and running one routine.
import { TRANSITION } from '../../machine/call-stack';
import { InputError } from '../../machine/errors';
import { spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import type { Debugger } from '../debugger';
import type { Goal } from './goals';
import type { Operation, Stop } from '../stop';
import type { Debuggee } from '../target';

/** For a call to return, or a condition to come true. */
export const PATIENCE_SECONDS = 10;
const LOOKS_PER_SECOND = 1000;
/** A handler that takes longer is taken to be the program's way of life. */
const LONGEST_HANDLER_SECONDS = 0.1;

/** Whether the program itself has the CPU: no handler, service of the firmware, or skip is under way. */
function isAtEase({ activity, calls }: Machine): boolean {
  const causes = calls.state.causes.subarray(0, calls.depth);
  const isBetween = activity === 'interrupting' || activity === 'skipping';
  return !isBetween && causes.every((cause) => cause < 0 && cause !== TRANSITION);
}

function momentIn({ target: { rig } }: Debugger, seconds: number): number {
  return rig.moment + Math.round(seconds * rig.momentsPerSecond);
}

/** Runs on, if need be, so that registers and banks are the program's own. */
export function* ease(debug: Debugger, { machine, index: unit }: Debuggee): Operation {
  const { rig } = debug.target;
  const end = momentIn(debug, LONGEST_HANDLER_SECONDS);
  while (!isAtEase(machine) && rig.moment < end) {
    const stop = yield* debug.run(undefined, rig.moment + 1);
    if (stop.reason !== 'step') return stop;
  }
  return { reason: 'step', unit };
}

export function* wait(debug: Debugger, debuggee: Debuggee, seconds: number): Operation {
  const stop = yield* debug.run(undefined, momentIn(debug, seconds));
  return stop.reason === 'step' ? yield* ease(debug, debuggee) : stop;
}

/** `objection` says why the wait must go on, if it must. */
export function* waitUntil(debug: Debugger, debuggee: Debuggee, objection: () => string | undefined): Operation {
  const end = momentIn(debug, PATIENCE_SECONDS);
  for (let text = objection(); text !== undefined; text = objection()) {
    if (debug.target.rig.moment >= end) return failure(debuggee, `After ${PATIENCE_SECONDS} s, ${text}.`);
    const stop = yield* wait(debug, debuggee, 1 / LOOKS_PER_SECOND);
    if (stop.reason !== 'step') return stop;
  }
  return { reason: 'step', unit: debuggee.index };
}

/** Calls a routine from wherever the program is. It comes back there, with the registers as the routine left them. */
export function* call(debug: Debugger, debuggee: Debuggee, entry: Location, name: string): Operation {
  const eased = yield* ease(debug, debuggee);
  if (eased.reason !== 'step') return eased;
  const { machine } = debuggee;
  const { pc, calls, probe } = machine;
  if (spaceOf(entry) !== spaceOf(pc)) {
    const [here, there] = [pc, entry].map((place) => debuggee.codeLabelOf(place));
    throw new InputError(`the CPU is executing ${here}, and cannot call into ${there}`);
  }
  debug.input(debuggee, { kind: 'call', location: entry });
  const depth = calls.depth - 1;
  const returned: Stop = { reason: 'step', unit: debuggee.index };
  const goal: Goal = {
    debuggee,
    arm: (on) => (probe.returnDepth = on ? depth : -1),
    check: () => (calls.depth <= depth ? returned : undefined),
  };
  const stop = debug.breakpointHere() ?? (yield* debug.run(goal, momentIn(debug, PATIENCE_SECONDS)));
  if (stop.reason !== 'step') return stop;
  const place = debuggee.placeText(machine.pc);
  if (stop !== returned)
    return failure(debuggee, `${name} has not returned in ${PATIENCE_SECONDS} s; it is at ${place}.`);
  if (machine.pc !== pc && machine.pc !== entry)
    return failure(debuggee, `${name} has left for ${place}, and will not return.`);
  if (machine.pc !== pc || machine.activity === 'skipping') debug.jump(debuggee, pc);
  return returned;
}

function failure({ index: unit }: Debuggee, text: string): Stop {
  return { reason: 'exception', unit, title: 'Waited in vain', text };
}
