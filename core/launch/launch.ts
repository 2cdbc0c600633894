// From launch options to machines at reset.
import { assemble, hasErrors, succeeded, type Build } from '../asm/assemble';
import { pragma } from '../asm/pragmas';
import { Sources } from '../asm/source';
import type { Launched, MachineDefinition, Program, Settings } from '../chips/definition';
import { readBinary } from './binary';
import { guessMachine, isSource, machineNamed } from './detect';
import { foreignCpuError } from './foreign';
import { formatCalendarTime, localTime, parseCalendarTime } from '../machine/calendar';
import { InputError } from '../machine/errors';
import type { Host } from '../machine/host';
import { Rig } from '../machine/rig';
import { checkChoice, type LaunchOptions } from './options';
import { pragmaWarnings } from './pragma-check';

export type ProgramOptions = Pick<
  LaunchOptions,
  'program' | 'modules' | 'machine' | 'dialect' | 'includePaths' | 'defines' | 'optimizeJumps'
>;

export type { Launched };

export type Opened = Pick<Launched, 'definition' | 'programs' | 'diagnostics'>;

interface Built {
  readonly definition: MachineDefinition;
  readonly build: Build;
  /** The source is for a CPU that is not ours, and the build's one diagnostic says so. */
  readonly isForeign?: boolean;
}

/** Errors in the source are in the build's diagnostics. */
export function buildSource(options: ProgramOptions, host: Host, running?: Build): Built {
  const { definition, build } = buildLikeliest(options, host, running);
  if (options.optimizeJumps && !definition.language.optimizesJumps) {
    throw new InputError(`'optimizeJumps' does not apply to the machine '${definition.description.id}'`);
  }
  const isNamed = (): boolean => (options.machine ?? pragma(build.sources.main, 'machine')) !== undefined;
  const error = hasErrors(build) && !isNamed() ? foreignCpuError(build) : undefined;
  const diagnostics = error ? [error] : [...build.diagnostics, ...pragmaWarnings(build, definition.description)];
  return { definition, build: { ...build, diagnostics }, isForeign: error !== undefined };
}

function buildLikeliest(options: ProgramOptions, host: Host, running: Build | undefined): Built {
  const { program, modules, machine, dialect, includePaths, defines, optimizeJumps } = options;
  const binary = modules?.find((path) => !isSource(path, host));
  if (binary !== undefined) throw new InputError(`${binary} is not source text, and only sources can be linked`);
  const sources = new Sources(host, program, includePaths, modules);
  const { machines, isSure } =
    machine === undefined ? guessMachine(sources, dialect) : { machines: [machineNamed(machine)], isSure: true };
  const failures = [];
  for (const definition of machines) {
    const build = assemble(definition.language, sources, { dialect, defines, optimizeJumps, running });
    if (isSure || !hasErrors(build)) return { definition, build };
    failures.push({ definition, build });
  }
  const [{ definition, build }] = failures;
  const [first, ...rest] = build.diagnostics;
  const { file, line, column, length } = first;
  const message = `the machine was taken to be '${definition.description.id}'; a comment such as '; pocket: machine=${machines[1].description.id}' names another`;
  const notes = [...first.notes, { file, line, column, length, message }];
  return { definition, build: { ...build, diagnostics: [{ ...first, notes }, ...rest] } };
}

function openProgram(
  options: ProgramOptions,
  host: Host,
  running: Program | undefined,
): { definition: MachineDefinition; program: Program } {
  const { program: path, machine } = options;
  if (options.modules ?? isSource(path, host)) {
    const { definition, build } = buildSource(options, host, running && 'build' in running ? running.build : undefined);
    return { definition, program: { path, build: succeeded(build) } };
  }
  return readBinary(path, host, machine);
}

export function checkSettings(definition: MachineDefinition, settings: Settings): void {
  for (const [name, value] of Object.entries(settings)) {
    const setting = definition.settings.find((known) => known.name === name);
    if (!setting) throw new InputError(`'${name}' does not apply to the machine '${definition.description.id}'`);
    checkChoice(setting, value);
  }
}

export function launch(options: LaunchOptions, host: Host): Launched {
  return loadPrograms(openPrograms(options, host), options, host);
}

/** `running` is for a live edit: the programs whose variables are to stay where they are. */
export function openPrograms(options: LaunchOptions, host: Host, running: readonly Program[] = []): Opened {
  const { settings = {} } = options;
  const { definition, program } = openProgram(options, host, running.at(0));
  const { id } = definition.description;
  checkSettings(definition, settings);
  const programs = [program];
  if (options.link !== undefined) {
    if (!definition.link) throw new InputError(`'link' does not apply to the machine '${id}'`);
    programs.push(
      openProgram({ ...options, program: options.link, modules: undefined, machine: id }, host, running.at(1)).program,
    );
  }
  return {
    definition,
    programs,
    diagnostics: programs.flatMap((each) => ('build' in each ? each.build.diagnostics : [])),
  };
}

/** `running` is the launch that these machines are to carry on from. */
export function loadPrograms(
  { definition, programs, diagnostics }: Opened,
  options: LaunchOptions,
  host: Host,
  running?: Launched,
): Launched {
  const { settings = {}, ownCard } = options;
  const clock = options.clock === undefined ? localTime(new Date()) : parseCalendarTime(options.clock);
  const units = programs
    .map((each, unit) =>
      definition.load({ program: each, settings, clock, host, unit, ownCard, running: running?.units[unit] }),
    )
    .map((unit) => (options.keepsStorage === false ? { ...unit, storage: undefined } : unit));
  if (units.length > 1) definition.link?.(units[0].machine, units[1].machine);
  return {
    definition,
    settings,
    programs,
    units,
    rig: new Rig(units.map(({ machine }) => machine)),
    clock: formatCalendarTime(clock),
    diagnostics,
  };
}
