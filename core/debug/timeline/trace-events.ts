// A timeline as a file in the Trace Event format, which Perfetto and speedscope open.
import type { Debugger } from '../debugger';
import { framesBetween } from '../frames/report';
import type { Operation } from '../stop';
import { LANES, type Lane, type Span } from './lanes';
import { replayTimeline } from './timeline';

/** A lane's rows are numbered from its place in `LANES` times this. */
const THREADS_A_LANE = 100;

/** A unit is a process, and a lane a thread. Times count from the moment `origin`. */
export function* timelineFile(debug: Debugger, from: number, to: number, origin = 0): Operation<string> {
  const { rig, target } = debug;
  const { lanes } = yield* replayTimeline(debug, from, to);
  for (const debuggee of target.debuggees) {
    const spans = (yield* framesBetween(debug, debuggee, from, to)).map(({ start, end, cycles, isLate }) => ({
      name: isLate ? 'late frame' : 'frame',
      start: start / rig.momentsPerSecond,
      end: end / rig.momentsPerSecond,
      cycles,
    }));
    if (spans.length > 0) lanes.push({ unit: debuggee.index, name: 'Frames', rows: [spans] });
  }
  // Whole numbers, since a reader must find that a call ends no later than its caller.
  const microseconds = (seconds: number): number => Math.round((seconds - origin / rig.momentsPerSecond) * 1e6);
  const processes = target.debuggees.map(({ name, index }) => ({
    ph: 'M',
    name: 'process_name',
    pid: index + 1,
    args: { name },
  }));
  const events = [...processes, ...lanes.flatMap((lane) => eventsOf(lane, microseconds))];
  return `{"displayTimeUnit":"ms","traceEvents":[\n${events.map((event) => JSON.stringify(event)).join(',\n')}\n]}\n`;
}

/** A thread's events must nest. Calls do, but buttons do not, so each row of those is a thread of its own. */
function eventsOf({ unit, name: lane, rows }: Lane, microseconds: (seconds: number) => number): object[] {
  const threads: Span[][] = lane === 'Buttons' ? rows : [rows.flat().sort((a, b) => a.start - b.start)];
  return threads.flatMap((spans, row) => {
    const thread = { pid: unit + 1, tid: (LANES.indexOf(lane) + 1) * THREADS_A_LANE + row };
    const events = spans.map(({ name, start, end, cycles, detail }) => {
      const ts = microseconds(start);
      return { ph: 'X', name, ...thread, ts, dur: microseconds(end) - ts, args: { cycles, detail } };
    });
    return [{ ph: 'M', name: 'thread_name', ...thread, args: { name: lane } }, ...events];
  });
}
