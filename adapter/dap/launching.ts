// From launch options to a session's run, at the first launch and at each that takes another's place.
import { BuildError, formatDiagnostic, type Diagnostic } from '../../core/asm/diagnostics';
import { launch, type Launched } from '../../core/launch/launch';
import type { LaunchOptions } from '../../core/launch/options';
import { launchSummary } from '../../core/launch/summary';
import { plural } from '../../core/machine/format';
import type { GuardedHost } from '../host/saving/write';
import type { Listener } from '../host/system';
import { listenerFor } from '../port/link';
import type { Client } from './client';
import { ReportedError } from './connection';
import { applyFilters, describeBreakpoint } from './requests/breakpoints';
import { Run } from './run';
import type { Session } from './session';

/** If the build fails, the old run is left as it was. */
export async function open(session: Session, host: GuardedHost, options: LaunchOptions, old?: Run): Promise<Run> {
  const { client } = session;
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
  client.say(`${launchSummary(launched, host)} Type 'help' for the console's commands.`);
  const run = install(session, host, options, launched, listener, old);
  await run.saves.begin();
  return run;
}

/** Makes these machines the session's. They stand still until they are told to move. */
export function install(
  session: Session,
  host: GuardedHost,
  options: LaunchOptions,
  launched: Launched,
  listener?: Listener,
  old?: Run,
): Run {
  const { client, breakpoints } = session;
  old?.port?.close(listener);
  old?.discard();
  client.system.tuneForCores();
  const run = new Run(client, host, options, launched, breakpoints, () => session.forgetHandles());
  session.current = run;
  session.isTerminated = false;
  if (old) inherit(run, old);
  applyFilters(session);
  for (const breakpoint of breakpoints.all) {
    client.event('breakpoint', { reason: 'changed', breakpoint: describeBreakpoint(client, breakpoint) });
  }
  if (listener) run.port?.serve(listener);
  announceSources(run);
  return run;
}

/** `failed` has read the files of a build that did not become the run's. */
export function announceSources({ client, host, target }: Run, failed?: GuardedHost): void {
  const read = new Set([...host.inputs, ...(failed?.inputs ?? [])]);
  for (const { storage } of target.launched.units) if (storage) read.delete(storage.path);
  client.event('pocket/sources', { files: [...read].filter((path) => !host.isShipped(path)) });
}

function inherit(run: Run, old: Run): void {
  const { isSubscribed, isListening } = old.driver.feed;
  Object.assign(run.driver.feed, { isSubscribed, isListening });
  run.debugger.stopEvaluator.radix = old.debugger.stopEvaluator.radix;
  if (run.port && old.port) run.port.isLogging = old.port.isLogging;
  run.reportCautions();
}

export async function withBuildReport<Result extends { diagnostics: readonly Diagnostic[] }>(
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
