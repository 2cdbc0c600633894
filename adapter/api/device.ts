import { watchedRange } from '../../core/debug/breakpoints/watched-range';
import { compile } from '../../core/debug/expression/compile';
import { resultText } from '../../core/debug/expression/display';
import { expectation } from '../../core/debug/expression/expectation';
import { wait, waitUntil } from '../../core/debug/stepping/waiting';
import type { Stop } from '../../core/debug/stop';
import { InputError } from '../../core/machine/errors';
import { screenRows } from '../../core/machine/glass';
import { spaceOf } from '../../core/machine/location';
import { fitted } from '../../core/machine/value-types';
import { buttonNamed } from '../runtime/actions';
import { screenshot } from '../runtime/captures';
import { assign, placeOf, runAssignment } from '../runtime/console/assigning';
import type { Context } from '../runtime/console/command';
import { runCommand } from '../runtime/console/console';
import { interruptionOf, scriptContext } from '../runtime/console/script';
import type { Session } from '../runtime/session';
import type { Device, RunResult, RunUntil } from './types';

/** What a session's units share. */
export interface Transcript {
  text: string;
  /** Failures to write a file, which the next call that waits reports. */
  readonly errors: string[];
  isClosed: boolean;
}

function checkedSeconds(seconds: unknown): number {
  if (typeof seconds === 'number' && Number.isFinite(seconds) && seconds >= 0) return seconds;
  throw new InputError(`a time must be a number of seconds, not ${String(seconds)}`);
}

function checkedInteger(value: unknown): number {
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value;
  throw new InputError(`a value must be a whole number, not ${String(value)}`);
}

export class ScriptedDevice implements Device {
  readonly linked: Device | undefined;

  constructor(
    private readonly session: Session,
    private readonly transcript: Transcript,
    private readonly unit: number,
  ) {
    const isFirstOfTwo = unit === 0 && session.target.debuggees.length > 1;
    this.linked = isFirstOfTwo ? new ScriptedDevice(session, transcript, 1) : undefined;
  }

  get seconds(): number {
    return this.session.target.rig.seconds;
  }

  get output(): string {
    return this.transcript.text;
  }

  async run(until: number | RunUntil): Promise<RunResult> {
    const { session, debuggee, code } = this.context;
    let operation;
    if (typeof until === 'object') {
      const unmet = expectation(until.until, debuggee, code);
      const timeout = until.timeout === undefined ? undefined : checkedSeconds(until.timeout);
      operation = waitUntil(session.debugger, debuggee, () => unmet()?.message, timeout);
    } else operation = wait(session.debugger, debuggee, checkedSeconds(until));
    const stop = await this.follow(() => session.move(operation, 'run'));
    const stopped = session.debuggee(stop?.unit ?? this.unit);
    const reason = interruptionOf(session, stop) === undefined ? 'done' : 'breakpoint';
    return { reason, place: stopped.placeText(stopped.machine.pc) };
  }

  press(button: string, seconds?: number): void {
    const name = buttonNamed(this.context.debuggee, button);
    this.session.buttons.press(this.unit, name, seconds === undefined ? undefined : checkedSeconds(seconds));
  }

  hold(button: string): void {
    this.session.buttons.hold(this.unit, buttonNamed(this.context.debuggee, button));
  }

  release(button: string): void {
    this.session.buttons.release(this.unit, buttonNamed(this.context.debuggee, button));
  }

  value(expression: string): number {
    const { debuggee, code } = this.context;
    return compile(expression, debuggee, code).value();
  }

  set(place: string, value: number): void {
    const { context } = this;
    assign(context, placeOf(context, place), String(checkedInteger(value)));
  }

  read(place: string, count?: number): Uint8Array {
    const { debuggee, code } = this.context;
    const { location, length } = watchedRange(
      debuggee,
      code,
      place,
      count === undefined ? undefined : checkedInteger(count),
    );
    return Uint8Array.from({ length }, (_, at) => debuggee.machine.peek(location + at));
  }

  write(place: string, cells: ArrayLike<number>): void {
    const { debuggee, code } = this.context;
    const { location } = watchedRange(debuggee, code, place, cells.length);
    const { cellBits } = debuggee.machine.description.spaces[spaceOf(location)];
    const values = Array.from(cells, (cell) => fitted(checkedInteger(cell), cellBits));
    this.session.input(this.unit, { kind: 'memory', location, values });
  }

  screen(): string[] {
    return screenRows(this.context.debuggee.machine);
  }

  async png(): Promise<Uint8Array> {
    return screenshot(this.session, this.context.debuggee);
  }

  async command(line: string): Promise<string> {
    const { context, session } = this;
    const text = line.trim();
    let reply: string | undefined;
    const stop = await this.follow(async () => (reply = await runCommand(context, text)));
    if (reply !== undefined) return reply || (interruptionOf(session, stop) ?? stop?.text ?? '');
    const result = compile(runAssignment(context, text) ?? text, context.debuggee, context.code);
    return resultText(context.debuggee, result, session.debugger.stopEvaluator.radix);
  }

  async close(): Promise<void> {
    if (this.transcript.isClosed) return;
    this.transcript.isClosed = true;
    await this.session.close();
    this.throwErrors();
  }

  /** Does something that may set the machines going, and waits until they stand still. A fault throws. */
  async follow(action: () => unknown): Promise<Stop | undefined> {
    const stop = await this.session.untilStopped(action);
    if (stop?.reason === 'exception') throw new InputError(stop.text);
    this.throwErrors();
    return stop;
  }

  private get context(): Context {
    if (this.transcript.isClosed) throw new InputError('this machine has been closed');
    if (this.session.busy || this.session.isTravelling)
      throw new InputError('a command has not finished; await it first');
    return scriptContext(this.session, this.unit);
  }

  private throwErrors(): void {
    const errors = this.transcript.errors.splice(0);
    if (errors.length > 0) throw new InputError(errors.join('; '));
  }
}
