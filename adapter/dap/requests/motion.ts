import type { Granularity } from '../../../core/debug/stepping/step';
import { instructionOnLine } from '../../../core/debug/views/listings';
import { locationText } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import type { Location } from '../../../core/machine/location';
import type { Args } from '../args';
import { parseReference, referenceOf } from '../references';
import type { Handler, Handlers, Session } from '../session';
import { sourceOf } from './stack';

function granularityOf(args: Args): Granularity {
  return args.raw.granularity === 'instruction' ? 'instruction' : 'line';
}

function step(kind: 'in' | 'over' | 'out'): Handler {
  return (session, args, afterwards) => {
    const { run } = session;
    const debuggee = session.thread(args);
    afterwards(() => run.move(run.debugger.step(debuggee, kind, granularityOf(args)), 'step'));
    return undefined;
  };
}

export const motionRequests: Handlers = {
  continue({ run }, _, afterwards) {
    if (run.driver.motion !== 'run') afterwards(() => run.move(run.debugger.run(), 'run'));
    return { allThreadsContinued: true };
  },

  next: step('over'),
  stepIn: step('in'),
  stepOut: step('out'),

  pause(session, args, afterwards) {
    const { run } = session;
    const { index } = session.thread(args);
    afterwards(() => (run.driver.motion ? run.move(run.debugger.pause(index), 'step') : run.repeatStop(index)));
    return undefined;
  },

  /** Only a replay, and what waits for one, lasts long enough to be cancelled. */
  cancel({ current: run, client: { connection } }, args, afterwards) {
    const requestId = args.optional('requestId', 'integer');
    if (requestId !== undefined && connection.withdraw(requestId) === 'under way') run?.driver.abandonInterlude();
    const id = args.optional('progressId', 'string');
    if (id === undefined || id !== run?.driver.progress.id) return undefined;
    if (run.driver.interlude) run.driver.abandonInterlude();
    else afterwards(() => run.move(run.debugger.pause(run.debugger.stop.unit), 'step'));
    return undefined;
  },

  stepBack(session, args, afterwards) {
    const { run } = session;
    const debuggee = session.thread(args);
    const macroDepth = run.debugger.macroDepth(debuggee);
    afterwards(() => run.move(run.debugger.rewinder.stepBack(debuggee, granularityOf(args), macroDepth), 'travel'));
    return undefined;
  },

  reverseContinue({ run }, _, afterwards) {
    afterwards(() => run.move(run.debugger.rewinder.reverse(run.debugger.stop), 'travel'));
    return undefined;
  },

  gotoTargets(session, args) {
    const { client, run } = session;
    const debuggee = run.debuggee(run.debugger.stop.unit);
    const { line, locations } = codeOnLine(session, args.object('source'), client.lineIn(args.get('line', 'integer')));
    const targets = locations.map((location) => {
      const instructionPointerReference = referenceOf(debuggee, location);
      const label = locationText(debuggee.machine.description, location);
      return {
        id: Number(instructionPointerReference),
        label,
        line: client.lineOut(line),
        instructionPointerReference,
      };
    });
    return { targets };
  },

  goto({ run }, args, afterwards) {
    const { unit, location } = parseReference(String(args.get('targetId', 'integer')));
    run.expectPresent();
    const stop = run.debugger.jump(run.debuggee(unit), location);
    afterwards(() => run.standAt(stop));
    return undefined;
  },
};

function codeOnLine(session: Session, source: Args, wanted: number): { line: number; locations: Location[] } {
  const found = sourceOf(session, source);
  if (typeof found !== 'string') {
    const instruction = instructionOnLine(found, wanted);
    if (!instruction) throw new InputError('there is no code on or after this line');
    return { line: instruction.line, locations: [instruction.location] };
  }
  const { unit } = session.run.debugger.stop;
  const resolution = session.breakpoints.resolver?.resolve({ kind: 'line', file: found, line: wanted });
  const sites = resolution?.sites.filter(({ debuggee }) => debuggee.index === unit) ?? [];
  return { line: resolution?.line ?? wanted, locations: sites.map(({ location }) => location) };
}
