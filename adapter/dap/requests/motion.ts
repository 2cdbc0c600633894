import type { Granularity } from '../../../core/debug/stepping/step';
import { instructionOnLine } from '../../../core/debug/views/listings';
import { locationText } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import type { Location } from '../../../core/machine/location';
import type { Args } from '../args';
import { parseReference, referenceOf } from '../references';
import type { Handler, Handlers, Adapter } from '../adapter';
import { sourceOf } from './stack';

function granularityOf(args: Args): Granularity {
  return args.raw.granularity === 'instruction' ? 'instruction' : 'line';
}

function step(kind: 'in' | 'over' | 'out'): Handler {
  return (adapter, args) => {
    const debuggee = adapter.thread(args);
    const inTest = kind === 'in' ? adapter.testFramesOf(debuggee)?.stepIn() : undefined;
    return adapter.move(inTest ?? adapter.session.debugger.step(debuggee, kind, granularityOf(args)), 'step');
  };
}

export const motionRequests: Handlers = {
  continue(adapter) {
    const { session } = adapter;
    if (session.scheduler.motion !== 'run') adapter.move(session.debugger.run(), 'run');
    return { allThreadsContinued: true };
  },

  next: step('over'),
  stepIn: step('in'),
  stepOut: step('out'),

  pause(adapter, args) {
    const { session, client } = adapter;
    const { index } = adapter.thread(args);
    if (session.scheduler.motion) adapter.move(session.debugger.pause(index), 'step');
    // The client waits to hear that it has stopped, even if it was standing still.
    else client.event('stopped', { reason: 'pause', threadId: index + 1, allThreadsStopped: true });
    return undefined;
  },

  /** Only a replay, and what waits for one, lasts long enough to be cancelled. */
  cancel(adapter, args) {
    const { current: session, client, progress } = adapter;
    const requestId = args.optional('requestId', 'integer');
    if (requestId !== undefined && client.connection.withdraw(requestId) === 'under way')
      session?.scheduler.cancelQuery();
    const id = args.optional('progressId', 'string');
    if (!session || id === undefined || id !== progress.id) return undefined;
    if (session.scheduler.pendingQuery) session.scheduler.cancelQuery();
    else adapter.move(session.debugger.pause(session.debugger.stop.unit), 'step');
    return undefined;
  },

  stepBack(adapter, args) {
    const debug = adapter.session.debugger;
    const debuggee = adapter.thread(args);
    const inTest = adapter.testFramesOf(debuggee)?.stepBack(debuggee, granularityOf(args));
    return adapter.move(
      inTest ?? debug.rewinder.stepBack(debuggee, granularityOf(args), debug.macroDepth(debuggee)),
      'travel',
    );
  },

  reverseContinue(adapter) {
    return adapter.move(adapter.session.debugger.reverse(), 'travel');
  },

  gotoTargets(adapter, args) {
    const { client, session } = adapter;
    const debuggee = session.debuggee(session.debugger.stop.unit);
    const { line, locations } = codeOnLine(adapter, args.object('source'), client.lineIn(args.get('line', 'integer')));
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

  goto({ session }, args) {
    const { unit, location } = parseReference(String(args.get('targetId', 'integer')));
    session.expectPresent();
    const stop = session.debugger.jump(session.debuggee(unit), location);
    session.standAt(stop);
    return undefined;
  },
};

function codeOnLine(adapter: Adapter, source: Args, wanted: number): { line: number; locations: Location[] } {
  const found = sourceOf(adapter, source);
  if (typeof found !== 'string') {
    const instruction = instructionOnLine(found, wanted);
    if (!instruction) throw new InputError('there is no code on or after this line');
    return { line: instruction.line, locations: [instruction.location] };
  }
  const { unit } = adapter.session.debugger.stop;
  const resolution = adapter.breakpoints.resolver?.resolve({ kind: 'line', file: found, line: wanted });
  const sites = resolution?.sites.filter(({ debuggee }) => debuggee.index === unit) ?? [];
  return { line: resolution?.line ?? wanted, locations: sites.map(({ location }) => location) };
}
