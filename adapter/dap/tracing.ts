import type { Debugger } from '../../core/debug/debugger';
import { replayObserved } from '../../core/debug/history/replays';
import type { Debuggee, Target } from '../../core/debug/target';
import { TRACE_HEADING, TraceLogger } from '../../core/debug/execution/trace-logger';
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import { streamFile, type GuardedHost, type Stream } from '../host/saving/write';
import type { Client } from './client';
import { errorText } from './connection';
import type { Driver } from './driver';

/** As much of a `Run` as a trace needs. */
interface Traced {
  readonly host: GuardedHost;
  readonly client: Client;
  readonly target: Target;
  readonly driver: Driver;
  readonly debugger: Debugger;
  expectPresent(): void;
}

/** How far back a trace goes unless it is told: some tens of megabytes. */
const USUAL_PAST_CYCLES = 500_000;

/** A run's trace file, which gets the past from a replay and then follows the program. */
export class Tracing {
  private open: { path: string; stream: Stream; tracer: TraceLogger } | undefined;

  constructor(private readonly run: Traced) {}

  /** `range` is in seconds since reset. Returns the reply. */
  async begin(
    debuggee: Debuggee,
    file: string,
    range?: { from: number; to: number },
    condition?: string,
  ): Promise<string> {
    const { host, client, target, driver, debugger: session } = this.run;
    const { rig } = target;
    const { earliest } = session.rewinder;
    this.run.expectPresent();
    const path = host.resolve(file);
    const from = range ? range.from * rig.momentsPerSecond : session.history.momentCyclesAgo(USUAL_PAST_CYCLES);
    const to = (range?.to ?? Infinity) * rig.momentsPerSecond;
    const tracer = new TraceLogger(target, debuggee, (line) => this.write((stream) => stream.write(line)), {
      condition,
      from: range && from,
      to,
    });
    this.end();
    const stream = await host.system.withFiles(() => {
      host.checkOutputs([path]);
      return streamFile(host, path, TRACE_HEADING);
    });
    for (const warning of stream.warnings) client.say(`warning: ${warning}`);
    this.open = { path, stream, tracer };
    try {
      if (from < rig.moment) await driver.ask(replayObserved(session, tracer, Math.floor(from), to));
    } finally {
      this.flush();
    }
    if (to <= rig.moment) return this.end();
    if (!this.isOpen()) throw new InputError(`the trace in ${path} is cut short`);
    session.observers = [tracer];
    const start = from > earliest && !range ? `, from ${(from / rig.momentsPerSecond).toFixed(3)} s` : '';
    return `Wrote ${plural(tracer.lines, 'line')} to ${path}${start}. It grows as the program runs, until 'trace off'.`;
  }

  /** Call it at each stop, when the user may look at the file. */
  flush(): void {
    this.write((stream) => stream.flush());
  }

  end(): string {
    this.flush();
    const { open } = this;
    this.close();
    return open ? `Wrote ${plural(open.tracer.lines, 'line')} to ${open.path}.` : 'Nothing is being traced.';
  }

  isWriting(path: string): boolean {
    return this.open !== undefined && this.run.host.isSameFile(path, this.open.path);
  }

  isOpen(): boolean {
    return this.open !== undefined;
  }

  private close(): void {
    this.open = undefined;
    this.run.debugger.observers = [];
  }

  /** A full disk ends the trace, and not the run. */
  private write(action: (stream: Stream) => void): void {
    try {
      if (this.open) action(this.open.stream);
    } catch (error) {
      this.close();
      this.run.client.say(`error: ${errorText(error)}; the trace has ended`, 'stderr');
    }
  }
}
