import type { DebugProtocol } from '@vscode/debugprotocol';
import { FILTER_KINDS } from '../../../core/debug/breakpoints/filters';
import { InputError } from '../../../core/machine/errors';
import { readOptions, type LaunchOptions } from '../../../core/launch/options';
import { GuardedHost } from '../../host/saving/write';
import { launchSession, openStorage, restart } from '../../runtime/launching';
import { restoreState } from '../../runtime/states';
import { recordTest } from '../../testing/debugging';
import { isSuite } from '../../testing/ptest';
import { TestFrames } from '../../testing/test-frames';
import type { Adapter, Handlers } from '../adapter';
import type { Args } from '../args';
import type { Client } from '../client';
import { EventSender } from '../events';

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsRestartRequest: true,
  supportsTerminateRequest: true,
  supportsCancelRequest: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsGotoTargetsRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsDataBreakpointBytes: true,
  supportsBreakpointLocationsRequest: true,
  supportsExceptionInfoRequest: true,
  supportsExceptionFilterOptions: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsSetVariable: true,
  supportsSetExpression: true,
  supportsValueFormattingOptions: true,
  supportsCompletionsRequest: true,
  completionTriggerCharacters: ['.', ' '],
  supportsReadMemoryRequest: true,
  supportsWriteMemoryRequest: true,
  supportsDisassembleRequest: true,
  supportsLoadedSourcesRequest: true,
  exceptionBreakpointFilters: FILTER_KINDS.map(({ id, label, summary, narrowing }) => ({
    filter: id,
    label,
    description: summary,
    default: false,
    supportsCondition: narrowing !== undefined,
    conditionDescription: narrowing && `Names of ${narrowing.what}, or !name for all but that`,
  })),
};

/** What editors add to a configuration for their own use. */
const CLIENTS_OWN =
  /^(_.*|type|request|name|noDebug|cwd|presentation|debugServer|.*Task|internalConsoleOptions|serverReadyAction|suppress.*|linux|osx|windows)$/;

export const lifecycleRequests: Handlers = {
  initialize(adapter, args) {
    adapter.client.traits = args;
    adapter.isInitialized = true;
    return CAPABILITIES;
  },

  async launch(adapter, args) {
    if (adapter.current) throw new InputError('a program is running already; restart it, or start another session');
    const start = await adapter.inTransition(prepare(adapter, args));
    adapter.client.event('initialized');
    await adapter.configured;
    return adapter.asRequested(start);
  },

  attach() {
    throw new InputError('there is nothing to attach to; set "request" to "launch"');
  },

  configurationDone(adapter) {
    adapter.onConfigured();
    return undefined;
  },

  /** If the new build fails, the old run is left as it was. */
  async restart(adapter, args) {
    const fresh = args.object('arguments');
    const chosen = fresh.raw.program === undefined ? (adapter.launchArguments ?? fresh) : fresh;
    await adapter.session.exclusively(async () => (await prepare(adapter, chosen))());
    return undefined;
  },

  /** It says `terminated` once, since dape answers each with another `terminate`. */
  async terminate(adapter) {
    if (adapter.isTerminated) return undefined;
    await adapter.inTransition(finish(adapter));
    adapter.announceThreads();
    adapter.client.event('terminated');
    return undefined;
  },

  async disconnect(adapter) {
    await adapter.inTransition(finish(adapter));
    // After the response has gone.
    adapter.client.system.soon(adapter.close);
    return undefined;
  },

  threads: ({ current }) => ({
    threads: current?.target.debuggees.map(({ index, name }) => ({ id: index + 1, name })) ?? [],
  }),
};

/** Launches, or restarts the session if there is one. Returns what sets the program going. */
async function prepare(adapter: Adapter, args: Args): Promise<() => void> {
  const { client } = adapter;
  const asPath = <Value>(value: Value): Value | string =>
    typeof value === 'string' && /^file:/i.test(value) ? client.pathIn(value) : value;
  const host = new GuardedHost(client.system, asPath(args.optional('cwd', 'string')));
  const given = args.raw.program;
  const program = Array.isArray(given) ? given.map(asPath<unknown>) : asPath(given);
  const test = isSuite(program)
    ? await recordTest(host, host.resolve(program), args.optional('test', 'string'), {
        includePaths: args.raw.includePaths,
      })
    : undefined;
  if (test) client.say(`Debugging the test '${test.name}'.`, 'console', test.position);
  const options = test?.options ?? optionsIn({ ...args.raw, program }, host, client);

  if (adapter.current) await restart(adapter.current, host, options);
  else {
    const events = new EventSender(adapter);
    adapter.current = await launchSession(host, options, events, { breakpoints: adapter.breakpoints });
    adapter.isTerminated = false;
    events.replaced();
    await openStorage(adapter.current);
  }
  adapter.launchArguments = args;
  const { session } = adapter;
  if (test?.replay?.state !== undefined) await restoreState(session, test.replay.state);
  const prepared = session.debugger;
  adapter.test = test && new TestFrames(test, prepared);
  return () => {
    if (adapter.current?.debugger !== prepared) return;
    adapter.announceThreads();
    if (test?.replay) session.replay(test.replay);
    else session.start(adapter.isDebugging && options.stopOnEntry === true);
  };
}

function optionsIn(attributes: object, host: GuardedHost, client: Client): LaunchOptions {
  const { options, ignored } = readOptions(attributes, host);
  for (const name of ignored.filter((each) => !CLIENTS_OWN.test(each))) {
    client.say(`warning: the launch attribute '${name}' is unknown, and is ignored`);
  }
  return options;
}

async function finish(adapter: Adapter): Promise<void> {
  await adapter.current?.close();
  adapter.current = undefined;
  adapter.isTerminated = true;
  adapter.onConfigured();
}
