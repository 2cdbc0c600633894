// For clients that give a line and wait for it to finish: tests and the API.
import type { Stop } from '../../../core/debug/stop';
import type { Session } from '../session';
import type { Context } from './command';

const ARRIVALS: readonly Stop['reason'][] = ['entry', 'step', 'goto'];

/** A script names no frame, so a name means what it does to the user's program, even while the firmware runs. */
export function scriptContext(session: Session, unit: number): Context {
  const debuggee = session.debuggee(unit);
  const { pc } = debuggee.machine;
  return { session, debuggee, code: debuggee.map.programAt(pc)?.isFirmware ? debuggee.home : pc };
}

/** Why the machines have stopped short of where they were going. Undefined if they have arrived. */
export function interruptionOf(session: Session, stop: Stop | undefined): string | undefined {
  // A search of the past ends where it was meant to, whatever it has found.
  if (!stop || ARRIVALS.includes(stop.reason) || stop.isBeforeAccess || stop.isFruitless) return undefined;
  const debuggee = session.debuggee(stop.unit);
  return stop.text ?? `the program has stopped at a breakpoint, at ${debuggee.placeText(debuggee.machine.pc)}`;
}
