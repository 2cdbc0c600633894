// Breakpoints for clients that have no way of their own to set these kinds.
import type { Access, BreakpointRequest } from '../../../core/debug/breakpoints/resolve';
import { watchedRange } from '../../../core/debug/breakpoints/watched-range';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { clause, count, operands, required, type Command, type Context } from './command';

const GROUP = 'console';

function add(
  {
    session: {
      debugger: { breakpoints },
    },
  }: Context,
  request: BreakpointRequest,
): string {
  const before = breakpoints.inGroup(GROUP).map((each) => each.request);
  const [{ id, problem }] = breakpoints.set(GROUP, [request, ...before]);
  if (problem === undefined) return `Breakpoint ${id} is set; 'unbreak ${id}' removes it.`;
  breakpoints.set(GROUP, before);
  throw new InputError(problem);
}

/** A file's name alone will do for any source of the program. */
function placeIn({ session, debuggee }: Context, text: string): BreakpointRequest {
  const match = /^([^?]+):(\d+)$/.exec(text);
  if (!match) return { kind: 'function', name: text };
  const { host } = session;
  const lines = debuggee.map.programs.flatMap((program) => program.lines);
  const file = lines.find((line) => host.nameOf(line.file) === match[1])?.file ?? host.resolve(match[1]);
  return { kind: 'line', file, line: Number(match[2]) };
}

function watching(access: Access): Command['run'] {
  return (context, rest) => {
    const [watched, logMessage] = clause(rest, 'log');
    const [text, condition] = clause(watched, 'if');
    if (logMessage === '') throw new InputError("say what to log, as in 'log score is {new}'");
    const [place, wanted] = operands(text);
    const length = wanted === undefined ? undefined : count(context, wanted, 1, 0xffffff);
    const range = watchedRange(context.debuggee, context.code, required(place, 'a variable or an address'), length);
    return add(context, { kind: 'data', unit: context.debuggee.index, ...range, access, condition, logMessage });
  };
}

export const STOPPING_COMMANDS: readonly Command[] = [
  {
    usage: 'break PLACE [if CONDITION] [log TEXT]',
    summary: 'Stop at a label, an address or FILE:LINE.',
    run(context, rest) {
      const [place, logMessage] = clause(rest, 'log');
      const [name, condition] = clause(place, 'if');
      return add(context, {
        ...placeIn(context, required(name, 'a label, an address or a line')),
        condition,
        logMessage,
      });
    },
  },
  {
    usage: 'watch PLACE [COUNT] [if CONDITION] [log TEXT]',
    summary: 'Stop when memory is written, or with log only say so.',
    run: watching('write'),
  },
  {
    usage: 'rwatch PLACE [COUNT] [if CONDITION] [log TEXT]',
    summary: 'The same when it is read.',
    run: watching('read'),
  },
  {
    usage: 'unbreak [NUMBER]',
    summary: 'Remove a breakpoint that was set in the console, or all of those.',
    run(
      {
        session: {
          debugger: { breakpoints },
        },
      },
      rest,
    ) {
      const all = breakpoints.inGroup(GROUP);
      const kept = all.filter(({ id }) => rest !== '' && String(id) !== rest);
      if (rest !== '' && kept.length === all.length) {
        const numbers = all.map(({ id }) => id).toReversed();
        throw new InputError(`no breakpoint '${rest}' was set here; the console has ${numbers.join(', ') || 'none'}`);
      }
      breakpoints.set(
        GROUP,
        kept.map(({ request }) => request),
      );
      return `Removed ${plural(all.length - kept.length, 'breakpoint')}.`;
    },
  },
];
