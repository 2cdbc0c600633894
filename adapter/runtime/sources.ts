// The running program as a source, with all that the run has shown.
import { assemble } from '../../core/asm/assemble';
import { editedLines, updateSource, type SourceUpdate } from '../../core/asm/disassembly/update';
import { Sources } from '../../core/asm/source';
import { CodeDataLogger, executedIn } from '../../core/debug/execution/code-data-logger';
import { replayObserved } from '../../core/debug/history/replays';
import type { Profile } from '../../core/debug/profile/profiler';
import { lcovOf, lcovOfLines, lineCosts } from '../../core/debug/profile/reports';
import type { Debuggee } from '../../core/debug/target';
import { InputError } from '../../core/machine/errors';
import { offsetOf, spaceOf, type Location } from '../../core/machine/location';
import type { Session } from './session';

/** A binary's disassembly, or else the main source with the data that has run turned into instructions. */
export async function sourceOfRun(session: Session, debuggee: Debuggee): Promise<string> {
  const { debugger: debug, host } = session;
  const { definition, programs } = session.target.launched;
  const program = programs[debuggee.index];
  if ('build' in program) {
    const { main } = program.build.sources;
    const { edits } = await host.system.withFiles(() => updateOfRun(debuggee));
    return editedLines(main, edits.get(main) ?? []).join('\n');
  }
  const logger = new CodeDataLogger(debuggee);
  await session.scheduler.ask(replayObserved(debug, logger, debug.rewinder.earliest));
  return host.system.withFiles(() => definition.disassemble(program, host, logger.log));
}

export function updateOfRun(debuggee: Debuggee): SourceUpdate {
  if (!debuggee.build) throw new InputError(`${debuggee.name} is a binary; open it as source, and run that`);
  return updateSource(debuggee.build, executedIn(debuggee));
}

/** Whether a line of the user's source is data, and the CPU has executed some of it. */
export function dataHasRun({ map, traps }: Debuggee, isFile: (path: string) => boolean, line: number): boolean {
  return map.programs[0].lines
    .filter((entry) => entry.line === line && entry.kind === 'data' && isFile(entry.file))
    .some(({ location, length }) =>
      Array.from({ length }, (_, at) => location + at).some((cell) => traps.visited.has(cell)),
    );
}

/** Whether it is a binary that has no debug file to give it lines. */
export function needsDisassembly({ build, map }: Debuggee): boolean {
  return !build && map.programs[0].lines.length === 0;
}

/** The coverage file, and for a binary with no lines of its own, the disassembly that it refers to. */
export function coverageFiles(
  { target, host }: Session,
  profiles: readonly Profile[],
  path: string,
): [path: string, text: string][] {
  const { definition, programs } = target.launched;
  const [program] = programs;
  const [profile, ...linked] = profiles;
  const { debuggee } = profile;
  if ('build' in program || !needsDisassembly(debuggee)) return [[path, lcovOf(profiles)]];
  const text = definition.disassemble(program, host, { executed: executedAccordingTo(profile) });
  const file = { path: `${path}.s`, encoding: 'utf-8' as const, hasPragmas: true, lines: text.split('\n') };
  const { lines } = assemble(definition.language, new Sources(host, file.path).with([file]));
  const hits = hitsIn(profile);
  const own = lines
    .filter(({ kind }) => kind === 'code')
    .map((each) => ({ ...each, hits: hits.get(each.location) ?? 0 }));
  return [
    [path, lcovOfLines([...own, ...linked.flatMap((each) => lineCosts(each, false))])],
    [file.path, text],
  ];
}

function hitsIn({ root }: Profile): Map<Location, number> {
  const hits = new Map<Location, number>();
  const nodes = [root];
  for (const { costs, children } of nodes) {
    for (const [location, cost] of costs) hits.set(location, (hits.get(location) ?? 0) + cost.hits);
    nodes.push(...children.values());
  }
  return hits;
}

function executedAccordingTo(profile: Profile): Set<number> {
  const ran = [...hitsIn(profile)].filter(
    ([location, hits]) => hits > 0 && spaceOf(location) === spaceOf(profile.debuggee.home),
  );
  return new Set(ran.map(([location]) => offsetOf(location)));
}
