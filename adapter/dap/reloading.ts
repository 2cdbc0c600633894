// Live edits: a new build in the running machine, or failing that, a restart that replays the inputs.
import type { BreakpointRequest } from '../../core/debug/breakpoints/resolve';
import type { Moves } from '../../core/debug/reload/moves';
import { inputsFor, inputsSoFar } from '../../core/debug/reload/past';
import { Unsafe } from '../../core/debug/reload/plan';
import { isSameProgram, Transplant } from '../../core/debug/reload/transplant';
import { loadPrograms, openPrograms, type Opened } from '../../core/launch/launch';
import type { LaunchOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { GuardedHost } from '../host/saving/write';
import type { Reload } from '../messages';
import type { Afterwards } from './connection';
import { announceSources, install, open, withBuildReport } from './launching';
import type { Run } from './run';
import type { Session } from './session';

/** Unless it is `reloaded`, the run is as it was. */
export function reload(session: Session, afterwards: Afterwards, movesBreakpoints = true): Promise<Reload> {
  const { run: old, client } = session;
  old.expectPresent();
  const host = new GuardedHost(client.system, old.host.workingFolder);
  return client.connection.alone(async () => {
    let opened: Opened | undefined;
    try {
      await old.saves.now();
      const built = await withBuildReport(
        client,
        host.system.withFiles(() => openPrograms(old.options, host, old.target.launched.programs)),
      );
      opened = built;
      const { launched } = old.target;
      if (built.definition !== launched.definition) throw new Unsafe('the program is now for another machine');
      if (built.programs.every((program, unit) => isSameProgram(program, launched.programs[unit]))) {
        return { outcome: 'unchanged', text: 'The program has not changed.' };
      }
      const transplant = new Transplant(old.debugger, built.programs);
      const { fresh, notes, wasRunning } = await host.system.withFiles(() => {
        const stop = old.driver.motion === 'run' ? transplant.calm() : undefined;
        if (stop) old.standAt(stop);
        const loaded = loadPrograms(built, { ...old.options, clock: launched.clock }, host, launched);
        const moved = { fresh: loaded, notes: transplant.into(loaded), wasRunning: old.driver.motion === 'run' };
        old.driver.halt();
        return moved;
      });
      if (movesBreakpoints) session.breakpoints.rewrite((request) => followed(request, transplant.moves, old));
      const trace = old.tracing.isOpen() ? [old.tracing.end()] : [];
      const hadClient = old.port?.dismiss('the new build has changed what it remembers');
      const run = install(session, host, old.options, fresh, old.port?.listener, old);
      if (hadClient) run.port?.unplug();
      await run.carryOn(old);
      afterwards(() => {
        if (wasRunning) run.move(run.debugger.run(), 'run');
        else run.standAt({ reason: 'goto', unit: old.debugger.stop.unit });
      });
      const text = [`Reloaded. History now begins here, at ${fresh.rig.seconds.toFixed(3)} s.`, ...notes, ...trace];
      return { outcome: 'reloaded', text: text.join(' ') };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      announceSources(old, host);
      const fault = opened ? await launchFault(opened, old.options, host) : error;
      if (!fault) return { outcome: 'refused', text: `Not reloaded, since ${error.message}. The old build stays.` };
      return { outcome: opened ? 'unusable' : 'broken', text: `Not reloaded: ${fault.message}. The old build stays.` };
    }
  });
}

/** Why a restart would not help either, as with a source that builds to nothing. */
async function launchFault(opened: Opened, options: LaunchOptions, host: GuardedHost): Promise<InputError | undefined> {
  try {
    await host.system.withFiles(() => loadPrograms(opened, options, host));
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function followed(
  request: BreakpointRequest,
  moves: readonly (Moves | undefined)[],
  { host, renumbered }: Run,
): BreakpointRequest {
  if (request.kind === 'instruction')
    return { ...request, location: moves[request.unit]?.cell(request.location) ?? request.location };
  if (request.kind !== 'line' || renumbered.has(host.keyOf(request.file))) return request;
  for (const each of moves) {
    const file = [...(each?.before.build.sources.files.keys() ?? [])].find(
      (path) => host.keyOf(path) === host.keyOf(request.file),
    );
    if (each && file !== undefined) return { ...request, line: each.nearestLine(file, request.line) };
  }
  return request;
}

/** Returns what to tell the user. If the new build fails, the run is as it was. */
export async function restartAndReplay(session: Session, afterwards: Afterwards): Promise<string> {
  const { run: old, client } = session;
  old.expectPresent();
  const { statePath } = old.debugger;
  if (statePath !== undefined) {
    throw new InputError(
      `this run began from ${old.host.nameOf(statePath)}, which a new build cannot load; restart it instead`,
    );
  }
  const { rig, launched } = old.target;
  const host = new GuardedHost(client.system, old.host.workingFolder);
  const [end, past] = [rig.moment, [...old.past, ...inputsSoFar(old.debugger)]];
  const stop = old.driver.motion === 'run' ? undefined : { reason: 'goto' as const, unit: old.debugger.stop.unit };
  const run = await client.connection.alone(() => open(session, host, { ...old.options, clock: launched.clock }, old));
  const inputs = inputsFor(run.target, past);
  afterwards(() => {
    client.event('continued', { threadId: 1, allThreadsContinued: true });
    run.replay({ inputs, end, stop });
  });
  const lost = past.length - inputs.length;
  const leftOut = lost > 0 ? ` That leaves out ${plural(lost, 'edit')} of what is not a variable.` : '';
  return `Restarted, to replay ${plural(inputs.length, 'input')} up to ${(end / rig.momentsPerSecond).toFixed(3)} s.${leftOut}`;
}
