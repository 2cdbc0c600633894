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
    summary: 'Stop at a label or an address.',
    run(context, rest) {
      const [name, condition] = withCondition(rest);
      return add(context, { kind: 'function', name: required(name, 'a label or an address'), condition });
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
