import { unassemble } from '../../asm/unassemble';
import { addressText } from '../../machine/description';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Debuggee } from '../target';

/** Code outside every program is listed in blocks of this size. */
const BLOCK = 0x1000;

/** A generated source for code that has none. It never changes: when more code has run, a new listing is made. */
export interface Listing {
  /** From 1. */
  readonly id: number;
  /** The same in every run, and for every version of one region's listing. */
  readonly name: string;
  readonly debuggee: Debuggee;
  readonly text: string;
  /** The line, from 1, of each instruction. */
  readonly lines: ReadonlyMap<Location, number>;
  readonly start: Location;
  readonly bytes: Uint8Array;
}

export class Listings {
  private readonly all: Listing[] = [];
  /** By name: the places that the latest version was told had run. */
  private readonly learned = new Map<string, ReadonlySet<Location>>();

  /** `onNewVersion` hears of each listing that takes the place of an earlier one. */
  constructor(
    private readonly debuggees: readonly Debuggee[],
    private readonly onNewVersion?: (listing: Listing) => void,
  ) {}

  /** A listing that has the instruction at `location` as it is in memory now. */
  showing(debuggee: Debuggee, location: Location): Listing {
    const { start, length } = regionOf(debuggee, location);
    const name = this.nameOf(debuggee, start);
    const latest = this.all.findLast((listing) => listing.name === name) ?? this.generate(debuggee, start, length);
    const isCurrent = (at: number): boolean =>
      (latest.bytes[location + at - start] ?? -1) === debuggee.machine.peek(location + at) ||
      location + at >= start + length;
    const cells = Array.from({ length: debuggee.instructionAt(location).length }, (_, at) => at);
    const learned = this.learned.get(name) ?? new Set();
    const ran = [...debuggee.traps.visited].filter((each) => each >= start && each < start + length);
    const isKnown = (each: Location): boolean => latest.lines.has(each) || learned.has(each);
    if (latest.lines.has(location) && cells.every(isCurrent) && ran.every(isKnown)) return latest;
    this.learned.set(name, new Set([...learned, ...ran, location]));
    const listing = this.generate(debuggee, start, length, location);
    this.onNewVersion?.(listing);
    return listing;
  }

  /** A client may remember a listing from an earlier run, when ids were different. */
  find(id: number | undefined, name: string | undefined): Listing | undefined {
    const byId = this.all.find((listing) => listing.id === id && (name === undefined || listing.name === name));
    if (byId) return byId;
    for (const debuggee of this.debuggees) {
      const range = debuggee.map.programs
        .flatMap(({ ranges }) => ranges)
        .find(({ start }) => this.nameOf(debuggee, start) === name);
      if (range)
        return this.all.find((listing) => listing.name === name) ?? this.generate(debuggee, range.start, range.length);
    }
    return undefined;
  }

  private nameOf(debuggee: Debuggee, start: Location): string {
    const { description } = debuggee.machine;
    const unit = this.debuggees.length > 1 ? `unit${debuggee.index + 1}-` : '';
    return `${unit}${description.spaces[spaceOf(start)].name}-${addressText(description, start)}.s`;
  }

  /** The instruction at `shown` gets a line of its own, even if another that has run overlaps it. */
  private generate(debuggee: Debuggee, start: Location, length: number, shown?: Location): Listing {
    const space = spaceOf(start);
    const name = this.nameOf(debuggee, start);
    const read = debuggee.readerOf(space);
    const known = debuggee.map.programs.flatMap(({ entries }) => entries).filter((entry) => spaceOf(entry) === space);
    const entries = known.map(offsetOf);
    const executed = new Set(Array.from(this.learned.get(name) ?? [], offsetOf));
    const first = shown === undefined ? undefined : offsetOf(shown);
    const labels = debuggee.map.labels.filter(
      ({ location }) => spaceOf(location) === space && !debuggee.map.isReplaced(location),
    );
    const rows = unassemble(
      debuggee.language,
      { read, start: offsetOf(start), end: offsetOf(start) + length, entries },
      {
        labels: new Map(labels.map((label) => [offsetOf(label.location), label.name])),
        log: { executed },
        first,
        isListing: true,
      },
    );
    const heading = [
      `; ${debuggee.codeLabelOf(start)} of ${debuggee.name.replace(/\p{Cc}/gu, ' ')}: a generated listing, since there is no source.`,
      `; pocket: machine=${debuggee.machine.description.id}`,
    ];
    const lines = new Map<Location, number>();
    rows.forEach(({ offset, isCode }, index) => {
      if (isCode && offset !== undefined) lines.set(locate(space, offset), heading.length + index + 1);
    });
    const text = [...heading, ...rows.map((row) => row.text), ''].join('\n');
    const bytes = Uint8Array.from({ length }, (_, at) => read(offsetOf(start) + at));
    const listing = { id: this.all.length + 1, name, debuggee, text, lines, start, bytes };
    this.all.push(listing);
    return listing;
  }
}

/** The first instruction on or after a line. */
export function instructionOnLine({ lines }: Listing, line: number): { location: Location; line: number } | undefined {
  for (const [location, at] of lines) if (at >= line) return { location, line: at };
  return undefined;
}

function regionOf({ map, machine }: Debuggee, location: Location): { start: Location; length: number } {
  const range = map
    .programAt(location)
    ?.ranges.find(({ start, length }) => location >= start && location < start + length);
  if (range) return range;
  const offset = offsetOf(location) - (offsetOf(location) % BLOCK);
  const { size } = machine.description.spaces[spaceOf(location)];
  return { start: locate(spaceOf(location), offset), length: Math.min(BLOCK, size - offset) };
}
