// Ways of moving for those who do not step: letting time pass, and running one routine.
import { TRANSITION } from '../machine/call-stack';
import { InputError } from '../machine/errors';
import { spaceOf, type Location } from '../machine/location';
import type { Machine } from '../machine/machine';
import type { Debugger } from './debugger';
import type { Goal } from './goals';
import type { Operation, Stop } from './stop';
import type { Subject } from './target';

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
export function* ease(session: Debugger, { machine, index: unit }: Subject): Operation {
  const { rig } = session.target;
  const end = momentIn(session, LONGEST_HANDLER_SECONDS);
  while (!isAtEase(machine) && rig.moment < end) {
    const stop = yield* session.run(undefined, rig.moment + 1);
    if (stop.reason !== 'step') return stop;
  }
  return { reason: 'step', unit };
}

export function* wait(session: Debugger, subject: Subject, seconds: number): Operation {
  const stop = yield* session.run(undefined, momentIn(session, seconds));
  return stop.reason === 'step' ? yield* ease(session, subject) : stop;
}

/** `objection` says why the wait must go on, if it must. */
export function* waitUntil(session: Debugger, subject: Subject, objection: () => string | undefined): Operation {
  const end = momentIn(session, PATIENCE_SECONDS);
  for (let text = objection(); text !== undefined; text = objection()) {
    if (session.target.rig.moment >= end) return failure(subject, `After ${PATIENCE_SECONDS} s, ${text}.`);
    const stop = yield* wait(session, subject, 1 / LOOKS_PER_SECOND);
    if (stop.reason !== 'step') return stop;
  }
  return { reason: 'step', unit: subject.index };
}

/** Calls a routine from wherever the program is. It comes back there, with the registers as the routine left them. */
export function* call(session: Debugger, subject: Subject, entry: Location, name: string): Operation {
  const eased = yield* ease(session, subject);
  if (eased.reason !== 'step') return eased;
  const { machine } = subject;
  const { pc, calls, probe } = machine;
  if (spaceOf(entry) !== spaceOf(pc)) {
    const [here, there] = [pc, entry].map((place) => subject.codeLabelOf(place));
    throw new InputError(`the CPU is executing ${here}, and cannot call into ${there}`);
  }
  session.input(subject, { kind: 'call', location: entry });
  const depth = calls.depth - 1;
  const returned: Stop = { reason: 'step', unit: subject.index };
  const goal: Goal = {
    subject,
    arm: (on) => (probe.returnDepth = on ? depth : -1),
    check: () => (calls.depth <= depth ? returned : undefined),
  };
  const stop = session.verdictNow() ?? (yield* session.run(goal, momentIn(session, PATIENCE_SECONDS)));
  if (stop.reason !== 'step') return stop;
  const place = subject.placeText(machine.pc);
  if (stop !== returned)
    return failure(subject, `${name} has not returned in ${PATIENCE_SECONDS} s; it is at ${place}.`);
  if (machine.pc !== pc && machine.pc !== entry)
    return failure(subject, `${name} has left for ${place}, and will not return.`);
  if (machine.pc !== pc || machine.activity === 'skipping') session.jump(subject, pc);
  return returned;
}

function failure({ index: unit }: Subject, text: string): Stop {
  return { reason: 'exception', unit, title: 'Waited in vain', text };
}
