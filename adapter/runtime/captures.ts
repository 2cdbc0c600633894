// The files that a user can ask of a session: pictures, states, recordings, profiles and timelines.
import type { TimeRange } from '../../core/debug/execution/trace-logger';
import { savedStateText } from '../../core/debug/files/saved-state';
import { replayProfile, replayScreen } from '../../core/debug/history/replays';
import { batteryEstimate, batteryText } from '../../core/debug/profile/battery';
import { cpuProfileOf, executedCycles, lcovOf, lineCosts, profileSummary } from '../../core/debug/profile/reports';
import type { Debuggee } from '../../core/debug/target';
import { timelineFile } from '../../core/debug/timeline/trace-events';
import { InputError } from '../../core/machine/errors';
import { GifRecorder } from '../media/gif';
import { painterFor } from '../media/painters';
import type { Painter } from '../media/picture';
import { encodePng } from '../media/png';
import type { Requests } from '../messages';
import type { Session } from './session';
import { coverageFiles, needsDisassembly, sourceOfRun } from './sources';

export const CAPTURES = ['png', 'gif', 'state', 'inputs', 'coverage', 'timeline', 'source'] as const;
const GIF_SECONDS = 10;
export const USUAL_HOURS_A_DAY = 1;

type Capture = (typeof CAPTURES)[number];

export async function saveCapture(
  session: Session,
  debuggee: Debuggee,
  what: Capture,
  path: string,
  range?: TimeRange,
): Promise<void> {
  if (what !== 'coverage') return writeOutput(session, path, await capture(session, debuggee, what, range));
  session.expectPresent();
  const { profiles } = await session.scheduler.ask(replayProfile(session.debugger));
  const files = await session.host.system.withFiles(() => coverageFiles(session, profiles, session.host.resolve(path)));
  for (const [file, text] of files) await writeOutput(session, file, text);
}

export async function writeOutput(
  { host, listener, trace }: Session,
  path: string,
  data: string | Uint8Array,
): Promise<void> {
  if (await host.system.withFiles(() => trace.isWriting(host.resolve(path)))) {
    listener.say(`The trace has ended, since its file is wanted. ${trace.end()}`);
  }
  const warnings = await host.system.withFiles(() => host.writeAll([[host.resolve(path), data]]));
  for (const warning of warnings) listener.alert(warning);
}

/** `range` is for a timeline. */
export async function capture(
  session: Session,
  debuggee: Debuggee,
  what: Capture,
  range?: TimeRange,
): Promise<string | Uint8Array> {
  session.expectPresent();
  switch (what) {
    case 'state':
      return savedStateText(session.target.launched, session.host);
    case 'inputs':
      return session.recording();
    case 'source':
      return sourceOfRun(session, debuggee);
    case 'coverage':
      if (needsDisassembly(debuggee))
        throw new InputError("a binary's coverage is two files; type 'save coverage FILE' in the console");
      return lcovOf((await session.scheduler.ask(replayProfile(session.debugger))).profiles);
    case 'timeline':
      return session.scheduler.ask(timelineFile(session.debugger, ...momentsOf(session, range)));
    case 'png':
      return screenshot(session, debuggee);
    case 'gif': {
      const recorder = new GifRecorder(await painterOf(session, debuggee));
      // Other requests have been served while the layout was drawn.
      while (session.busy) await session.busy.catch(() => undefined);
      session.expectPresent();
      await session.scheduler.ask(
        replayScreen(session.debugger, debuggee, GIF_SECONDS, (glass, seconds) => recorder.add(glass.shades, seconds)),
      );
      return recorder.finish();
    }
  }
}

export async function screenshot(session: Session, debuggee: Debuggee): Promise<Uint8Array> {
  const shades = session.output.glasses[debuggee.index].shades.slice();
  return encodePng(await painterOf(session, debuggee), shades);
}

export async function painterOf(
  { listener, host }: Session,
  { machine: { description }, index }: Debuggee,
): Promise<Painter> {
  const drawings = description.face.artwork === undefined ? undefined : await listener.drawLayout?.(index);
  return painterFor(description, host.system, (text) => listener.alert(text), drawings);
}

/** The moments that a range of seconds covers in the history. Without a range, all of it up to now. */
export function momentsOf(session: Session, range: TimeRange | undefined): [from: number, to: number] {
  const { rig, rewinder, history } = session.debugger;
  if (!range) return [rewinder.earliest, rig.moment];
  const from = Math.max(rewinder.earliest, Math.round(range.from * rig.momentsPerSecond));
  const to = Math.min(history.end, Math.round(range.to * rig.momentsPerSecond));
  if (from < to) return [from, to];
  throw new InputError(`the history reaches only ${spanText(session, rewinder.earliest, history.end)}`);
}

function spanText({ target: { rig } }: Session, ...moments: [number, number]): string {
  return `from ${moments.map((moment) => (moment / rig.momentsPerSecond).toFixed(3)).join(' to ')} s`;
}

/** Also writes a `.cpuprofile`, if there is a path. */
export async function profile(
  session: Session,
  debuggee: Debuggee,
  path?: string,
  range?: TimeRange,
): Promise<Requests['pocket/profile'][1]> {
  session.expectPresent();
  const moments = momentsOf(session, range);
  const { profiles, seconds } = await session.scheduler.ask(replayProfile(session.debugger, ...moments));
  const measured = profiles[debuggee.index];
  const { paths } = session.host.system;
  if (path !== undefined)
    await writeOutput(
      session,
      path,
      cpuProfileOf(measured, (file) => paths.toUri(file)),
    );
  const { machine } = debuggee;
  const hasBattery = machine.description.battery !== undefined && seconds > 0 && !range;
  const summary = [
    range ? `Profile ${spanText(session, ...moments)}:` : `Profile of the whole run, ${seconds.toFixed(3)} s:`,
    profileSummary(measured),
    ...(hasBattery ? [batteryText(batteryEstimate(machine, USUAL_HOURS_A_DAY))] : []),
  ].join('\n');
  return { summary, totalCycles: executedCycles(measured), lines: lineCosts(measured).filter(({ hits }) => hits > 0) };
}
