// Where the time goes.
import { parseTimeRange } from '../../../core/debug/execution/trace-logger';
import { framesText } from '../../../core/debug/frames/report';
import { profile, momentsOf } from '../captures';
import { pathOperand, timeRange, type Command } from './command';

export const TIMING_COMMANDS: readonly Command[] = [
  {
    usage: 'frames [FROM..TO]',
    summary: 'Show the frame rate, the late frames, and the worst one with its routines.',
    run({ session, debuggee }, rest) {
      session.expectPresent();
      const [from, to] = momentsOf(session, rest ? parseTimeRange(rest) : undefined);
      return session.scheduler.ask(framesText(session.debugger, debuggee, from, to));
    },
  },
  {
    usage: 'profile [FILE] [FROM..TO]',
    summary: "Show each routine's calls and cycles, so far or between two times, and write a .cpuprofile.",
    async run({ session, debuggee }, rest) {
      const [file, range] = timeRange(rest);
      return (await profile(session, debuggee, file ? pathOperand(file) : undefined, range)).summary;
    },
  },
];
