import { programRange, type DebugInfo, type LineEntry, type ProgramSymbol } from '../machine/debug-info';
import { InputError } from '../machine/errors';
import { locate, type Location } from '../machine/location';
import type { ValueType } from '../machine/value-types';
import type { Assembly, Job } from './assembly';
import { readDefines } from './defines';
import { BuildError, type Diagnostic } from './diagnostics';
import type { Dialect, Language } from './language';
import type { Image } from './output';
import { builtProgram, ramClaims } from './passes';
import { pragma } from './pragmas';
import { programLines, programSymbols } from './program-symbols';
import type { Claim } from './ram';
import { dialectWarnings } from './slips/dialect';
import type { SourceLine, Sources } from './source';

export interface Build {
  readonly sources: Sources;
  readonly language: Language;
  readonly dialect: Dialect;
  readonly diagnostics: readonly Diagnostic[];
  /** One for each space that was filled. Not to be run if there are errors. */
  readonly images: readonly Image[];
  readonly lines: readonly LineEntry[];
  /** For each of `lines`, its text as assembled. */
  readonly statements: readonly SourceLine[];
  readonly symbols: readonly ProgramSymbol[];
  readonly types: readonly ValueType[];
  readonly ramClaims: () => Claim[];
  /** What an editor needs. It is there for broken code too. */
  readonly index: Pick<Assembly, 'blocks'> &
    Pick<Job, 'defines'> &
    Pick<Assembly['files'], 'links'> &
    Pick<Assembly['symbols'], 'definitions' | 'references'>;
}

export interface AssembleOptions {
  readonly dialect?: string;
  readonly space?: number;
  readonly optimizeJumps?: boolean;
  /** Each is `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  /** For a live edit: the running build. Each `.var` stays where it is in that, since pointers to it may be held. */
  readonly running?: Pick<Build, 'symbols'>;
}

/** Errors in the source come back as diagnostics. Throws only if the main file or the dialect cannot be had. */
export function assemble(language: Language, sources: Sources, options: AssembleOptions = {}): Build {
  const named = namedDialect(language, options.dialect ?? pragma(sources.main, 'dialect'));
  if (sources.modulePaths.length > 1) return assembleAs(linkingDialect(language, named), language, sources, options);
  const { dialect = named, doubt } = (named ? undefined : language.detect?.(sources)) ?? {};
  const build = assembleAs(dialect, language, sources, options);
  if (!doubt) return build;
  const other = assembleAs(doubt.other, language, sources, options);
  if (doubt.isHint && hasErrors(build) && !hasErrors(other)) return other;
  // A hint is worth a word only if the source builds both ways.
  const warnings = doubt.isHint && (hasErrors(build) || hasErrors(other)) ? [] : dialectWarnings(doubt, build, other);
  return { ...build, diagnostics: [...warnings, ...build.diagnostics] };
}

/** With no dialect `chosen`, it is the language's first. */
function assembleAs(
  chosen: Dialect | undefined,
  language: Language,
  sources: Sources,
  options: AssembleOptions,
): Build {
  const dialect = chosen ?? language.dialects[0];
  const job: Job = {
    sources,
    language,
    dialect,
    start: dialect.start,
    isDialectAssumed: !chosen,
    space: options.space,
    optimizeJumps: options.optimizeJumps,
    defines: readDefines(options.defines ?? [], language.builtIns),
    places: options.running && placesIn(options.running),
  };
  const { shared, images } = builtProgram(job);
  const { assembly } = shared;
  const { definitions, references } = assembly.symbols;
  const build = {
    sources,
    language,
    dialect,
    diagnostics: assembly.report.sorted,
    images,
    ...programLines(assembly),
    symbols: programSymbols(assembly),
    types: shared.types.all,
    ramClaims: ramClaims.bind(undefined, job),
    index: {
      definitions,
      references,
      links: assembly.files.links,
      blocks: assembly.blocks,
      defines: assembly.job.defines,
    },
  };
  // The variables may fit only if some of them move.
  return options.running && hasErrors(build)
    ? assembleAs(chosen, language, sources, { ...options, running: undefined })
    : build;
}

function placesIn({ symbols }: Pick<Build, 'symbols'>): Map<string, Claim> {
  const allocated = symbols.flatMap((each) => (each.kind === 'variable' && each.isAllocated ? each : []));
  return new Map(
    allocated.map(({ name, value, length }) => [name, { first: value, last: value + length - 1, holder: name }]),
  );
}

export function hasErrors({ diagnostics }: Build): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** Throws a `BuildError` with all the diagnostics if any is an error. */
export function succeeded(build: Build): Build {
  if (hasErrors(build)) throw new BuildError(build.diagnostics);
  return build;
}

export function debugInfoOf(
  build: Pick<Build, 'images' | 'lines' | 'symbols'> & Partial<Pick<Build, 'types'>>,
  title: string,
  entries: readonly Location[],
  isFirmware = false,
): DebugInfo {
  const ranges = build.images.map(({ space, start, bytes }) =>
    programRange(locate(space, start), bytes.subarray(start)),
  );
  return { title, isFirmware, ranges, entries, lines: build.lines, symbols: build.symbols, types: build.types };
}

function namedDialect({ dialects }: Language, name: string | undefined): Dialect | undefined {
  const dialect = dialects.find((candidate) => candidate.name === name);
  if (name === undefined || dialect) return dialect;
  throw new InputError(`unknown dialect '${name}'; this machine has ${dialects.map((known) => known.name).join(', ')}`);
}

function linkingDialect({ dialects }: Language, named: Dialect | undefined): Dialect {
  const dialect = (named ? [named] : dialects).find(({ hasLinker }) => hasLinker);
  if (dialect) return dialect;
  const { name } = named ?? dialects[0];
  throw new InputError(`the dialect '${name}' has no linker; name one source, and include the others in it`);
}
