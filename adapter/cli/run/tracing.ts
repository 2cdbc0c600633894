// `run --trace`
import { parseTimeRange, TRACE_HEADING, TraceLogger } from '../../../core/debug/execution/trace-logger';
import { streamFile, type GuardedHost, type Stream } from '../../host/saving/write';
import { asUsage, UsageError } from '../console';
import type { Flags } from './flags';
import type { Runner } from './runner';

export interface PlannedTrace {
  readonly path: string;
  /** Replaces the file, and sets the runner tracing. */
  open(): Stream;
}

/** Checks the flags, and writes nothing yet. */
export function planTrace(
  { trace, traceRange, traceIf }: Flags,
  runner: Runner,
  host: GuardedHost,
): PlannedTrace | undefined {
  if (trace === undefined) {
    if ((traceRange ?? traceIf) !== undefined)
      throw new UsageError('name the file to trace to, as in --trace trace.txt');
    return undefined;
  }
  const { target } = runner;
  const path = host.resolve(trace);
  const range = asUsage(() => parseTimeRange(traceRange ?? '..'), '--trace-range: ');
  const options = { condition: traceIf, from: runner.momentAt(range.from), to: runner.momentAt(range.to) };
  let stream: Stream | undefined;
  const write = (line: string): void => stream?.write(line);
  const tracer = asUsage(
    () => new TraceLogger(target, target.debuggees[0], write, options),
    `--trace-if '${traceIf}': `,
  );
  const open = (): Stream => {
    runner.tracer = tracer;
    return (stream = streamFile(host, path, TRACE_HEADING));
  };
  return { path, open };
}
