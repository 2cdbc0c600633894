// From launch options to a session, and restarting it.
import { BuildError, type Diagnostic } from '../../core/asm/diagnostics';
import { inputsFor, inputsSoFar } from '../../core/debug/reload/past';
import { Target } from '../../core/debug/target';
import { launch } from '../../core/launch/launch';
import type { LaunchOptions } from '../../core/launch/options';
import { errorText, InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { GuardedHost } from '../host/saving/write';
import type { SessionListener } from './listener';
import { listenerFor } from './port/link';
import { Session, type Launch, type SessionOptions } from './session';

/** The machines stand at reset. Nothing is saved until `openStorage`, or `session.storage.open`, has been called. */
export async function launchSession(
  host: GuardedHost,
  options: LaunchOptions,
  listener: SessionListener,
  settings?: SessionOptions,
): Promise<Session> {
  const socket = await listenerFor(options.settings, host.system);
  try {
    const session = new Session(await build(host, options, listener), listener, settings);
    session.port?.serve(socket);
    return session;
  } catch (error) {
    await socket?.close();
    throw error;
  }
}

/** A file that cannot be written gets a warning now, and the run goes on. */
export async function openStorage({ storage, listener }: Session): Promise<void> {
  try {
    await storage.open();
  } catch (error) {
    listener.alert(`${errorText(error)}, so this run's saves cannot be kept in it`);
  }
}

/** Builds again, and leaves new machines at reset. If the build fails, the old ones stay as they were. */
export async function restart(session: Session, host: GuardedHost, options: LaunchOptions): Promise<void> {
  await relaunch(session, host, options, true);
  session.buttons.apply();
}

/** Restarts, and hurries through the inputs so far. Returns what to tell the user. */
export function restartAndReplay(session: Session): Promise<string> {
  session.expectPresent();
  const { statePath, host, launch: old } = session;
  if (statePath !== undefined) {
    throw new InputError(`this run began from ${host.nameOf(statePath)}, not from reset; restart, and load that again`);
  }
  const { rig } = session.target;
  const [end, past] = [rig.moment, [...session.earlierInputs, ...inputsSoFar(session.target)]];
  const stop =
    session.scheduler.motion === 'run'
      ? undefined
      : { reason: 'goto' as const, unit: session.debugger.stop.unit, showsUserCode: true };
  return session.exclusively(async () => {
    const options = { ...old.options, clock: old.launched.clock };
    // The inputs say when the buttons were pressed and the port was plugged in.
    await relaunch(session, new GuardedHost(host.system, host.workingFolder), options, false);
    const inputs = inputsFor(session.target, past);
    session.replay({ inputs, end, stop });
    const lost = past.length - inputs.length;
    const leftOut = lost > 0 ? ` That leaves out ${plural(lost, 'edit')} of what is not a variable.` : '';
    return `Restarted, to replay ${plural(inputs.length, 'input')} up to ${(end / rig.momentsPerSecond).toFixed(3)} s.${leftOut}`;
  });
}

async function relaunch(session: Session, host: GuardedHost, options: LaunchOptions, replugs: boolean): Promise<void> {
  const open = session.port?.listener;
  const socket = await listenerFor(options.settings, host.system, open);
  const replace = async (): Promise<void> => {
    // The new launch reads the card from its file.
    await session.save();
    const earlier = session.target;
    const built = await build(host, options, session.listener);
    session.replace(built, new Target(built.launched, host), true);
    session.statePath = undefined;
    session.earlierInputs = [];
    session.scheduler.setSpeed(options.speed ?? 1);
    session.listener.replaced?.(earlier);
    await openStorage(session);
  };
  try {
    await (session.port?.whileReplacing('the restart', replace, replugs) ?? replace());
  } catch (error) {
    if (socket !== open) await socket?.close();
    throw error;
  }
  if (socket !== open) session.port?.serve(socket);
}

async function build(host: GuardedHost, options: LaunchOptions, listener: SessionListener): Promise<Launch> {
  const launched = await reportingBuild(
    listener,
    host.system.withFiles(() => launch(options, host)),
  );
  listener.launched?.(launched);
  const sources = sourcesRead(host, launched.units[0].storage?.path);
  listener.sourcesChanged?.(sources);
  host.system.tuneForCores(launched.definition.wantsMoreInlining ?? false);
  return { host, options, launched, sources };
}

/** The user's files that a host has read, other than the storage. */
export function sourcesRead(host: GuardedHost, storagePath: string | undefined): string[] {
  return [...host.inputs].filter((path) => path !== storagePath && !host.isShipped(path));
}

export async function reportingBuild<Result extends { diagnostics: readonly Diagnostic[] }>(
  listener: SessionListener,
  building: Promise<Result>,
): Promise<Result> {
  try {
    const result = await building;
    listener.built?.(result.diagnostics);
    return result;
  } catch (error) {
    if (error instanceof BuildError) listener.built?.(error.diagnostics);
    throw error;
  }
}
