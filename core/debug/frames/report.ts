// What is said of frames: their rate, the late ones and the worst.
import { plural } from '../../machine/format';
import type { Debugger } from '../debugger';
import { replayProfile } from '../history/replays';
import { profileSummary } from '../profile/reports';
import type { Operation } from '../stop';
import type { Debuggee } from '../target';
import type { Frame } from './frame-log';
import { frameText } from './frames';

const LATE_FRAMES_LISTED = 8;
const WORST_FRAME_ROWS = 6;
/** The rate that is shown while a program runs is that of this much of the past. */
const RECENT_SECONDS = 1;

export interface FrameSummary {
  readonly count: number;
  readonly perSecond: number;
  /** How many. */
  readonly late: number;
  /** `at` is its start, in seconds. Absent if there is no frame. */
  readonly worst?: { readonly at: number; readonly cycles: number };
}

/** A late frame is worse than any other, and more work is worse than less. */
export function worseOf(a: Frame | undefined, b: Frame): Frame {
  if (!a) return b;
  if (a.isLate !== b.isLate) return a.isLate ? a : b;
  return a.cycles >= b.cycles ? a : b;
}

/** `origin` is the moment that counts as 0 s. */
export function summaryOf({ rig }: Debugger, frames: readonly Frame[], origin = 0): FrameSummary {
  const moments = frames.reduce((sum, { start, end }) => sum + end - start, 0);
  const worst = frames.reduce<Frame | undefined>(worseOf, undefined);
  return {
    count: frames.length,
    perSecond: moments > 0 ? (frames.length * rig.momentsPerSecond) / moments : 0,
    late: frames.filter(({ isLate }) => isLate).length,
    worst: worst && { at: (worst.start - origin) / rig.momentsPerSecond, cycles: worst.cycles },
  };
}

/** Of the frames that have just been seen to run. Undefined if there are none. */
export function recentFrames(
  debug: Debugger,
  debuggee: Debuggee,
): { perSecond: number; load: number; late: number } | undefined {
  if (debug.frames.problem !== undefined) return undefined;
  const { moment, momentsPerSecond } = debug.rig;
  const frames = debug.frames
    .of(debuggee)
    .between(moment - RECENT_SECONDS * momentsPerSecond, moment)
    .filter(({ end }) => end <= moment);
  const { count, perSecond, late } = summaryOf(debug, frames);
  return count > 0 ? { perSecond, late, load: frames.reduce((sum, { load }) => sum + load, 0) / count } : undefined;
}

/** The frames that lie wholly between two moments. */
export function* framesBetween(debug: Debugger, debuggee: Debuggee, from: number, to: number): Operation<Frame[]> {
  const log = debug.frames.of(debuggee);
  yield* log.fill(from, to);
  return log.between(from, to).filter(({ start, end }) => start >= from && end <= to);
}

/** The rate, the late frames, and the worst frame with its routines. `origin` is the moment that counts as 0 s. */
export function* framesText(
  debug: Debugger,
  debuggee: Debuggee,
  from: number,
  to: number,
  origin = 0,
): Operation<string> {
  const frames = yield* framesBetween(debug, debuggee, from, to);
  const marker = `A frame begins at ${debug.frames.of(debuggee).marker.title}.`;
  if (frames.length === 0) return `No whole frame has run. ${marker} The launch attribute frameAt names another place.`;
  const { count, perSecond, late } = summaryOf(debug, frames);
  const times = frames
    .filter(({ isLate }) => isLate)
    .slice(0, LATE_FRAMES_LISTED)
    .map(({ start }) => ((start - origin) / debug.rig.momentsPerSecond).toFixed(3));
  const more = late > times.length ? `, and ${late - times.length} more` : '';
  const worst = frames.reduce(worseOf);
  const { profiles } = yield* replayProfile(debug, worst.start, worst.end);
  return [
    `${plural(count, 'frame')}, ${perSecond.toFixed(1)} a second. ${marker}`,
    late > 0 ? `${late} late, at ${times.join(', ')} s${more}.` : 'None is late.',
    `The worst: ${frameText(debug, worst, origin)}.`,
    profileSummary(profiles[debuggee.index], WORST_FRAME_ROWS),
  ].join('\n');
}
