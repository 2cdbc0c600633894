// Breakpoints for clients that have no way of their own to set these kinds.
import type { Access, BreakpointRequest } from '../../../core/debug/breakpoints/resolve';
import { watchedRange } from '../../../core/debug/breakpoints/watched-range';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { count, operands, required, type Command, type Context } from './command';

const GROUP = 'console';

function add({ session: { breakpoints } }: Context, request: BreakpointRequest): string {
  const before = breakpoints.requestsIn(GROUP);
  const [{ id, problem }] = breakpoints.set(GROUP, [request, ...before]);
  if (problem === undefined) return `Breakpoint ${id} is set; 'unbreak' removes those set here.`;
  breakpoints.set(GROUP, before);
  throw new InputError(problem);
}

function withCondition(rest: string): [string, string | undefined] {
  const [, subject, condition] = /^(.*?)(?:\sif\s(.*))?$/s.exec(rest) ?? [];
  return [subject.trim(), condition];
}

/** A file's name alone will do for any source of the program. */
function placeIn({ session: { run }, subject }: Context, text: string): BreakpointRequest {
  const match = /^([^?]+):(\d+)$/.exec(text);
  if (!match) return { kind: 'function', name: text };
  const { host } = run;
  const lines = subject.map.programs.flatMap((program) => program.lines);
  const file = lines.find((line) => host.nameOf(line.file) === match[1])?.file ?? host.resolve(match[1]);
  return { kind: 'line', file, line: Number(match[2]) };
}

function watching(access: Access): Command['run'] {
  return (context, rest) => {
    const [text, condition] = withCondition(rest);
    const [place, wanted] = operands(text);
    const length = wanted === undefined ? undefined : count(context, wanted, 1, 0xffffff);
    const range = watchedRange(context.subject, context.code, required(place, 'a variable or an address'), length);
    return add(context, { kind: 'data', unit: context.subject.index, ...range, access, condition });
  };
}

export const STOPPING_COMMANDS: readonly Command[] = [
  {
    usage: 'break PLACE [if CONDITION]',
    summary: 'Stop at a label, an address or FILE:LINE.',
    run(context, rest) {
      const [name, condition] = withCondition(rest);
      return add(context, { ...placeIn(context, required(name, 'a label, an address or a line')), condition });
    },
  },
  { usage: 'watch PLACE [COUNT] [if CONDITION]', summary: 'Stop when memory is written.', run: watching('write') },
  { usage: 'rwatch PLACE [COUNT] [if CONDITION]', summary: 'Stop when memory is read.', run: watching('read') },
  {
    usage: 'unbreak',
    summary: 'Remove the breakpoints that were set in the console.',
    run({ session: { breakpoints } }) {
      const { length } = breakpoints.requestsIn(GROUP);
      breakpoints.set(GROUP, []);
      return `Removed ${plural(length, 'breakpoint')}.`;
    },
  },
];
