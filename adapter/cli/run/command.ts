// `pocket-debug run`
import { compile, type Compiled } from '../../../core/debug/expression/compile';
import { batteryEstimate, batteryText } from '../../../core/debug/profile/battery';
import { Profiler } from '../../../core/debug/profile/profiler';
import { profileSummary } from '../../../core/debug/profile/reports';
import type { Debuggee } from '../../../core/debug/target';
import type { Space } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import { plural } from '../../../core/machine/format';
import { NODE } from '../../host/node/system';
import { GuardedHost, writeFile } from '../../host/saving/write';
import { painterFor } from '../../media/painters';
import { protectCard } from '../../tools/deliver';
import { launchOptions, PROGRAM_ARGUMENT } from '../attributes';
import { asUsage, UsageError, type Console } from '../console';
import type { Define } from '../define';
import { filesWanted } from './files';
import { addFlags, type Flags } from './flags';
import { runToEnd } from './loop';
import { dumpLines, hasColour, registerLine, screenLines, unitJson } from './report';
import type { Runner } from './runner';
import { cuesOf, named } from './script';
import { Senses } from './senses';
import { start, type Started } from './start';
import { planTrace, type PlannedTrace } from './tracing';
import { WavFile } from './wav-file';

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
    await new Run(await start(options, flags, host, console), flags, host, console).carryOut();
  });
};

/** Making one checks all that can be checked, so that no long run ends in a complaint about a typo. */
class Run {
  private readonly runner: Runner;
  private readonly debuggee: Debuggee;
  private readonly dumps: readonly Space[];
  private readonly expectations: readonly (readonly [text: string, compiled: Compiled])[];
  private readonly files: ReturnType<typeof filesWanted>;
  private readonly trace: PlannedTrace | undefined;
  private readonly powerAtStart: readonly number[] | undefined;

  constructor(
    private readonly started: Started,
    private readonly flags: Flags,
    private readonly host: GuardedHost,
    private readonly console: Console,
  ) {
    const { runner, storage, end } = started;
    const { target } = runner;
    const { machine } = (this.debuggee = target.debuggees[0]);
    this.runner = runner;
    this.powerAtStart = machine.powerUsage?.();
    this.dumps = (flags.dump ?? []).map((name) => named('memory space', name, machine.description.spaces));
    this.expectations = (flags.expect ?? []).map((text) => [
      text,
      asUsage(() => compile(text, this.debuggee), `--expect '${text}': `),
    ]);
    if (flags.battery !== undefined && !machine.description.battery) {
      throw new UsageError(`there are no battery figures for the machine '${machine.description.id}'`);
    }

    this.files = filesWanted(flags).map(({ path, make }) => ({ path: host.resolve(path), make }));
    this.trace = planTrace(flags, runner, host);
    const streamed = [this.trace?.path, flags.wav && host.resolve(flags.wav)].flatMap((path) => path || []);
    const paths = [...this.files.map(({ path }) => path), ...streamed];
    host.checkOutputs(storage && !storage.original ? [...paths, storage.path] : paths);
    for (const path of paths) protectCard(host, path);
    if (storage) host.checkStorage(storage);

    const cues = cuesOf(flags, target.launched);
    for (const { seconds, unit, input } of cues) target.rig.schedule(unit, input, runner.momentAt(seconds));
    const late = cues.findLast(({ input }) =>
      input.kind === 'button' ? input.down : input.kind !== 'switch' || input.on,
    );
    if (late && runner.momentAt(late.seconds) > end) {
      console.warn(`the run ends before its last input, which is at ${+late.seconds.toFixed(2)} s`);
    }
  }

  async carryOut(): Promise<void> {
    const { runner, flags, host, console } = this;
    const { end, speed, start } = this.started;
    const { target } = runner;
    if (flags.profile !== undefined || flags.coverage !== undefined) runner.profiler = new Profiler(target);
    for (const { probe } of target.rig.units) probe.wantsTransitions = flags.traceBios ?? false;
    if (!flags.json) runner.warnOfCautions();

    const isLive = speed !== 'max' && !flags.json && process.stdout.isTTY;
    const wantsGreys = flags.png !== undefined || (!flags.json && hasColour());
    const glass = isLive || flags.gif !== undefined ? 'throughout' : wantsGreys ? 'at the end' : 'never';
    const sound = flags.wav === undefined ? undefined : new WavFile(host, host.resolve(flags.wav));
    const isPictured = flags.png !== undefined || flags.gif !== undefined;
    const { description } = this.debuggee.machine;
    const painter = isPictured ? await painterFor(description, host.system, (text) => console.warn(text)) : undefined;
    const senses = new Senses(target.rig, { glass, gif: flags.gif === undefined ? undefined : painter, sound }, end);
    const trace = this.trace?.open();
    for (const stream of [sound, trace]) stream?.warnings.forEach((text) => console.warn(text));
    try {
      await runToEnd(this.started, senses, { isLive }, host, console);
    } finally {
      console.attempt(() => trace?.flush());
      console.attempt(() => sound?.finish());
    }

    const gathered = { target, senses, painter, profiles: runner.profiler?.profiles ?? [], start };
    for (const { path, make } of this.files) console.attemptWrite(() => writeFile(host, [path, make(gathered)]));
    const { fault } = runner;
    const isComplete = !fault && target.rig.moment >= end;
    const seconds = isComplete && flags.seconds && end > runner.origin.moment ? flags.seconds : runner.seconds;
    const verdicts = isComplete ? this.verdicts() : [];
    if (flags.json) this.printJson(seconds, verdicts);
    else this.printText(seconds, senses);
    runner.reportFault();
    for (const { expression, holds, error = 'it is false' } of verdicts) {
      if (!holds) console.fail(new InputError(`expected ${expression}, but ${error}`));
    }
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
    const { runner, console, dumps } = this;
    const [first, linked] = runner.target.debuggees.map((debuggee) => unitJson(runner, debuggee, dumps));
    const cautions = runner.monitor.cautions.map(({ rule, message, file, line, place, unit }) => ({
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
      output: runner.output || undefined,
      fault: runner.fault?.message,
      expectations: this.flags.expect && expectations,
      battery: this.battery(),
    });
  }

  private printText(seconds: number, { glasses }: Senses): void {
    const { runner, console } = this;
    const { target, profiler } = runner;
    runner.printOutput();
    console.draw(screenLines(target, glasses).join('\n'));
    for (const debuggee of target.debuggees) {
      console.print(`${debuggee.name}: ${+seconds.toFixed(3)} s, ${plural(runner.cyclesOf(debuggee), 'cycle')}`);
      console.print(registerLine(debuggee));
      for (const space of this.dumps) console.print(['', `${space.name}:`, ...dumpLines(debuggee, space)].join('\n'));
    }
    if (profiler && this.flags.profile !== undefined) console.print(`\n${profileSummary(profiler.profiles[0])}`);
    const battery = this.battery();
    if (battery) console.print(`\n${batteryText(battery)}`);
  }

  private battery(): ReturnType<typeof batteryEstimate> | undefined {
    const { battery } = this.flags;
    if (battery === undefined || this.runner.cyclesOf(this.debuggee) === 0) return undefined;
    return batteryEstimate(this.debuggee.machine, battery, this.powerAtStart);
  }
}
