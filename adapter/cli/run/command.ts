// `pocket-debug run`
import { parseTimeRange, type TraceOptions } from '../../../core/debug/execution/trace-logger';
import { compile, type Compiled } from '../../../core/debug/expression/compile';
import { batteryEstimate, batteryText } from '../../../core/debug/profile/battery';
import type { Debuggee } from '../../../core/debug/target';
import type { Space } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { NODE } from '../../host/node/system';
import { GuardedHost, writeFile } from '../../host/saving/write';
import { GifRecorder } from '../../media/gif';
import { named } from '../../runtime/actions';
import { painterOf } from '../../runtime/captures';
import { protectCard } from '../../tools/deliver';
import { launchOptions, PROGRAM_ARGUMENT } from '../attributes';
import { asUsage, UsageError, type Console } from '../console';
import type { Define } from '../define';
import { filesWanted, outputsOf } from './files';
import { addFlags, type Flags } from './flags';
import { Measures } from './measures';
import { dumpLines, hasColour, registerLine, screenLines, unitJson } from './report';
import { scheduleInputs } from './script';
import { withRun } from './start';
import type { TimedRun } from './timed-run';
import { WavFile } from './wav-file';

/** After this many of its response times, the glass has forgotten an earlier picture. */
const RESPONSE_TIMES = 8;
const SAMPLES_PER_GIF_FRAME = 10;

export const define: Define = (command, console) => {
  command
    .description('Run a program with no debugger, as fast as it will go, and show the last screen.')
    .argument(...PROGRAM_ARGUMENT)
    .addHelpText('after', '\nExample:\n  pocket-debug run main.s --seconds 5 --press a@1.5+0.2 --png shot.png');
  addFlags(command).action(async (program: string[], flags: Flags) => {
    const host = new GuardedHost(NODE);
    const options = launchOptions(program, flags, host);
    if (flags.seconds === undefined && flags.replay === undefined && !options.stopOnEntry) {
      throw new UsageError('say how long to run, as in --seconds 10');
    }
    console.followStyleOf(program[0]);
    await withRun(options, flags, host, console, (run) => new RunCommand(run, flags, console).execute());
  });
};

/** Its constructor checks all that can be checked, so that no long run ends in a complaint about a typo. */
class RunCommand {
  private readonly debuggee: Debuggee;
  private readonly dumps: readonly Space[];
  private readonly expectations: readonly (readonly [text: string, compiled: Compiled])[];
  private readonly files: ReturnType<typeof filesWanted>;
  private readonly traceOptions: TraceOptions;
  private readonly powerAtStart: readonly number[] | undefined;
  private readonly measures: Measures;

  constructor(
    private readonly run: TimedRun,
    private readonly flags: Flags,
    private readonly console: Console,
  ) {
    const { target, storage, session } = run;
    const { host } = session;
    const { machine } = (this.debuggee = target.debuggees[0]);
    this.powerAtStart = machine.powerUsage?.();
    this.dumps = (flags.dump ?? []).map((name) =>
      asUsage(() => named(machine.description.spaces, name, 'memory space')),
    );
    this.expectations = (flags.expect ?? []).map((text) => [
      text,
      asUsage(() => compile(text, this.debuggee), `--expect '${text}': `),
    ]);
    if (flags.battery !== undefined && !machine.description.battery) {
      throw new UsageError(`there are no battery figures for the machine '${machine.description.id}'`);
    }
    this.traceOptions = this.checkedTraceOptions();
    this.measures = new Measures(run, flags);

    this.files = filesWanted(flags).map(({ path, make }) => ({ path: host.resolve(path), make }));
    const streamed = [flags.trace, flags.wav].flatMap((path) => (path === undefined ? [] : host.resolve(path)));
    const paths = [...this.files.map(({ path }) => path), ...streamed];
    host.checkOutputs(storage && !storage.original ? [...paths, storage.path] : paths);
    for (const path of paths) protectCard(host, path);
    if (storage) host.checkStorage(storage);

    const last = scheduleInputs(flags, run);
    if (run.momentAt(last) > run.end)
      console.warn(`the run ends before its last input, which is at ${+last.toFixed(2)} s`);
  }

  async execute(): Promise<void> {
    const { run, flags, console, measures } = this;
    const { session, target, end } = run;
    const { host, output } = session;
    if (flags.traceBios) this.logTransitions();
    if (!flags.json) run.warnOfCautions();

    const isLive = session.scheduler.speed !== 'max' && !flags.json && process.stdout.isTTY;
    const painter = (flags.png ?? flags.gif) === undefined ? undefined : await painterOf(session, this.debuggee);
    const gif = painter && flags.gif !== undefined ? new GifRecorder(painter) : undefined;
    const wav = flags.wav === undefined ? undefined : new WavFile(host, host.resolve(flags.wav));
    wav?.warnings.forEach((text) => console.warn(text));
    if (flags.trace !== undefined)
      await session.trace.open(this.debuggee, host.resolve(flags.trace), this.traceOptions);
    let samples = 0;
    output.record({
      picturesFrom: isLive || gif ? 0 : this.greysFrom(),
      picture: ([glass], seconds) => samples++ % SAMPLES_PER_GIF_FRAME === 0 && gif?.add(glass.shades, seconds),
      sound: wav && ((sound) => wav.add(sound)),
    });
    try {
      await run.runToEnd(isLive ? () => [...screenLines(target, output.glasses), ` ${run.progressText}`] : undefined);
    } finally {
      console.attempt(() => wav?.finish());
    }
    gif?.add(output.glasses[0].shades, target.rig.seconds);

    const gathered = { session, painter, gif, measures };
    for (const { path, make } of this.files)
      console.attemptWrite(() => outputsOf(make, gathered, path).flatMap((output) => writeFile(host, output)));
    const isComplete = !run.listener.fault && target.rig.moment >= end;
    const seconds = isComplete && flags.seconds && end > run.origin.moment ? flags.seconds : run.seconds;
    const verdicts = isComplete ? this.verdicts() : [];
    if (flags.json) this.printJson(seconds, verdicts);
    else this.printText(seconds);
    run.reportFault();
    for (const { expression, holds, error = 'it is false' } of verdicts) {
      if (!holds) console.fail(new InputError(`expected ${expression}, but ${error}`));
    }
  }

  private checkedTraceOptions(): TraceOptions {
    const { run, debuggee } = this;
    const { trace, traceRange, traceIf: condition } = this.flags;
    if (trace === undefined && (traceRange ?? condition) !== undefined) {
      throw new UsageError('name the file to trace to, as in --trace trace.txt');
    }
    const range = asUsage(() => parseTimeRange(traceRange ?? '..'), '--trace-range: ');
    if (condition !== undefined)
      asUsage(() => compile(condition, debuggee, debuggee.home), `--trace-if '${condition}': `);
    return { condition, from: run.momentAt(range.from), to: run.momentAt(range.to) };
  }

  /** The moment from which the slow glass must be followed for the last picture to have its greys, if it is to. */
  private greysFrom(): number {
    const { flags, run } = this;
    if (flags.png === undefined && (flags.json || !hasColour())) return Infinity;
    const { responseTime } = this.debuggee.machine.description.screen;
    return run.end - Math.ceil(responseTime * RESPONSE_TIMES * run.target.rig.momentsPerSecond);
  }

  private logTransitions(): void {
    const { run, console, flags } = this;
    const { debuggees } = run.target;
    for (const { machine } of debuggees) machine.probe.wantsTransitions = true;
    run.listener.onTransition = (unit, from, to) => {
      const which = debuggees.length > 1 ? `unit ${unit + 1}  ` : '';
      const text = `${run.seconds.toFixed(3).padStart(9)} s  ${which}${debuggees[unit].transitionText(from, to)}`;
      console.print(text, flags.json ? 'stderr' : 'stdout');
    };
  }

  private verdicts(): { expression: string; holds: boolean; error?: string }[] {
    return this.expectations.map(([expression, compiled]) => {
      try {
        return { expression, holds: compiled.value() !== 0 };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { expression, holds: false, error: `it has no value: ${error.message}` };
      }
    });
  }

  private printJson(seconds: number, expectations: readonly object[]): void {
    const { run, console, dumps } = this;
    const [first, linked] = run.target.debuggees.map((debuggee) => ({
      ...unitJson(run, debuggee, dumps),
      frames: this.measures.frames(debuggee),
    }));
    const cautions = run.session.debugger.monitor.cautions.map(({ rule, message, file, line, place, unit }) => ({
      rule,
      message,
      ...(file === undefined ? { place } : { file: console.shown(file), line }),
      unit: linked && unit + 1,
    }));
    console.printJson({
      machine: this.debuggee.machine.description.id,
      seconds,
      ...first,
      cautions,
      linked,
      output: run.listener.output || undefined,
      fault: run.listener.fault?.message,
      expectations: this.flags.expect && expectations,
      battery: this.battery(),
    });
  }

  private printText(seconds: number): void {
    const { run, console } = this;
    const { target } = run;
    run.listener.printOutput();
    console.draw(screenLines(target, run.session.output.glasses).join('\n'));
    for (const debuggee of target.debuggees) {
      console.print(`${debuggee.name}: ${+seconds.toFixed(3)} s, ${plural(run.cyclesOf(debuggee), 'cycle')}`);
      console.print(registerLine(debuggee));
      for (const space of this.dumps) console.print(['', `${space.name}:`, ...dumpLines(debuggee, space)].join('\n'));
    }
    for (const text of this.measures.texts()) console.print(`\n${text}`);
    const battery = this.battery();
    if (battery) console.print(`\n${batteryText(battery)}`);
  }

  private battery(): ReturnType<typeof batteryEstimate> | undefined {
    const { battery } = this.flags;
    if (battery === undefined || this.run.cyclesOf(this.debuggee) === 0) return undefined;
    return batteryEstimate(this.debuggee.machine, battery, this.powerAtStart);
  }
}
