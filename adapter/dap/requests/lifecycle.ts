import type { DebugProtocol } from '@vscode/debugprotocol';
import { FILTER_KINDS } from '../../../core/debug/breakpoints/filters';
import { InputError } from '../../../core/machine/errors';
import { readOptions, type LaunchOptions } from '../../../core/launch/options';
import { GuardedHost } from '../../host/saving/write';
import { rehearse } from '../../testing/debugging';
import { isSuite } from '../../testing/ptest';
import type { Args } from '../args';
import type { Client } from '../client';
import { open } from '../launching';
import type { Run } from '../run';
import type { Handlers, Session } from '../session';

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
  initialize(session, args) {
    session.client.traits = args;
    session.isInitialized = true;
    return CAPABILITIES;
  },

  async launch(session, args, afterwards) {
    if (session.current) throw new InputError('a program is running already; restart it, or start another session');
    const start = await session.client.connection.alone(() => prepare(session, args));
    session.client.event('initialized');
    await session.configured;
    afterwards(start);
    return undefined;
  },

  attach() {
    throw new InputError('there is nothing to attach to; set "request" to "launch"');
  },

  configurationDone(session, _, afterwards) {
    afterwards(session.onConfigured);
    return undefined;
  },

  /** If the new build fails, the old run is left as it was. */
  async restart(session, args, afterwards) {
    const old = session.run;
    const fresh = args.object('arguments');
    const chosen = fresh.raw.program === undefined ? (session.launchArguments ?? fresh) : fresh;
    const start = await session.client.connection.alone(() => prepare(session, chosen, old));
    afterwards(() => {
      session.client.event('continued', { threadId: 1, allThreadsContinued: true });
      start();
    });
    return undefined;
  },

  /** It says `terminated` once, since dape answers each with another `terminate`. */
  async terminate(session, _, afterwards) {
    if (session.isTerminated) return undefined;
    await session.client.connection.alone(() => finish(session));
    afterwards(() => {
      session.announceThreads();
      session.client.event('terminated');
    });
    return undefined;
  },

  async disconnect(session, _, afterwards) {
    await session.client.connection.alone(() => finish(session));
    afterwards(session.close);
    return undefined;
  },

  threads: ({ current }) => ({
    threads: current?.target.debuggees.map(({ index, name }) => ({ id: index + 1, name })) ?? [],
  }),
};

/** Returns what sets the program going. */
async function prepare(session: Session, args: Args, old?: Run): Promise<() => void> {
  const { client } = session;
  const asPath = <Value>(value: Value): Value | string =>
    typeof value === 'string' && /^file:/i.test(value) ? client.pathIn(value) : value;
  const host = new GuardedHost(client.system, asPath(args.optional('cwd', 'string')));
  const given = args.raw.program;
  const program = Array.isArray(given) ? given.map(asPath<unknown>) : asPath(given);
  const { options, replay } = isSuite(program)
    ? await rehearse(client, host, host.resolve(program), args)
    : { options: optionsIn({ ...args.raw, program }, host, client), replay: undefined };
  const run = await open(session, host, options, old);
  session.launchArguments = args;
  const state = replay?.state;
  if (state !== undefined) await host.system.withFiles(() => run.debugger.loadState(state));
  return () => {
    if (session.current !== run) return;
    session.announceThreads();
    const stopOnEntry = session.isDebugging && options.stopOnEntry === true;
    if (replay) run.replay(replay);
    else run.move(run.debugger.start(stopOnEntry), stopOnEntry ? 'step' : 'run');
  };
}

function optionsIn(attributes: object, host: GuardedHost, client: Client): LaunchOptions {
  const { options, ignored } = readOptions(attributes, host);
  for (const name of ignored.filter((each) => !CLIENTS_OWN.test(each))) {
    client.say(`warning: the launch attribute '${name}' is unknown, and is ignored`);
  }
  return options;
}

async function finish(session: Session): Promise<void> {
  await session.current?.end();
  session.current = undefined;
  session.isTerminated = true;
  session.onConfigured();
}
