import type { Breakpoints } from '../../core/debug/breakpoints/breakpoints';
import { Debugger, type Replay } from '../../core/debug/debugger';
import type { Caution } from '../../core/debug/execution/monitor';
import { inputsSoFar, type PastInput } from '../../core/debug/reload/past';
import type { Operation, Stop } from '../../core/debug/stop';
import { Target, type Debuggee } from '../../core/debug/target';
import { Listings } from '../../core/debug/views/listings';
import type { Launched } from '../../core/launch/launch';
import { InputError } from '../../core/machine/errors';
import type { Input } from '../../core/machine/input';
import type { LaunchOptions } from '../../core/launch/options';
import type { GuardedHost } from '../host/saving/write';
import type { Problem } from '../messages';
import { PortLink } from '../port/link';
import type { Client } from './client';
import { DebuggedSide } from './debugged-side';
import { Driver, type Motion } from './driver';
import { Saves } from './saves';
import { Tracing } from './tracing';

/** One launch, from reset until it is restarted or ended. */
export class Run {
  readonly target: Target;
  readonly debugger: Debugger;
  readonly driver: Driver;
  readonly listings: Listings;
  /** The memory references that the client has read, and so may be showing. */
  readonly viewed = new Set<string>();
  readonly saves: Saves;
  readonly port: PortLink | undefined;
  readonly tracing = new Tracing(this);
  /** The inputs that earlier builds got, if this one carries on from them. */
  past: readonly PastInput[] = [];
  /** The keys of the files whose breakpoints the client has numbered by text that is newer than the build. */
  readonly renumbered = new Set<string>();
  private problemTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly client: Client,
    readonly host: GuardedHost,
    readonly options: LaunchOptions,
    launched: Launched,
    breakpoints: Breakpoints,
    /** Called whenever frames and variables stop being valid. */
    private readonly onMove: () => void,
  ) {
    this.target = new Target(launched, host);
    this.listings = new Listings(this.target.debuggees);
    const listener = {
      output: (text: string, from: string): void =>
        from === 'program' ? client.print(text, 'stdout') : client.logpoints.log(text),
      storageChanged: (): void => this.saves.soon(),
    };
    this.debugger = new Debugger(this.target, breakpoints, listener, { silence: options.silence });
    this.debugger.monitor.onCaution = (caution) => this.reportCaution(caution);
    this.saves = new Saves(client, host, this.debugger);
    this.driver = new Driver(client, this.debugger, options.speed ?? 1, (stop) => this.reportStop(stop));
    this.port = PortLink.to(launched, new DebuggedSide(this));
  }

  debuggee(unit: number): Debuggee {
    const debuggee = unit >= 0 ? this.target.debuggees.at(unit) : undefined;
    if (!debuggee) throw new InputError(`there is no unit or thread ${unit + 1}`);
    return debuggee;
  }

  /** `isImplied` when the client asked for this by a standard request, and so knows that the program runs. */
  move(operation: Operation, motion: Motion, isImplied = true): void {
    if (!isImplied) this.client.event('continued', { threadId: 1, allThreadsContinued: true });
    this.onMove();
    if (motion === 'travel') void this.saves.now();
    this.driver.begin(operation, motion);
  }

  /** In place of an ordinary start: hurries through another run's inputs. */
  replay(replay: Replay): void {
    const { rig } = this.target;
    this.driver.begin(this.debugger.replay(replay), 'run', (replay.end - rig.moment) / rig.momentsPerSecond);
  }

  /** After a live edit, takes over what the earlier build's run had set or was keeping. */
  carryOn(earlier: Run): Promise<unknown> {
    const { moment } = this.target.rig;
    this.past = [...earlier.past, ...inputsSoFar(earlier.debugger).filter((input) => input.moment <= moment)];
    for (const reference of earlier.viewed) this.viewed.add(reference);
    this.debugger.carryOn(earlier.debugger);
    this.driver.setSpeed(earlier.driver.speed);
    return this.saves.carryOn(earlier.saves);
  }

  /** Ends any motion, and reports a stop that was reached without running. */
  standAt(stop: Stop): void {
    this.driver.halt();
    this.onMove();
    this.reportStop(stop);
    this.driver.feed.refresh();
  }

  /** For a client that asks to pause what is standing still, and waits to hear that it has stopped. */
  repeatStop(unit: number): void {
    this.client.event('stopped', { reason: 'pause', threadId: unit + 1, allThreadsStopped: true });
  }

  input(debuggee: Debuggee, input: Input, delay?: number): void {
    this.expectPresent();
    this.debugger.input(debuggee, input, delay);
    if (this.driver.motion === undefined) this.driver.feed.refresh();
  }

  /** Tells the client that what it shows may be out of date. */
  edited(areas: readonly string[] = ['variables']): void {
    if (this.client.supports('supportsInvalidatedEvent')) this.client.event('invalidated', { areas });
    this.refreshMemoryViews();
  }

  expectPresent(): void {
    if (this.driver.motion === 'travel') throw new InputError('the program is running backwards; pause it first');
  }

  reportCautions(): void {
    const { monitor } = this.debugger;
    const problems = monitor.cautions.flatMap(({ file, line, rule, message }): Problem[] => {
      if (file === undefined || line === undefined || monitor.silenced.has(rule)) return [];
      return [{ file, line, rule, message, severity: 'warning', ...this.statementSpan(file, line), notes: [] }];
    });
    this.client.custom('pocket/problems', { kind: 'caution', problems });
  }

  end(): Promise<unknown> {
    this.discard();
    return this.saves.now();
  }

  /** Ends it without saving. */
  discard(): void {
    this.port?.close();
    this.driver.halt();
    this.client.logpoints.settle();
    clearTimeout(this.problemTimer);
    this.saves.stop();
    this.tracing.end();
  }

  private reportStop(stop: Stop): void {
    const { reason, unit, title, text, breakpointIds } = stop;
    this.debugger.stopped(stop);
    this.tracing.flush();
    this.client.logpoints.settle();
    if (text !== undefined && !stop.caution) this.client.say(text);
    this.client.event('stopped', {
      reason,
      description: title,
      text,
      threadId: unit + 1,
      allThreadsStopped: true,
      hitBreakpointIds: breakpointIds,
    });
    this.refreshMemoryViews();
    this.saves.soon();
  }

  private refreshMemoryViews(): void {
    if (!this.client.supports('supportsMemoryEvent')) return;
    const count = Math.max(...this.target.rig.units[0].description.spaces.map(({ size }) => size));
    for (const memoryReference of this.viewed) this.client.event('memory', { memoryReference, offset: 0, count });
  }

  private reportCaution({ rule, message, place, unit, file, line }: Caution): void {
    const position = file === undefined || line === undefined ? undefined : { file, line };
    const which = this.target.debuggees.length > 1 ? `unit ${unit + 1}, ` : '';
    this.client.say(`${which}${place}: caution: ${message} [${rule}]`, 'console', position);
    this.problemTimer ??= setTimeout(() => {
      this.problemTimer = undefined;
      this.reportCautions();
    });
  }

  private statementSpan(file: string, line: number): { column: number; length: number } {
    const text = this.target.linesOf(file)[line - 1] ?? '';
    const [, indent = '', statement = ''] = /^(\s*)([^;]*)/.exec(text) ?? [];
    return { column: indent.length + 1, length: statement.trimEnd().length };
  }
}
