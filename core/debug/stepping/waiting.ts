// The ways of moving that tests and scripts use: letting time pass, and calling one routine.
import { TRANSITION } from '../../machine/call-stack';
import { InputError } from '../../machine/errors';
import { plural } from '../../machine/format';
import { spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import type { Debugger } from '../debugger';
import { Profiler } from '../profile/profiler';
import type { Goal } from './goals';
import type { Operation, Stop } from '../stop';
import type { Debuggee } from '../target';

/** For a call to return, or a condition to come true. */
export const TIMEOUT_SECONDS = 10;
const LOOKS_PER_SECOND = 1000;
/** A handler that takes longer may never return, so it is not waited for. */
const LONGEST_HANDLER_SECONDS = 0.1;

/** Whether the program itself has the CPU: no handler, service of the firmware, or skip is under way. */
function isInMainProgram({ activity, calls }: Machine): boolean {
  const causes = calls.state.causes.subarray(0, calls.depth);
  const isBetween = activity === 'interrupting' || activity === 'skipping';
  return !isBetween && causes.every((cause) => cause < 0 && cause !== TRANSITION);
}

function momentIn({ target: { rig } }: Debugger, seconds: number): number {
  return rig.moment + Math.round(seconds * rig.momentsPerSecond);
}

/** Runs until handlers and firmware calls have returned, so that registers and banks are the program's own. */
export function* finishHandlers(debug: Debugger, { machine, index: unit }: Debuggee): Operation {
  const { rig } = debug.target;
  const end = momentIn(debug, LONGEST_HANDLER_SECONDS);
  while (!isInMainProgram(machine) && rig.moment < end) {
    const stop = yield* debug.run(undefined, rig.moment + 1);
    if (stop.reason !== 'step') return stop;
  }
  return { reason: 'step', unit, showsUserCode: true };
}

export function* wait(debug: Debugger, debuggee: Debuggee, seconds: number): Operation {
  const stop = yield* debug.run(undefined, momentIn(debug, seconds));
  return stop.reason === 'step' ? yield* finishHandlers(debug, debuggee) : stop;
}

/** `unmet` says why the condition is false, and gives undefined once it holds. */
export function* waitUntil(
  debug: Debugger,
  debuggee: Debuggee,
  unmet: () => string | undefined,
  seconds = TIMEOUT_SECONDS,
): Operation {
  const end = momentIn(debug, seconds);
  for (let text = unmet(); text !== undefined; text = unmet()) {
    if (debug.target.rig.moment >= end) return timedOut(debuggee, `After ${seconds} s, ${text}.`);
    const stop = yield* wait(debug, debuggee, 1 / LOOKS_PER_SECOND);
    if (stop.reason !== 'step') return stop;
  }
  return { reason: 'step', unit: debuggee.index, showsUserCode: true };
}

/**
 * Calls a routine from wherever the program is. It comes back there, with the registers as the routine left them.
 * It fails if the routine takes more cycles than `budget`, not counting interrupts and halted time.
 */
export function* call(debug: Debugger, debuggee: Debuggee, entry: Location, name: string, budget?: number): Operation {
  const ready = yield* finishHandlers(debug, debuggee);
  if (ready.reason !== 'step') return ready;
  const { machine } = debuggee;
  const { pc, calls, probe } = machine;
  if (spaceOf(entry) !== spaceOf(pc)) {
    const [here, there] = [pc, entry].map((place) => debuggee.codeLabelOf(place));
    throw new InputError(`the CPU is executing ${here}, and cannot call into ${there}`);
  }
  debug.input(debuggee.index, { kind: 'call', location: entry });
  const depth = calls.depth - 1;
  debug.lastCall = { moment: debug.rig.moment, depth };
  const returned: Stop = { reason: 'step', unit: debuggee.index, showsUserCode: true };
  const goal: Goal = {
    debuggee,
    arm: (on) => (probe.returnDepth = on ? depth : -1),
    check: () => (calls.depth <= depth ? returned : undefined),
  };
  const profiler = budget === undefined ? undefined : new Profiler(debug.target);
  let stop: Stop;
  if (profiler) debug.observers = [...debug.observers, profiler];
  try {
    stop = debug.breakpointHere() ?? (yield* debug.run(goal, momentIn(debug, TIMEOUT_SECONDS)));
  } finally {
    debug.observers = debug.observers.filter((observer) => observer !== profiler);
  }
  if (stop.reason !== 'step') return stop;
  const place = debuggee.placeText(machine.pc);
  if (stop !== returned)
    return timedOut(debuggee, `${name} has not returned in ${TIMEOUT_SECONDS} s; it is at ${place}.`);
  if (machine.pc !== pc && machine.pc !== entry)
    return timedOut(debuggee, `${name} has left for ${place}, and will not return.`);
  if (machine.pc !== pc || machine.activity === 'skipping') debug.jump(debuggee, pc);
  const cycles = profiler?.profiles[debuggee.index].running.cycles ?? 0;
  return budget !== undefined && cycles > budget ? overBudget(debuggee, name, cycles, budget) : returned;
}

export function timedOut({ index: unit }: Debuggee, text: string): Stop {
  return { reason: 'exception', unit, title: 'Timed out', text };
}

export function overBudget({ index: unit }: Debuggee, what: string, cycles: number, budget: number): Stop {
  const text = `${what} took ${plural(cycles, 'cycle')}, and may take ${budget}.`;
  return { reason: 'exception', unit, title: 'Over budget', text, showsUserCode: true };
}
