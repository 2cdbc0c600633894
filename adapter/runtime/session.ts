import { Breakpoints } from '../../core/debug/breakpoints/breakpoints';
import { Debugger, type Replay } from '../../core/debug/debugger';
import { startRecording } from '../../core/debug/files/recording';
import type { PastInput } from '../../core/debug/reload/past';
import type { Stop } from '../../core/debug/stop';
import { Target, type Debuggee } from '../../core/debug/target';
import type { Launched } from '../../core/launch/launch';
import type { LaunchOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import type { GuardedHost } from '../host/saving/write';
import { Engine } from './engine';
import type { SessionListener } from './listener';
import { LogCap } from './log-cap';
import { PortLink } from './port/link';
import { PortTimeline } from './port/timeline';
import { StorageFile } from './storage-file';
import { TraceFile } from './trace-file';

/** A program as it was built and loaded. A restart or a live edit makes a new one. */
export interface Launch {
  /** It refuses to overwrite the storage, and any file that this build or an earlier one has read. */
  readonly host: GuardedHost;
  /** The user's files that this build has read. */
  readonly sources: readonly string[];
  readonly options: LaunchOptions;
  readonly launched: Launched;
}

export interface SessionOptions {
  /** For a client that takes breakpoints before it has launched. */
  readonly breakpoints?: Breakpoints;
  /** If false, the session cannot go back or answer queries about the past, and runs faster. */
  readonly keepsHistory?: boolean;
}

/**
 * A program under the debugger, from its launch until it is closed, with no protocol. A restart, a live edit or a loaded
 * state replaces the debugger and the machines. The card, the port and its client, the buttons and the breakpoints stay.
 */
export class Session extends Engine<Debugger> {
  readonly storage: StorageFile;
  readonly trace = new TraceFile(this);
  port: PortLink | undefined;
  /** The saved state that the run began from, if it did. */
  statePath: string | undefined;
  /** The inputs that earlier builds got, if this one carries on from them. */
  earlierInputs: readonly PastInput[] = [];
  /** The keys of the files whose breakpoints the client has numbered by text that is newer than the build. */
  readonly renumbered = new Set<string>();
  /** Gives the inputs since the history began, as a file. */
  recording: () => string;
  private readonly log = new LogCap((text) => this.listener.log(text));
  private exclusiveWork: Promise<unknown> | undefined;

  constructor(
    public launch: Launch,
    readonly listener: SessionListener,
    private readonly settings: SessionOptions = {},
  ) {
    const { host, options, launched } = launch;
    const { breakpoints = new Breakpoints(), keepsHistory } = settings;
    const debug = new Debugger(new Target(launched, host), breakpoints, { ...options, keepsHistory });
    super(debug, options.speed ?? 1, host.system, listener);
    this.storage = new StorageFile(this);
    this.recording = startRecording(launched, host, true);
    this.connect();
  }

  get debugger(): Debugger {
    return this.runner;
  }

  get target(): Target {
    return this.runner.target;
  }

  get host(): GuardedHost {
    return this.launch.host;
  }

  /** While this is pending, the machines are being replaced or are away in the past. A client must hold its requests. */
  get busy(): Promise<unknown> | undefined {
    return this.exclusiveWork ?? this.scheduler.pendingQuery;
  }

  debuggee(unit: number): Debuggee {
    const debuggee = unit >= 0 ? this.target.debuggees.at(unit) : undefined;
    if (!debuggee) throw new InputError(`there is no unit or thread ${unit + 1}`);
    return debuggee;
  }

  /** Runs from reset, through the firmware's start-up. */
  start(stopOnEntry: boolean): void {
    this.move(this.debugger.start(stopOnEntry), stopOnEntry ? 'step' : 'run');
  }

  /** In place of `start`: hurries through another run's inputs. */
  replay(replay: Replay): void {
    const { rig } = this.target;
    this.move(this.debugger.replay(replay), 'run', (replay.end - rig.moment) / rig.momentsPerSecond);
  }

  /** The session is `busy` until the work is done. */
  async exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = work();
    this.exclusiveWork = result;
    try {
      return await result;
    } finally {
      this.exclusiveWork = undefined;
    }
  }

  /** Goes on with another build, or with `target` if a state has been loaded. The history starts again. */
  replace(launch: Launch, target: Target, isAtReset: boolean): void {
    const earlier = this.debugger;
    this.scheduler.halt();
    this.autosave.cancel();
    if (target !== earlier.target) this.trace.end();
    if (launch !== this.launch) {
      for (const path of this.host.inputs) launch.host.inputs.add(path);
      this.renumbered.clear();
    }
    this.launch = launch;
    const { keepsHistory } = this.settings;
    const debug = new Debugger(target, earlier.breakpoints, { ...launch.options, keepsHistory });
    debug.stopEvaluator.radix = earlier.stopEvaluator.radix;
    debug.observers = earlier.observers;
    this.attach(debug);
    this.recording = startRecording(target.launched, launch.host, isAtReset);
    this.connect();
  }

  save(): Promise<void> {
    this.autosave.cancel();
    return this.storage.save();
  }

  /** Ends the run, saves, and frees the port. */
  async close(): Promise<void> {
    await this.exclusiveWork?.catch(() => undefined);
    const closing = this.port?.close();
    this.discard();
    await this.save();
    await closing;
  }

  override discard(): void {
    void this.port?.close();
    super.discard();
    this.log.flush();
    this.trace.end();
  }

  protected override reportStop(stop: Stop): void {
    this.trace.flush();
    this.log.flush();
    // This makes a new card's file at the first stop, before the game has saved anything.
    this.autosave.schedule();
    super.reportStop(stop);
  }

  private connect(): void {
    const { debugger: debug, listener } = this;
    const { definition, rig } = debug.target.launched;
    debug.onLog = (text) => this.log.log(text);
    // The panel shows the frame rate, which means nothing at full speed.
    debug.frames.isWanted = () => this.output.isWatched && this.scheduler.speed !== 'max';
    if (debug.frames.problem !== undefined) listener.alert(debug.frames.problem);
    debug.monitor.onCaution = (caution) => {
      const { unit, place, message, rule } = caution;
      listener.caution?.(
        caution,
        `${rig.units.length > 1 ? `unit ${unit + 1}, ` : ''}${place}: caution: ${message} [${rule}]`,
      );
    };
    if (this.settings.keepsHistory !== false) this.storage.follow(debug.history);
    if (this.port && this.port.port === definition.port) return this.port.attach(rig.units[0]);
    void this.port?.close();
    const timeline = new PortTimeline(this, () => listener.edited?.());
    const reporter = { log: debug.onLog, alert: (text: string) => listener.alert(text) };
    this.port = definition.port && new PortLink(definition.port, rig.units[0], timeline, reporter, this.host.system);
  }
}
