import type { DebugProtocol } from '@vscode/debugprotocol';
import { BuildError, formatDiagnostic, type Diagnostic } from '../../../core/asm/diagnostics';
import { FILTER_KINDS } from '../../../core/debug/breakpoints/filters';
import { launch } from '../../../core/launch/launch';
import { launchSummary } from '../../../core/launch/summary';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { readOptions } from '../../../core/launch/options';
import { GuardedHost } from '../../host/saving/write';
import { listenerFor } from '../../port/link';
import type { Args } from '../args';
import type { Client } from '../client';
import { ReportedError } from '../connection';
import { Run } from '../run';
import type { Handlers, Session } from '../session';
import { applyFilters, describeBreakpoint } from './breakpoints';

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
    const run = await session.client.connection.alone(() => open(session, args));
    session.client.event('initialized');
    await session.configured;
    afterwards(() => start(session, run));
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
    const run = await session.client.connection.alone(() => open(session, chosen, old));
    afterwards(() => {
      session.client.event('continued', { threadId: 1, allThreadsContinued: true });
      start(session, run);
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
    threads: current?.target.subjects.map(({ index, name }) => ({ id: index + 1, name })) ?? [],
  }),
};

async function open(session: Session, args: Args, old?: Run): Promise<Run> {
  const { client, breakpoints } = session;
  const asPath = <Value>(value: Value): Value | string =>
    typeof value === 'string' && /^file:/i.test(value) ? client.pathIn(value) : value;
  const host = new GuardedHost(client.system, asPath(args.optional('cwd', 'string')));
  const { options, ignored } = readOptions({ ...args.raw, program: asPath(args.raw.program) }, host);
  for (const name of ignored.filter((each) => !CLIENTS_OWN.test(each))) {
    client.say(`warning: the launch attribute '${name}' is unknown, and is ignored`);
  }
  // First, so that a client cannot save between the old run's last write of the card and the new one's reading of it.
  const listener = await listenerFor(options.settings, client.system, old?.port?.listener);
  await old?.saves.now();
  const launched = await withBuildReport(
    client,
    host.system.withFiles(() => launch(options, host)),
  ).catch((error: unknown) => {
    if (listener !== old?.port?.listener) listener?.close();
    throw error;
  });
  for (const warning of launched.units.flatMap(({ warnings = [] }) => warnings)) client.say(`warning: ${warning}`);
  old?.port?.close(listener);
  client.say(`${launchSummary(launched, host)} Type 'help' for the console's commands.`);
  old?.discard();
  client.system.tuneForCores();
  const run = new Run(client, host, options, launched, breakpoints, () => session.forgetHandles());
  session.current = run;
  session.isTerminated = false;
  session.launchArguments = args;
  if (old) inherit(run, old);
  applyFilters(session);
  for (const breakpoint of breakpoints.all) {
    client.event('breakpoint', { reason: 'changed', breakpoint: describeBreakpoint(client, breakpoint) });
  }
  if (listener) run.port?.serve(listener);
  await run.saves.begin();
  return run;
}

function inherit(run: Run, old: Run): void {
  const { isSubscribed, isListening } = old.driver.feed;
  Object.assign(run.driver.feed, { isSubscribed, isListening });
  run.debugger.judge.radix = old.debugger.judge.radix;
  run.reportCautions();
}

async function withBuildReport<Result extends { diagnostics: readonly Diagnostic[] }>(
  client: Client,
  building: Promise<Result>,
): Promise<Result> {
  const report = (diagnostics: readonly Diagnostic[]): void => {
    for (const each of diagnostics)
      client.say(formatDiagnostic(each), each.severity === 'error' ? 'stderr' : 'console', each);
    client.custom('pocket/problems', { kind: 'build', problems: [...diagnostics] });
  };
  try {
    const result = await building;
    report(result.diagnostics);
    return result;
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    report(error.diagnostics);
    const errors = error.diagnostics.filter(({ severity }) => severity === 'error');
    const more = errors.length > 1 ? ` (and ${plural(errors.length - 1, 'more error')})` : '';
    throw new ReportedError(formatDiagnostic(errors[0]).split('\n')[0] + more);
  }
}

function start(session: Session, run: Run): void {
  if (session.current !== run) return;
  session.announceThreads();
  const stopOnEntry = session.isDebugging && run.options.stopOnEntry === true;
  run.move(run.debugger.start(stopOnEntry), stopOnEntry ? 'step' : 'run');
}

async function finish(session: Session): Promise<void> {
  await session.current?.end();
  session.current = undefined;
  session.isTerminated = true;
  session.onConfigured();
}
