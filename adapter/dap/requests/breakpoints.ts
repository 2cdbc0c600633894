import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Breakpoint } from '../../../core/debug/breakpoints/breakpoints';
import type { Access, BreakpointRequest } from '../../../core/debug/breakpoints/resolve';
import type { Qualifiers } from '../../../core/debug/breakpoints/trigger';
import { watchedRange } from '../../../core/debug/breakpoints/watched-range';
import { instructionOnLine, type Listing } from '../../../core/debug/views/listings';
import { contains, locationText } from '../../../core/machine/description';
import { childNamed } from '../../../core/debug/views/item';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { Args } from '../args';
import type { Client } from '../client';
import { MAX_OFFSET, parseReference, referenceOf } from '../references';
import type { Handlers, Adapter } from '../adapter';
import type { Viewpoint } from '../../runtime/console/command';
import { sourceOf } from './stack';

const ACCESSES: readonly Access[] = ['write', 'read', 'readWrite'];

export const breakpointRequests: Handlers = {
  setBreakpoints(adapter, args) {
    const source = args.object('source');
    const id = source.optional('sourceReference', 'integer') ?? 0;
    const group =
      id > 0 ? `listing ${id}` : `file ${adapter.client.keyOf(adapter.client.pathIn(source.get('path', 'string')))}`;
    const entries =
      args.raw.breakpoints === undefined ? args.list('lines').map((line) => ({ line })) : args.list('breakpoints');
    const { breakpoints } = replace(adapter, group, entries, (entry) => {
      const [found, line] = [sourceOf(adapter, source), adapter.client.lineIn(entry.get('line', 'integer'))];
      if (typeof found === 'string' && args.raw.sourceModified)
        adapter.current?.renumbered.add(adapter.client.keyOf(found));
      if (typeof found === 'string') return { kind: 'line', file: found, line };
      const instruction = instructionOnLine(found, line);
      if (!instruction) throw new InputError('There is no code on or after this line.');
      return { kind: 'instruction', unit: found.debuggee.index, ...instruction };
    });
    const message =
      'The file has changed since it was built, so this may be the wrong line. Reload or restart to build it again.';
    return { breakpoints: args.raw.sourceModified ? breakpoints.map((each) => ({ message, ...each })) : breakpoints };
  },

  setFunctionBreakpoints: (adapter, args) =>
    replace(adapter, 'functions', args.list('breakpoints'), (entry) => ({
      kind: 'function',
      name: entry.get('name', 'string'),
    })),

  setInstructionBreakpoints: (adapter, args) =>
    replace(adapter, 'instructions', args.list('breakpoints'), (entry) => {
      const { unit, location } = parseReference(entry.get('instructionReference', 'string'));
      const offset = entry.optional('offset', 'integer') ?? 0;
      if (Math.abs(offset) > MAX_OFFSET) throw new InputError('That address is outside the memory.');
      return { kind: 'instruction', unit, location: location + offset };
    }),

  setDataBreakpoints: (adapter, args) =>
    replace(adapter, 'data', args.list('breakpoints'), (entry) => {
      const [reference, length, variable] = entry.get('dataId', 'string').split('+');
      if (!/^\d{1,7}$/.test(length)) throw new InputError('That data breakpoint is not one of ours.');
      const access = entry.raw.accessType === undefined ? 'write' : entry.choice('accessType', ACCESSES);
      return { kind: 'data', ...parseReference(reference), length: Number(length), access, variable };
    }),

  dataBreakpointInfo(adapter, args) {
    try {
      const { debuggee, code, expression } = watchDebuggee(adapter, args);
      const { location, length, variable } = watchedRange(
        debuggee,
        code,
        expression,
        args.optional('bytes', 'integer'),
      );
      const name = debuggee.vocabulary.nameAt(location, code);
      const where = `${locationText(debuggee.machine.description, location)}${length > 1 ? `, ${plural(length, 'byte')}` : ''}`;
      const dataId = [referenceOf(debuggee, location), length, ...(variable ? [variable] : [])].join('+');
      return { dataId, description: name ? `${name} (${where})` : where, accessTypes: ACCESSES, canPersist: true };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { dataId: null, description: error.message };
    }
  },

  setExceptionBreakpoints(adapter, args) {
    const options = args.list('filterOptions').map((entry) => new Args(entry));
    adapter.filters = [
      ...args.list('filters').map((id) => ({ id: typeof id === 'string' ? id : '', condition: '' })),
      ...options.map((entry) => ({
        id: entry.get('filterId', 'string'),
        condition: entry.optional('condition', 'string') ?? '',
      })),
    ];
    return { breakpoints: applyFilters(adapter) };
  },

  breakpointLocations(adapter, args) {
    const { client, breakpoints } = adapter;
    const found = sourceOf(adapter, args.object('source'));
    const first = args.get('line', 'integer');
    const last = args.optional('endLine', 'integer') ?? first;
    const sites =
      typeof found === 'string' ? (breakpoints.resolver?.linesOf(found) ?? []).flatMap((unit) => [...unit]) : [];
    const all =
      typeof found === 'string'
        ? sites.flatMap(([line, each]) => (each.length > 0 ? [line] : []))
        : found.lines.values();
    const lines = Array.from(new Set(all), (line) => client.lineOut(line)).filter(
      (line) => line >= first && line <= last,
    );
    return { breakpoints: lines.sort((a, b) => a - b).map((line) => ({ line })) };
  },
};

/** Every entry gets an answer, in order, even one that makes no sense. */
function replace(
  adapter: Adapter,
  group: string,
  entries: readonly unknown[],
  read: (entry: Args) => BreakpointRequest,
): { breakpoints: DebugProtocol.Breakpoint[] } {
  const requests = entries.map((raw): BreakpointRequest => {
    try {
      if (!adapter.isDebugging) throw new InputError('The program is running without debugging.');
      const entry = new Args(raw);
      return { ...read(entry), ...qualifiersOf(entry) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { kind: 'invalid', why: error.message };
    }
  });
  const { client, breakpoints } = adapter;
  return {
    breakpoints: breakpoints.set(group, requests).map((each) => describeBreakpoint(client, each, !adapter.current)),
  };
}

function qualifiersOf(entry: Args): Qualifiers {
  const [condition, hitCondition, logMessage] = ['condition', 'hitCondition', 'logMessage'].map((name) =>
    entry.optional(name, 'string'),
  );
  return { condition, hitCondition, logMessage };
}

export function describeBreakpoint(
  client: Client,
  breakpoint: Breakpoint,
  isPending = false,
): DebugProtocol.Breakpoint {
  const { id, problem, line, armed, request } = breakpoint;
  if (problem !== undefined) return { id, verified: false, message: problem, reason: isPending ? 'pending' : 'failed' };
  if (request.kind === 'data') return { id, verified: true };
  const [{ debuggee, location }] = armed;
  const described = { id, verified: true, instructionReference: referenceOf(debuggee, location) };
  if (line !== undefined) return { ...described, line: client.lineOut(line) };
  const position = request.kind === 'function' ? debuggee.positionOf(location) : undefined;
  return position
    ? { ...described, source: client.source(position.file), line: client.lineOut(position.line) }
    : described;
}

/** Shows the breakpoints that were set in a listing's earlier versions on the same instructions in this one. */
export function moveBreakpoints({ client, breakpoints }: Adapter, { id, name, debuggee, lines }: Listing): void {
  for (const breakpoint of breakpoints.all) {
    const { request, problem } = breakpoint;
    const isInListing = request.kind === 'instruction' && request.line !== undefined && request.unit === debuggee.index;
    const line = isInListing && problem === undefined ? lines.get(request.location) : undefined;
    if (line === undefined) continue;
    const place = { source: { name, sourceReference: id, origin: 'generated listing' }, line: client.lineOut(line) };
    client.event('breakpoint', {
      reason: 'changed',
      breakpoint: { ...describeBreakpoint(client, breakpoint), ...place },
    });
  }
}

export function applyFilters({ current, filters, isDebugging }: Adapter): DebugProtocol.Breakpoint[] {
  if (!current || !isDebugging) return filters.map(() => ({ verified: isDebugging }));
  const debug = current.debugger;
  debug.filters.clear();
  const answers = filters.map(({ id, condition }) => {
    try {
      debug.filters.enable(id, condition, current.debuggee(0).machine.description);
      return { verified: true };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { verified: false, message: error.message };
    }
  });
  debug.applyFilters();
  return answers;
}

/** What to watch: a row of the variables view, a memory reference, or an expression. */
function watchDebuggee(adapter: Adapter, args: Args): Viewpoint & { expression: string } {
  const name = args.get('name', 'string');
  const container = args.optional('variablesReference', 'integer') ?? 0;
  if (container > 0) {
    const { debuggee, code, item } = adapter.items.get(container);
    const { expression } = childNamed(item, name);
    if (expression === undefined) throw new InputError(`'${name}' is not in memory.`);
    return { debuggee, code, expression };
  }
  const isAddress = (args.raw.asAddress === true ? /^(0x[\da-f]+|\d+)$/i : /^0x[\da-f]{8}$/i).test(name);
  if (!isAddress || Number(name) <= MAX_OFFSET) {
    return { ...adapter.viewpoint(args), expression: isAddress ? String(Number(name)) : name };
  }
  const { unit, location } = parseReference(String(Number(name)));
  const debuggee = adapter.session.debuggee(unit);
  if (!contains(debuggee.machine.description, location)) throw new InputError('That address is outside the memory.');
  return { debuggee, code: debuggee.home, expression: locationText(debuggee.machine.description, location) };
}
