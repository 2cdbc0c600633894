// Live edits: putting a new build into the running machine.
import type { BreakpointRequest } from '../../core/debug/breakpoints/resolve';
import type { Moves } from '../../core/debug/reload/moves';
import { inputsSoFar } from '../../core/debug/reload/past';
import { Unsafe } from '../../core/debug/reload/plan';
import { isSameProgram, Transplant } from '../../core/debug/reload/transplant';
import { Target } from '../../core/debug/target';
import { loadPrograms, openPrograms, type Opened } from '../../core/launch/launch';
import type { LaunchOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import { GuardedHost } from '../host/saving/write';
import type { Reload } from '../messages';
import { briefMessage } from './errors';
import { reportingBuild, sourcesRead } from './launching';
import type { Session } from './session';

type Outcome = Reload & { readonly wasRunning?: boolean };

/** Unless the outcome is `reloaded`, the run is as it was. */
export function reload(session: Session, movesBreakpoints = true): Promise<Reload> {
  session.expectPresent();
  return session.exclusively(async () => {
    const attempt = (): Promise<Outcome> => rebuild(session, movesBreakpoints);
    const { wasRunning, ...result } = await (session.port?.whileReplacing('the new build', attempt) ?? attempt());
    if (result.outcome !== 'reloaded') return result;
    if (wasRunning) session.move(session.debugger.run(), 'run');
    else session.standAt(session.debugger.stop);
    return result;
  });
}

async function rebuild(session: Session, movesBreakpoints: boolean): Promise<Outcome> {
  const { options, sources, launched } = session.launch;
  const host = new GuardedHost(session.host.system, session.host.workingFolder);
  let opened: Opened | undefined;
  try {
    await session.save();
    opened = await reportingBuild(
      session.listener,
      host.system.withFiles(() => openPrograms(options, host, launched.programs)),
    );
    return await transplant(session, opened, host, movesBreakpoints);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const path of host.inputs) session.host.inputs.add(path);
    session.listener.sourcesChanged?.([...new Set([...sources, ...sourcesRead(host, session.storage.current?.path)])]);
    const fault = opened ? await launchFault(opened, options, host) : error;
    if (!fault) return { outcome: 'refused', text: `Not reloaded, since ${error.message}. The old build stays.` };
    return {
      outcome: opened ? 'unusable' : 'broken',
      text: `Not reloaded: ${briefMessage(fault)}. The old build stays.`,
    };
  }
}

async function transplant(
  session: Session,
  opened: Opened,
  host: GuardedHost,
  movesBreakpoints: boolean,
): Promise<Outcome> {
  const { debugger: earlier, scheduler } = session;
  const { options, launched: running } = session.launch;
  if (earlier.target.launched !== running) throw new Unsafe('what runs has come from a saved state, and has no source');
  if (opened.definition !== running.definition) throw new Unsafe('the program is now for another machine');
  if (opened.programs.every((program, unit) => isSameProgram(program, running.programs[unit]))) {
    return { outcome: 'unchanged', text: 'The program has not changed.' };
  }
  const move = new Transplant(earlier, opened.programs);
  const { launched, notes, wasRunning } = await host.system.withFiles(() => {
    const stop = scheduler.motion === 'run' ? move.runToSafePoint() : undefined;
    if (stop) session.standAt(stop);
    const loaded = loadPrograms(opened, { ...options, clock: running.clock }, host, running);
    const moved = { launched: loaded, notes: move.into(loaded), wasRunning: scheduler.motion === 'run' };
    scheduler.halt();
    return moved;
  });

  if (movesBreakpoints) earlier.breakpoints.rewrite((request) => followed(request, move.moves, session));
  const trace = session.trace.isOpen ? [session.trace.end()] : [];
  const sources = sourcesRead(host, launched.units[0].storage?.path);
  const inputs = inputsSoFar(earlier.target).filter(({ moment }) => moment <= launched.rig.moment);
  session.earlierInputs = [...session.earlierInputs, ...inputs];
  session.replace({ host, options, launched, sources }, new Target(launched, host), false);
  session.debugger.carryOn(earlier, 'the program was reloaded');
  session.listener.replaced?.(earlier.target);
  session.listener.sourcesChanged?.(sources);
  await session.storage.reloaded(earlier);
  const text = [`Reloaded. History now begins here, at ${launched.rig.seconds.toFixed(3)} s.`, ...notes, ...trace];
  return { outcome: 'reloaded', text: text.join(' '), wasRunning };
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

/** The breakpoint, moved to where its line or instruction is in the new build. */
function followed(
  request: BreakpointRequest,
  moves: readonly (Moves | undefined)[],
  { host, renumbered }: Session,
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
