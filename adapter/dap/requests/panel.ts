// The custom requests of messages.ts.
import type { Debuggee } from '../../../core/debug/target';
import { inlineValues } from '../../../core/debug/views/inline-values';
import { checkedSpeed } from '../../../core/launch/options';
import { cellBehind } from '../../../core/machine/glass';
import { bytesOf } from '../../host/saving/write';
import { toBase64 } from '../../host/text';
import type { Requests } from '../../messages';
import { contentOf, dotText, goToLastDrawn, loadState, named, profile, reset, SAVABLE, save } from '../actions';
import type { Args } from '../args';
import type { Afterwards } from '../connection';
import { reload, restartAndReplay } from '../reloading';
import type { Session } from '../session';

type Answer<Name extends keyof Requests> = Requests[Name][1] | Promise<Requests[Name][1]>;
type PanelHandlers = {
  readonly [Name in keyof Requests]: (session: Session, args: Args, afterwards: Afterwards) => Answer<Name>;
};

const MAX_INLINE_LINES = 500;

function unitOf({ run }: Session, args: Args): Debuggee {
  return run.debuggee(args.optional('unit', 'integer') ?? 0);
}

export const panelRequests: PanelHandlers = {
  'pocket/subscribe'({ client, run: { driver, target } }, args, afterwards) {
    client.drawer.isOffered = args.optional('drawsLayouts', 'boolean') ?? false;
    afterwards(() => {
      driver.feed.isSubscribed = true;
      driver.retune();
    });
    return { units: target.debuggees.map(({ name, machine }) => ({ name, description: machine.description })) };
  },

  'pocket/listen'({ run: { driver } }, args) {
    driver.feed.isListening = args.get('on', 'boolean');
    driver.retune();
    return {};
  },

  'pocket/button'(session, args) {
    const debuggee = unitOf(session, args);
    const { name } = named(debuggee.machine.description.buttons, args.get('name', 'string'), 'button');
    const down = args.get('down', 'boolean');
    // The panel lets go of its buttons whenever it loses focus, and that must not disturb a search of the past.
    if (session.run.driver.motion !== 'travel') session.run.input(debuggee, { kind: 'button', name, down });
    return {};
  },

  'pocket/switch'(session, args) {
    const debuggee = unitOf(session, args);
    const { name } = named(debuggee.machine.description.switches, args.get('name', 'string'), 'switch');
    session.run.input(debuggee, { kind: 'switch', name, on: args.get('on', 'boolean') });
    return {};
  },

  'pocket/reset'(session, args, afterwards) {
    afterwards(reset(session.run, unitOf(session, args)));
    return {};
  },

  'pocket/speed'({ run }, args) {
    run.driver.setSpeed(checkedSpeed(args.raw.speed));
    return {};
  },

  'pocket/seek'({ run }, args, afterwards) {
    const seconds = args.get('seconds', 'number');
    afterwards(() => run.move(run.debugger.seek(seconds), 'travel', false));
    return {};
  },

  'pocket/dot': (session, args) => ({ text: dotText(unitOf(session, args), cellOf(session, args)) }),

  'pocket/lastDrawn'(session, args, afterwards) {
    afterwards(goToLastDrawn(session.run, unitOf(session, args), cellOf(session, args)));
    return {};
  },

  async 'pocket/save'(session, args) {
    await save(session.run, unitOf(session, args), args.choice('what', SAVABLE), args.get('path', 'string'));
    return {};
  },

  async 'pocket/capture'(session, args) {
    const content = await contentOf(session.run, unitOf(session, args), args.choice('what', SAVABLE));
    return { data: toBase64(bytesOf(content)) };
  },

  'pocket/drawn'({ client }, args) {
    client.drawer.receive(args.raw.drawings === undefined ? undefined : args.object('drawings').raw);
    return {};
  },

  async 'pocket/loadState'({ run }, args, afterwards) {
    afterwards(await loadState(run, args.get('path', 'string')));
    return {};
  },

  'pocket/profile': (session, args) => profile(session.run, unitOf(session, args), args.optional('path', 'string')),

  async 'pocket/reload'(session, args, afterwards) {
    const result = await reload(session, afterwards, args.optional('keepsBreakpoints', 'boolean') !== true);
    if (result.outcome !== 'unchanged') session.client.say(result.text);
    return result;
  },

  async 'pocket/replay'(session, _, afterwards) {
    session.client.say(await restartAndReplay(session, afterwards));
    return {};
  },

  'pocket/radix'({ run }, args, afterwards) {
    run.debugger.stopEvaluator.radix = args.choice('radix', [2, 10, 16]);
    afterwards(() => run.edited());
    return {};
  },

  'pocket/inlineValues'(session, args) {
    const { run, client } = session;
    const { debuggee, code } = session.viewpoint(args);
    const file = client.pathIn(args.get('path', 'string'));
    const first = args.get('firstLine', 'integer');
    const last = Math.min(args.get('lastLine', 'integer'), first + MAX_INLINE_LINES);
    const sites = session.breakpoints.resolver?.linesOf(file)[debuggee.index] ?? [];
    const lines = [...sites].filter(([line, each]) => line >= first && line <= last && each.length > 0);
    const text = lines.length > 0 ? run.target.linesOf(file) : [];
    const values = lines.flatMap(([line]) => {
      const shown = inlineValues(debuggee, text[line - 1] ?? '', code, run.debugger.stopEvaluator.radix);
      return shown.length > 0 ? [{ line, text: shown.join(', ') }] : [];
    });
    return { values: values.sort((a, b) => a.line - b.line) };
  },
};

function cellOf(session: Session, args: Args): number {
  return cellBehind(unitOf(session, args).machine, args.get('cell', 'integer'));
}
