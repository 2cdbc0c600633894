import type { Build } from '../../asm/assemble';
import type { Origin } from '../../asm/source';
import type { DebugInfo, Expansion, LineEntry, ProgramSymbol, SourcePosition } from '../../machine/debug-info';
import { spaceOf, type Location } from '../../machine/location';
import type { ValueType } from '../../machine/value-types';

export type Label = ProgramSymbol & { kind: 'label' };

/** Where a line's code starts, and through how many macros it is reached. */
export interface LineSite {
  readonly location: Location;
  readonly macroDepth: number;
}

/** The last item that starts at or before `location`, in a list sorted by location. */
function lastAtOrBefore<Item extends { location: Location }>(
  items: readonly Item[],
  location: Location,
): Item | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].location <= location) low = middle + 1;
    else high = middle;
  }
  return low > 0 && spaceOf(items[low - 1].location) === spaceOf(location) ? items[low - 1] : undefined;
}

const byLocation = (a: { location: Location }, b: { location: Location }): number => a.location - b.location;

/** The expansions that hold a statement, outermost first. */
export function expansionsOf(entry: LineEntry | undefined): Expansion[] {
  const chain: Expansion[] = [];
  for (let expansion = entry?.expansion; expansion; expansion = expansion.outer) chain.unshift(expansion);
  return chain;
}

/** Between locations, source lines and names, for all the programs in one unit. */
export class ProgramMap {
  /** In order of location. */
  readonly lines: readonly LineEntry[];
  readonly labels: readonly Label[];
  private readonly globalLabels: readonly Label[];
  private readonly expansionStarts = new Map<Expansion, Location>();

  constructor(
    readonly programs: readonly DebugInfo[],
    private readonly build?: Build,
  ) {
    this.lines = programs.flatMap(({ lines }) => lines).sort(byLocation);
    this.labels = programs
      .flatMap(({ symbols }) => symbols.filter((symbol) => symbol.kind === 'label'))
      .sort(byLocation);
    this.globalLabels = this.labels.filter(({ isLocal }) => !isLocal);
    for (const { kind, expansion: innermost, location } of this.lines) {
      for (let expansion = innermost; expansion && kind === 'code'; expansion = expansion.outer) {
        if (!this.expansionStarts.has(expansion)) this.expansionStarts.set(expansion, location);
      }
    }
  }

  isReplaced(location: Location): boolean {
    return this.programs.some(({ isReplacedAt }) => isReplacedAt?.(location));
  }

  lineAt(location: Location): LineEntry | undefined {
    const entry = lastAtOrBefore(this.lines, location);
    return entry && location < entry.location + entry.length && !this.isReplaced(location) ? entry : undefined;
  }

  programAt(location: Location): DebugInfo | undefined {
    return this.programs.find(({ ranges }) =>
      ranges.some(({ start, length }) => location >= start && location < start + length),
    );
  }

  labelAt(location: Location): Label | undefined {
    if (this.isReplaced(location)) return undefined;
    const label = [this.globalLabels, this.labels].map((labels) => lastAtOrBefore(labels, location));
    return label.find((candidate) => candidate?.location === location);
  }

  /** The nearest label above that is not local, within the same program. */
  routineAt(location: Location): Label | undefined {
    const label = this.isReplaced(location) ? undefined : lastAtOrBefore(this.globalLabels, location);
    return label && this.programAt(label.location) === this.programAt(location) ? label : undefined;
  }

  startOf(expansion: Expansion): Location | undefined {
    return this.expansionStarts.get(expansion);
  }

  /** How many macros deep to show a location, if nothing says otherwise: a macro about to begin is shown as its call. */
  naturalMacroDepth(location: Location): number {
    return expansionsOf(this.lineAt(location)).filter((expansion) => this.startOf(expansion) !== location).length;
  }

  /** For each line of a file that emits anything, where its code starts: once for each expansion, and never for data. */
  sitesIn(isFile: (path: string) => boolean): Map<number, LineSite[]> {
    const sites = new Map<number, LineSite[]>();
    const add = ({ file, line }: SourcePosition, site?: LineSite): void => {
      if (!isFile(file)) return;
      const known = sites.get(line) ?? [];
      if (site) known.push(site);
      sites.set(line, known);
    };
    for (const entry of this.lines) {
      const { location, kind } = entry;
      const chain = expansionsOf(entry);
      add(entry, kind === 'code' ? { location, macroDepth: chain.length } : undefined);
      chain.forEach((expansion, macroDepth) =>
        add(expansion.call, this.startOf(expansion) === location ? { location, macroDepth } : undefined),
      );
    }
    for (const [position, site] of this.includeSites()) add(position, site);
    return sites;
  }

  /** The programs' structs and enums. */
  get types(): ValueType[] {
    return this.programs.flatMap(({ types = [] }) => types);
  }

  /** Each include that brings in code, with the first of that code. */
  private *includeSites(): Generator<[SourcePosition, LineSite]> {
    const { lines = [], statements = [] } = this.build ?? {};
    const seen = new Set<Origin>();
    for (const [index, { kind, location }] of lines.entries()) {
      let { origin } = statements[index];
      for (; origin && kind === 'code' && !seen.has(origin); origin = origin.call.line.origin) {
        const { file, number } = origin.call.line;
        seen.add(origin);
        const site = { location, macroDepth: this.naturalMacroDepth(location) };
        if (origin.kind === 'include') yield [{ file: file.path, line: number }, site];
      }
    }
  }
}
