import { compile } from '../../../core/debug/expression/compile';
import { assignment, type Place } from '../../../core/debug/expression/place';
import { InputError } from '../../../core/machine/errors';
import type { Context, Viewpoint } from './command';

const ASSIGNMENT = /^([^=<>!]+(?:![^=<>]+)?)=(?!=)(.*)$/s;

/** Carries out `PLACE = VALUE` and returns the place as written. Undefined if the text is no assignment. */
export function runAssignment(context: Context, text: string): string | undefined {
  const match = ASSIGNMENT.exec(text);
  if (match) assign(context, placeOf(context, match[1]), match[2]);
  return match?.[1].trim();
}

export function placeOf({ debuggee, code }: Viewpoint, expression: string): Place {
  const place = compile(expression, debuggee, code).place?.();
  if (!place) throw new InputError(`'${expression.trim()}' is not a register or a place in memory`);
  return place;
}

export function assign({ session, debuggee, code }: Context, place: Place, text: string): void {
  const { machine } = debuggee;
  // An edit box starts out holding the whole displayed value, such as `0x05 (5) @ ram1[0x30]`.
  const expression = /^\s*(-?\w+) [([]/.exec(text)?.[1] ?? text;
  const { pc } = machine;
  session.input(debuggee.index, assignment(machine, place, compile(expression, debuggee, code).value()));
  if (machine.pc !== pc && !session.scheduler.motion) session.standAt({ reason: 'goto', unit: debuggee.index });
  else session.listener.edited?.();
}
