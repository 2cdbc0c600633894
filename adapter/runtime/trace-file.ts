import type { Debugger } from '../../core/debug/debugger';
import { TRACE_HEADING, TraceLogger, type TraceOptions } from '../../core/debug/execution/trace-logger';
import { replayObserved } from '../../core/debug/history/replays';
import type { Debuggee } from '../../core/debug/target';
import { errorText, InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { streamFile, type GuardedHost, type Stream } from '../host/saving/write';
import type { SessionListener } from './listener';
import type { Scheduler } from './scheduler';

/** As much of the session as a trace needs. */
interface Owner {
  readonly host: GuardedHost;
  readonly listener: SessionListener;
  readonly scheduler: Scheduler;
  readonly debugger: Debugger;
}

/** How far back a trace goes unless it is told: some tens of megabytes. */
const USUAL_PAST_CYCLES = 500_000;

/** A session's trace file, which grows as the program runs. */
export class TraceFile {
  private current: { path: string; stream: Stream; logger: TraceLogger } | undefined;

  constructor(private readonly session: Owner) {}

  get isOpen(): boolean {
    return this.current !== undefined;
  }

  /** Replaces the file, and traces from here on. */
  async open(debuggee: Debuggee, path: string, options: TraceOptions): Promise<TraceLogger> {
    const { host, listener, debugger: debug } = this.session;
    const write = (line: string): void => this.attempt((stream) => stream.write(line));
    const logger = new TraceLogger(debug.target, debuggee, write, options);
    this.end();
    const stream = await host.system.withFiles(() => {
      host.checkOutputs([path]);
      return streamFile(host, path, TRACE_HEADING);
    });
    for (const warning of stream.warnings) listener.alert(warning);
    this.current = { path, stream, logger };
    debug.observers = [...debug.observers, logger];
    return logger;
  }

  /** The same, but first writes the past from a replay. `range` is in seconds since reset. Returns the reply. */
  async openWithPast(
    debuggee: Debuggee,
    path: string,
    range?: { from: number; to: number },
    condition?: string,
  ): Promise<string> {
    const { scheduler, debugger: debug } = this.session;
    const { rig } = debug;
    const from = range ? range.from * rig.momentsPerSecond : debug.history.momentCyclesAgo(USUAL_PAST_CYCLES);
    const to = (range?.to ?? Infinity) * rig.momentsPerSecond;
    const logger = await this.open(debuggee, path, { condition, from: range && Math.floor(from), to });
    try {
      if (from < rig.moment) await scheduler.ask(replayObserved(debug, logger, Math.floor(from), to));
    } catch (error) {
      this.end();
      throw error;
    }
    this.flush();
    if (to <= rig.moment) return this.end();
    if (!this.isOpen) throw new InputError(`the trace in ${path} is cut short`);
    const start =
      from > debug.rewinder.earliest && !range ? `, from ${(from / rig.momentsPerSecond).toFixed(3)} s` : '';
    return `Wrote ${plural(logger.lines, 'line')} to ${path}${start}. It grows as the program runs, until 'trace off'.`;
  }

  /** Call it at each stop, when the user may look at the file. */
  flush(): void {
    this.attempt((stream) => stream.flush());
  }

  /** Returns the reply. */
  end(): string {
    this.flush();
    const { current } = this;
    this.close();
    return current ? `Wrote ${plural(current.logger.lines, 'line')} to ${current.path}.` : 'Nothing is being traced.';
  }

  isWriting(path: string): boolean {
    return this.current !== undefined && this.session.host.isSameFile(path, this.current.path);
  }

  private close(): void {
    const debug = this.session.debugger;
    debug.observers = debug.observers.filter((observer) => observer !== this.current?.logger);
    this.current = undefined;
  }

  /** A full disk ends the trace, and not the run. */
  private attempt(action: (stream: Stream) => void): void {
    try {
      if (this.current) action(this.current.stream);
    } catch (error) {
      this.close();
      this.session.listener.alert(`${errorText(error)}; the trace has ended`, 'error');
    }
  }
}
