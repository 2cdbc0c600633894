// The timeline's custom requests. Each replays only a little, so that the program and the page stay responsive.
import type { Frame } from '../../../core/debug/frames/frame-log';
import { summaryOf, worseOf } from '../../../core/debug/frames/report';
import { replayTimeline } from '../../../core/debug/timeline/timeline';
import type { TimelineRequests } from '../../messages';
import type { Session } from '../../runtime/session';
import type { Adapter } from '../adapter';
import type { Args } from '../args';

const MAX_COLUMNS = 10_000;
/** The most that one request replays: for frames, in seconds and in cycles; for lanes, in cycles executed. */
const LONGEST_REPLAY = { seconds: 60, cycles: 4_000_000, observedCycles: 500_000 };

type Handlers = {
  readonly [Name in keyof TimelineRequests]: (adapter: Adapter, args: Args) => Promise<TimelineRequests[Name][1]>;
};

/** In moments, within the history. */
function viewOf(
  { debugger: { rig, rewinder, history } }: Session,
  args: Args,
): { from: number; to: number; columns: number } {
  const moment = (name: string, fallback: number): number =>
    Math.round((args.optional(name, 'number') ?? fallback) * rig.momentsPerSecond);
  return {
    from: Math.max(rewinder.earliest, moment('from', 0)),
    to: Math.min(history.end, moment('to', Infinity)),
    columns: Math.max(1, Math.min(MAX_COLUMNS, args.get('columns', 'integer'))),
  };
}

export const timelineRequests: Handlers = {
  async 'pocket/frames'({ session }, args) {
    session.expectPresent();
    const { debugger: debug, scheduler } = session;
    const { rig, rewinder, history, target } = debug;
    const { from, to, columns } = viewOf(session, args);
    const logs = target.debuggees.map((debuggee) => debug.frames.of(debuggee));
    const unknown = logs.find((log) => !log.isKnown(from, to));
    const limit = Math.min(LONGEST_REPLAY.seconds * rig.momentsPerSecond, rig.spanOf(LONGEST_REPLAY.cycles));
    if (unknown) await scheduler.ask(unknown.fill(from, to, limit));
    const seconds = (moment: number): number => moment / rig.momentsPerSecond;
    const units = logs.map((log) => {
      const frames = log.between(from, to);
      const worst = new Map<number, Frame>();
      for (const frame of frames) {
        const column = Math.floor(((frame.start - from) / (to - from)) * columns);
        worst.set(column, worseOf(worst.get(column), frame));
      }
      return {
        name: log.debuggee.name,
        marker: log.marker.title,
        summary: summaryOf(debug, frames),
        frames: Array.from(worst.values(), (frame) => ({
          ...frame,
          start: seconds(frame.start),
          end: seconds(frame.end),
        })),
      };
    });
    return {
      startSeconds: seconds(rewinder.earliest),
      endSeconds: seconds(history.end),
      seconds: rig.seconds,
      revision: history.revision,
      isComplete: logs.every((log) => log.isKnown(from, to)),
      units,
    };
  },

  async 'pocket/timeline'({ session }, args) {
    session.expectPresent();
    const { debugger: debug, scheduler } = session;
    const { momentsPerSecond } = debug.rig;
    const { from, to, columns } = viewOf(session, args);
    if (from >= to) return { lanes: [], isComplete: true, end: to / momentsPerSecond };
    const resolution = (to - from) / momentsPerSecond / columns;
    const { lanes, end } = await scheduler.ask(
      replayTimeline(debug, from, to, { resolution, cycles: LONGEST_REPLAY.observedCycles }),
    );
    return { lanes, isComplete: end >= to, end: end / momentsPerSecond };
  },
};
