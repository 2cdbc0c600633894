// Running one test: a session of its own, at whose console each line is typed.
import { BuildError, formatDiagnostic } from '../../core/asm/diagnostics';
import type { Replay } from '../../core/debug/debugger';
import { Unmet } from '../../core/debug/expression/expectation';
import { replayObserved } from '../../core/debug/history/replays';
import { Profiler } from '../../core/debug/profile/profiler';
import { lineHits } from '../../core/debug/profile/reports';
import type { Stop } from '../../core/debug/stop';
import { InputError } from '../../core/machine/errors';
import { didYouMean, printable } from '../../core/machine/format';
import { GuardedHost } from '../host/saving/write';
import type { System } from '../host/system';
import { runAssignment } from '../runtime/console/assigning';
import { LONGEST_WAIT_SECONDS } from '../runtime/console/checking';
import { COMMANDS, nameOf, runCommand } from '../runtime/console/console';
import { interruptionOf, scriptContext } from '../runtime/console/script';
import { launchSession } from '../runtime/launching';
import { textListener } from '../runtime/listener';
import type { Session } from '../runtime/session';
import type { TestFailure, TestResult } from './messages';
import { split, type Line, type Suite, type Test } from './ptest';

export interface TestOptions {
  readonly coverage?: boolean;
  /** `expect screen` writes its picture. */
  readonly update?: boolean;
}

/** A line of a test that has let time pass. */
export interface TimedStep {
  readonly line: number;
  readonly from: number;
  readonly to: number;
  /** For a `call`: the moment at which the routine was entered, and how many calls were in progress before it. */
  readonly call?: { readonly moment: number; readonly depth: number };
}

export class TestRun {
  /** Since the last state that it has loaded. */
  steps: TimedStep[] = [];
  private session: Session | undefined;
  private output = '';
  private isCancelled = false;

  constructor(
    private readonly system: System,
    private readonly suite: Suite,
    private readonly test: Test,
    private readonly options: TestOptions = {},
  ) {}

  async run(): Promise<TestResult> {
    const began = performance.now();
    let { line } = this.test;
    let failure: TestFailure | undefined;
    try {
      const session = await this.launch();
      await this.follow(session, () => session.start(true));
      for (const step of this.test.steps) {
        ({ line } = step);
        await this.take(session, step);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failure = { line, ...failureOf(error) };
    }
    const { session } = this;
    const coverage = session && this.options.coverage && !this.isCancelled ? await coverageOf(session) : [];
    session?.discard();
    return { failure, output: printable(this.output), coverage, milliseconds: performance.now() - began };
  }

  cancel(): void {
    this.isCancelled = true;
    if (this.session?.scheduler.motion)
      this.session.standAt({ reason: 'pause', unit: 0, text: 'The test was cancelled.' });
  }

  /** What takes a new launch to where the test has ended. Undefined if it never began. */
  replay(stop: Stop): Replay | undefined {
    if (!this.session) return undefined;
    const { target, statePath } = this.session;
    return { inputs: target.rig.inputs, end: target.rig.moment, state: statePath, stop };
  }

  private async launch(): Promise<Session> {
    const { system, suite } = this;
    const host = new GuardedHost(system, system.paths.folderOf(suite.path));
    const listener = textListener((text) => (this.output += text));
    return (this.session = await launchSession(host, { ...suite.options, speed: 'max' }, listener));
  }

  private async take(session: Session, { line, text }: Line): Promise<void> {
    const { debugger: before, target } = session;
    const { rig } = target;
    const from = rig.moment;
    try {
      await this.follow(session, () => this.type(session, text));
    } finally {
      if (session.debugger !== before) this.steps = [];
      else if (rig.moment > from)
        this.steps.push({
          line,
          from,
          to: rig.moment,
          call: (before.lastCall?.moment ?? -1) >= from ? before.lastCall : undefined,
        });
    }
  }

  private async type(session: Session, text: string): Promise<void> {
    const context = { ...scriptContext(session, 0), isUpdating: this.options.update };
    const [word, rest] = split(text.replace(/^\//, ''));
    const command = rest.startsWith('=') ? undefined : COMMANDS.find((each) => nameOf(each) === word.toLowerCase());
    if (command?.rebuilds) throw new InputError(`'${word}' has no place in a test`);
    // An expression alone would check nothing, so here a command's name never means a symbol.
    const reply = command && (await runCommand(context, `/${nameOf(command)} ${rest}`.trim()));
    if (!command && runAssignment(context, text) === undefined) {
      const advice = didYouMean(word, COMMANDS.map(nameOf)) || "; to check something, begin the line with 'expect'";
      throw new InputError(`'${word}' is not a command${advice}`);
    }
    if (reply && command?.isLooking) session.listener.say(reply);
  }

  /** Does something that may set the program moving, and fails unless it gets where it was going. */
  private async follow(session: Session, action: () => unknown): Promise<void> {
    if (this.isCancelled) throw new InputError('the test was cancelled');
    const stop = await session.untilStopped(async () => {
      await action();
      const { rig } = session.target;
      const text = `This has not ended in ${LONGEST_WAIT_SECONDS} s.`;
      const moment = rig.moment + (LONGEST_WAIT_SECONDS + 1) * rig.momentsPerSecond;
      session.debugger.destination = { moment, stop: { reason: 'exception', unit: 0, text } };
    });
    session.debugger.destination = undefined;
    const interruption = interruptionOf(session, stop);
    if (interruption !== undefined) throw new InputError(interruption);
    if (stop?.text !== undefined) session.listener.say(stop.text);
  }
}

function failureOf(error: InputError): Omit<TestFailure, 'line'> {
  if (!(error instanceof BuildError))
    return { message: printable(error.message), ...(error instanceof Unmet && error.sides) };
  const errors = error.diagnostics.filter(({ severity }) => severity === 'error').map(formatDiagnostic);
  return { message: printable(['the program does not build:', ...errors].join('\n')), isOfBuild: true };
}

/** Of the user's own files. */
async function coverageOf({ debugger: debug, scheduler, target, host }: Session): Promise<TestResult['coverage']> {
  const profiler = new Profiler(target);
  await scheduler.ask(replayObserved(debug, profiler, 0));
  return lineHits(profiler.profiles).filter(({ file }) => !host.isShipped(file));
}
