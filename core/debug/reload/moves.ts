// Maps locations in an old build to a new one. A statement is identified by its line, and the includes and macro calls above it.
import { debugInfoOf, type Build } from '../../asm/assemble';
import type { Origin, SourceLine } from '../../asm/source';
import { isSame } from '../../machine/bytes';
import type { LineEntry } from '../../machine/debug-info';
import { NO_NAMES } from '../../machine/instruction-set';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import { ProgramMap, type Label } from '../symbols/program-map';
import { matchLines } from './line-match';

/** One build, by location. */
export class Layout {
  readonly map: ProgramMap;
  readonly labels: ReadonlyMap<string, Label>;

  constructor(readonly build: Build) {
    this.map = new ProgramMap([debugInfoOf(build, '', [])]);
    this.labels = new Map(this.map.labels.map((label) => [label.name, label]));
  }

  /** As it was built. */
  cellAt(location: Location): number {
    return this.build.images.find(({ space }) => space === spaceOf(location))?.bytes[offsetOf(location)] ?? 0;
  }

  instructionAt(location: Location): { mnemonic: string; next: Location } {
    const origin = location - offsetOf(location);
    const read = (offset: number): number => this.cellAt(origin + offset);
    const { mnemonic, successors, length } = this.build.language.instructionSet.disassemble(
      read,
      offsetOf(location),
      NO_NAMES,
    );
    return { mnemonic, next: successors.length > 0 ? origin + successors[0] : location + length };
  }

  /** Pushes less pops, in the order of the source. */
  pushesBetween(start: Location, end: Location): number {
    const code = this.map.lines.filter(({ kind, location }) => kind === 'code' && location >= start && location < end);
    const mnemonics = code.map(({ location }) => this.instructionAt(location).mnemonic);
    return (
      mnemonics.filter((each) => /^push/i.test(each)).length - mnemonics.filter((each) => /^pop/i.test(each)).length
    );
  }

  /** The nearest label above that is not local, and that `other` has too. */
  sharedLabelAt(location: Location, other: Layout): Label | undefined {
    return this.map.labels.findLast(
      (label) =>
        !label.isLocal &&
        spaceOf(label.location) === spaceOf(location) &&
        label.location <= location &&
        other.labels.has(label.name),
    );
  }

  /** The files that are included at more than one place. */
  get repeatedFiles(): string[] {
    const first = new Map<string, Origin>();
    const repeated = new Set<string>();
    for (let line of this.build.statements) {
      for (; line.origin; line = line.origin.call.line) {
        const { origin, file } = line;
        if (origin.kind !== 'include') continue;
        if (!first.has(file.path)) first.set(file.path, origin);
        else if (first.get(file.path) !== origin) repeated.add(file.path);
      }
    }
    return [...repeated];
  }

  /**
   * Its statements, by a key that is the same in both builds. `renumber` gives each line's number in the new build.
   * The key of a line in a `repeated` file also says which include brought it in.
   */
  entriesByName(
    repeated: ReadonlySet<string>,
    renumber: (file: string, line: number) => number | undefined,
  ): Map<string, LineEntry> {
    const entries = new Map<string, LineEntry>();
    const counts = new Map<string, number>();
    const nameOf = ({ file: { path }, number, origin }: SourceLine): string => {
      const caller = origin && (origin.kind !== 'include' || repeated.has(path)) ? nameOf(origin.call.line) : '';
      return `${caller}\n${path}:${renumber(path, number) ?? `was ${number}`}`;
    };
    this.build.lines.forEach((entry, index) => {
      const name = `${nameOf(this.build.statements[index])} ${entry.kind}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
      entries.set(`${name} ${counts.get(name)}`, entry);
    });
    return entries;
  }
}

export class Moves {
  readonly before: Layout;
  readonly after: Layout;
  private readonly matches = new Map<string, (number | undefined)[]>();
  private readonly heirs = new Map<LineEntry, LineEntry | undefined>();

  constructor(before: Build, after: Build) {
    [this.before, this.after] = [new Layout(before), new Layout(after)];
    for (const [path, { lines }] of before.sources.files) {
      this.matches.set(path, matchLines(lines, after.sources.files.get(path)?.lines ?? []));
    }
    const repeated = new Set([...this.before.repeatedFiles, ...this.after.repeatedFiles]);
    const fresh = this.after.entriesByName(repeated, (_, line) => line);
    for (const [name, entry] of this.before.entriesByName(repeated, (file, line) => this.lineOf(file, line))) {
      this.heirs.set(entry, fresh.get(name));
    }
  }

  get hasDataMoved(): boolean {
    return [...this.heirs].some(([{ kind, location }, heir]) => kind === 'data' && heir && heir.location !== location);
  }

  /** For a breakpoint: where the line is now, or if it has gone, what has taken its place. */
  nearestLine(file: string, line: number): number {
    const matches = this.matches.get(file);
    if (!matches) return line;
    const above = matches.slice(0, line).findLast((match) => match !== undefined) ?? -1;
    return this.lineOf(file, line) ?? above + 2;
  }

  /** The new location of a cell, or undefined if its line was deleted. A cell outside both builds stays where it is. */
  cell(location: Location): Location | undefined {
    const entry = this.before.map.lineAt(location);
    if (!entry) return this.after.map.lineAt(location) ? undefined : location;
    const heir = this.heirs.get(entry);
    const offset = location - entry.location;
    const fits = heir && (entry.kind === 'data' ? offset < heir.length : offset === 0 || heir.length === entry.length);
    return fits ? heir.location + offset : undefined;
  }

  /** The same for an instruction that is being executed. It must not move to a similar line in another routine. */
  code(location: Location): Location | undefined {
    const { before, after } = this;
    const moved = this.cell(location);
    if (moved === undefined || !before.map.lineAt(location)) return moved;
    return before.sharedLabelAt(location, after)?.name === after.sharedLabelAt(moved, before)?.name ? moved : undefined;
  }

  /** The same for the target of a pointer. If its data were deleted, it moves to the label above them. */
  address(location: Location): Location | undefined {
    const { before, after } = this;
    const label = after.labels.get(before.map.labelAt(location)?.name ?? '');
    if (label) return label.location;
    if (before.map.lineAt(location)) {
      return this.cell(location) ?? after.labels.get(before.map.routineAt(location)?.name ?? '')?.location;
    }
    const last = before.map.lineAt(location - 1);
    const heir = last && this.heirs.get(last);
    return heir ? heir.location + heir.length : location;
  }

  private lineOf(file: string, line: number): number | undefined {
    const index = this.matches.get(file)?.[line - 1];
    return index === undefined ? undefined : index + 1;
  }
}

/** Whether they have the same text and the same bytes. */
export function isSameBuild(first: Build, second: Build): boolean {
  const textOf = ({ sources }: Build): string =>
    JSON.stringify(Array.from(sources.files, ([path, { lines }]) => [path, lines]));
  return (
    first.images.length === second.images.length &&
    first.images.every(({ bytes }, index) => isSame(bytes, second.images[index].bytes)) &&
    textOf(first) === textOf(second)
  );
}
