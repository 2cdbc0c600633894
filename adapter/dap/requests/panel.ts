// The custom requests of messages.ts.
import type { Debuggee } from '../../../core/debug/target';
import { inlineValues } from '../../../core/debug/views/inline-values';
import { checkedSpeed } from '../../../core/launch/options';
import { cellBehind } from '../../../core/machine/glass';
import { bytesOf } from '../../host/saving/write';
import { toBase64 } from '../../host/text';
import type { Requests } from '../../messages';
import { buttonNamed, dotText, goToLastDrawn, named, reset } from '../../runtime/actions';
import { capture, CAPTURES, profile, saveCapture } from '../../runtime/captures';
import { dataHasRun, updateOfRun } from '../../runtime/sources';
import { restartAndReplay } from '../../runtime/launching';
import { loadState } from '../../runtime/states';
import type { Args } from '../args';
import { reload } from '../../runtime/reloading';
import type { Adapter } from '../adapter';

type Answer<Name extends keyof Requests> = Requests[Name][1] | Promise<Requests[Name][1]>;
type PanelHandlers = {
  readonly [Name in keyof Requests]: (adapter: Adapter, args: Args) => Answer<Name>;
};

const MAX_INLINE_LINES = 500;

function unitOf({ session }: Adapter, args: Args): Debuggee {
  return session.debuggee(args.optional('unit', 'integer') ?? 0);
}

export const panelRequests: PanelHandlers = {
  'pocket/subscribe'({ client, panel, session }, args) {
    client.drawer.isOffered = args.optional('drawsLayouts', 'boolean') ?? false;
    panel.subscribe(args.optional('acknowledges', 'boolean') ?? false);
    session.output.isWatched = true;
    session.scheduler.retune();
    return { units: session.target.debuggees.map(({ name, machine }) => ({ name, description: machine.description })) };
  },

  'pocket/acknowledge'({ panel }, args) {
    panel.acknowledge(args.get('serial', 'integer'));
    return {};
  },

  'pocket/listen'({ session }, args) {
    session.output.isHeard = args.get('on', 'boolean');
    session.scheduler.retune();
    return {};
  },

  'pocket/button'(adapter, args) {
    const { session } = adapter;
    const debuggee = unitOf(adapter, args);
    const name = buttonNamed(debuggee, args.get('name', 'string'));
    if (!args.get('down', 'boolean')) session.buttons.release(debuggee.index, name);
    // A stray key must not disturb a search of the past.
    else if (!session.isTravelling) session.buttons.hold(debuggee.index, name);
    return {};
  },

  'pocket/switch'(adapter, args) {
    const debuggee = unitOf(adapter, args);
    const { name } = named(debuggee.machine.description.switches, args.get('name', 'string'), 'switch');
    adapter.session.input(debuggee.index, { kind: 'switch', name, on: args.get('on', 'boolean') });
    return {};
  },

  'pocket/reset'(adapter, args) {
    reset(adapter.session, unitOf(adapter, args));
    return {};
  },

  'pocket/speed'({ session }, args) {
    session.scheduler.setSpeed(checkedSpeed(args.raw.speed));
    return {};
  },

  'pocket/seek'({ session }, args) {
    const seconds = args.get('seconds', 'number');
    session.move(session.debugger.seek(seconds), 'travel');
    return {};
  },

  'pocket/dot': (adapter, args) => ({ text: dotText(unitOf(adapter, args), cellOf(adapter, args)) }),

  'pocket/lastDrawn'(adapter, args) {
    goToLastDrawn(adapter.session, unitOf(adapter, args), cellOf(adapter, args));
    return {};
  },

  async 'pocket/save'(adapter, args) {
    await saveCapture(
      adapter.session,
      unitOf(adapter, args),
      args.choice('what', CAPTURES),
      args.get('path', 'string'),
    );
    return {};
  },

  async 'pocket/capture'(adapter, args) {
    const content = await capture(adapter.session, unitOf(adapter, args), args.choice('what', CAPTURES));
    return { data: toBase64(bytesOf(content)) };
  },

  async 'pocket/sourceUpdate'(adapter, args) {
    const { edits, ...rest } = await adapter.session.host.system.withFiles(() => updateOfRun(unitOf(adapter, args)));
    return {
      ...rest,
      files: Array.from(edits, ([{ path, lines }, each]) => ({ path, text: lines.join('\n'), edits: each })),
    };
  },

  'pocket/dataHasRun'(adapter, args) {
    const { client } = adapter;
    const key = client.keyOf(args.get('file', 'string'));
    return {
      hasRun: dataHasRun(unitOf(adapter, args), (path) => client.keyOf(path) === key, args.get('line', 'integer')),
    };
  },

  'pocket/drawn'({ client }, args) {
    client.drawer.receive(args.raw.drawings === undefined ? undefined : args.object('drawings').raw);
    return {};
  },

  async 'pocket/loadState'({ session }, args) {
    await loadState(session, args.get('path', 'string'));
    return {};
  },

  'pocket/profile': (adapter, args) => profile(adapter.session, unitOf(adapter, args), args.optional('path', 'string')),

  async 'pocket/reload'(adapter, args) {
    const result = await reload(adapter.session, args.optional('keepsBreakpoints', 'boolean') !== true);
    if (result.outcome !== 'unchanged') adapter.client.say(result.text);
    return result;
  },

  async 'pocket/replay'(adapter) {
    adapter.client.say(await restartAndReplay(adapter.session));
    return {};
  },

  'pocket/radix'({ session }, args) {
    session.debugger.stopEvaluator.radix = args.choice('radix', [2, 10, 16]);
    session.listener.edited?.();
    return {};
  },

  'pocket/inlineValues'(adapter, args) {
    const { session, client } = adapter;
    const { debuggee, code } = adapter.viewpoint(args);
    const file = client.pathIn(args.get('path', 'string'));
    const first = args.get('firstLine', 'integer');
    const last = Math.min(args.get('lastLine', 'integer'), first + MAX_INLINE_LINES);
    const sites = adapter.breakpoints.resolver?.linesOf(file)[debuggee.index] ?? [];
    const lines = [...sites].filter(([line, each]) => line >= first && line <= last && each.length > 0);
    const text = lines.length > 0 ? session.target.linesOf(file) : [];
    const values = lines.flatMap(([line]) => {
      const shown = inlineValues(debuggee, text[line - 1] ?? '', code, session.debugger.stopEvaluator.radix);
      return shown.length > 0 ? [{ line, text: shown.join(', ') }] : [];
    });
    return { values: values.sort((a, b) => a.line - b.line) };
  },
};

function cellOf(adapter: Adapter, args: Args): number {
  return cellBehind(unitOf(adapter, args).machine, args.get('cell', 'integer'));
}
