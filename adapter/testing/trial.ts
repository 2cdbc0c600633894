// Running one test: a debug session of its own, with no client, at whose console each line is typed.
import { BuildError, formatDiagnostic } from '../../core/asm/diagnostics';
import type { Replay } from '../../core/debug/debugger';
import { Unmet } from '../../core/debug/expression/expectation';
import { Profiler } from '../../core/debug/profile/profiler';
import { lineHits } from '../../core/debug/profile/reports';
import { replayObserved } from '../../core/debug/history/replays';
import type { Stop } from '../../core/debug/stop';
import { launch } from '../../core/launch/launch';
import { InputError } from '../../core/machine/errors';
import { didYouMean, printable } from '../../core/machine/format';
import { Client } from '../dap/client';
import { Connection } from '../dap/connection';
import { runAssignment } from '../dap/console/assigning';
import { LONGEST_WAIT_SECONDS } from '../dap/console/checking';
import type { Context } from '../dap/console/command';
import { COMMANDS, nameOf, runCommand } from '../dap/console/console';
import { Run } from '../dap/run';
import { Session } from '../dap/session';
import { GuardedHost } from '../host/saving/write';
import type { System } from '../host/system';
import type { TestFailure, TestResult } from './messages';
import { split, type Suite, type Test } from './ptest';

export interface TrialOptions {
  readonly coverage?: boolean;
  /** `expect screen` writes its picture. */
  readonly update?: boolean;
}

const ARRIVALS: readonly Stop['reason'][] = ['entry', 'step', 'goto'];

export class Trial {
  private readonly session: Session;
  private output = '';
  private onStop: ((stop: Stop) => void) | undefined;
  private isCancelled = false;

  constructor(
    private readonly system: System,
    private readonly suite: Suite,
    private readonly test: Test,
    private readonly options: TrialOptions = {},
  ) {
    const send = (message: object): void => this.hear(message);
    const nothing = (): undefined => undefined;
    const connection = new Connection({ listen: nothing, send, together: (all) => all(), isCongested: false });
    connection.open({ handle: nothing, obstacle: nothing, closed: nothing });
    this.session = new Session(new Client(connection, system), nothing);
  }

  async carryOut(): Promise<TestResult> {
    const began = performance.now();
    let { line } = this.test;
    let failure: TestFailure | undefined;
    try {
      await this.start();
      for (const step of this.test.steps) {
        ({ line } = step);
        await this.type(step.text);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failure = { line, ...failureOf(error) };
    }
    const run = this.session.current;
    const coverage = run && this.options.coverage && !this.isCancelled ? await coverageOf(run) : [];
    run?.discard();
    this.session.client.flush();
    return { failure, output: this.output, coverage, milliseconds: performance.now() - began };
  }

  cancel(): void {
    this.isCancelled = true;
    const run = this.session.current;
    if (run?.driver.motion) run.standAt({ reason: 'pause', unit: 0, text: 'The test was cancelled.' });
  }

  /** What takes a new launch to where the test has ended. Undefined if it never began. */
  replay(stop: Stop): Replay | undefined {
    const session = this.session.current?.debugger;
    return (
      session && { inputs: session.target.rig.inputs, end: session.target.rig.moment, state: session.statePath, stop }
    );
  }

  private async start(): Promise<void> {
    const { system, session, suite } = this;
    const host = new GuardedHost(system, system.paths.folderOf(suite.path));
    const options = { ...suite.options, speed: 'max' as const };
    const launched = await system.withFiles(() => launch(options, host));
    system.tuneForCores();
    const run = (session.current = new Run(
      session.client,
      host,
      options,
      launched,
      session.breakpoints,
      () => undefined,
    ));
    await this.follow(() => run.move(run.debugger.start(true), 'run'));
  }

  private async type(text: string): Promise<void> {
    const { session } = this;
    const debuggee = session.run.debuggee(0);
    const { pc } = debuggee.machine;
    const actions: (() => void)[] = [];
    const context: Context = {
      session,
      debuggee,
      code: debuggee.map.programAt(pc)?.isFirmware ? debuggee.home : pc,
      afterwards: (action) => actions.push(action),
      isUpdating: this.options.update,
    };
    const [word, rest] = split(text.replace(/^\//, ''));
    const command = rest.startsWith('=') ? undefined : COMMANDS.find((each) => nameOf(each) === word.toLowerCase());
    if (command?.needsClient) throw new InputError(`'${word}' has no place in a test`);
    // An expression alone would check nothing, so here a command's name never means a symbol.
    const reply = command && (await runCommand(context, `/${nameOf(command)} ${rest}`.trim()));
    if (!command && runAssignment(context, text) === undefined) {
      const advice = didYouMean(word, COMMANDS.map(nameOf)) || "; to check something, begin the line with 'expect'";
      throw new InputError(`'${word}' is not a command${advice}`);
    }
    if (reply && command?.isLooking) session.client.say(reply);
    await this.follow(() => actions.forEach((action) => action()));
  }

  /** Does something that may set the program moving, and fails unless it gets where it was going. */
  private async follow(action: () => void): Promise<void> {
    if (this.isCancelled) throw new InputError('the test was cancelled');
    const { debugger: session, driver, target } = this.session.run;
    const text = `This has not ended in ${LONGEST_WAIT_SECONDS} s.`;
    const moment = target.rig.moment + (LONGEST_WAIT_SECONDS + 1) * target.rig.momentsPerSecond;
    session.destination = { moment, stop: { reason: 'exception', unit: 0, text } };
    const stop = await new Promise<Stop | undefined>((resolve) => {
      this.onStop = resolve;
      action();
      if (!driver.motion) resolve(undefined);
    });
    if (!stop || ARRIVALS.includes(stop.reason)) return;
    const debuggee = target.debuggees[stop.unit];
    // The console has said it too.
    if (stop.text) this.output = this.output.replace(`${printable(stop.text)}\n`, '');
    throw new InputError(
      stop.text ?? `the program has stopped at a breakpoint, at ${debuggee.placeText(debuggee.machine.pc)}`,
    );
  }

  private hear({ event, body }: { event?: string; body?: { output?: string } }): void {
    if (event === 'output') this.output += body?.output ?? '';
    if (event === 'stopped') this.onStop?.(this.session.run.debugger.stop);
  }
}

function failureOf(error: InputError): Omit<TestFailure, 'line'> {
  if (!(error instanceof BuildError))
    return { message: printable(error.message), ...(error instanceof Unmet && error.sides) };
  const errors = error.diagnostics.filter(({ severity }) => severity === 'error').map(formatDiagnostic);
  return { message: printable(['the program does not build:', ...errors].join('\n')), isOfBuild: true };
}

/** Of the user's own files. */
async function coverageOf({ debugger: session, driver, target, host }: Run): Promise<TestResult['coverage']> {
  const profiler = new Profiler(target);
  await driver.ask(replayObserved(session, profiler, 0));
  return lineHits(profiler.profiles).filter(({ file }) => !host.isShipped(file));
}
