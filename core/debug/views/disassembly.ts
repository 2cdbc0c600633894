import { traceFlow } from '../../machine/flow';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Debuggee } from '../target';

/** Decoding starts afresh at each multiple of this, so that overlapping windows agree. */
const BLOCK = 0x400;

export interface Row {
  readonly location: Location;
  readonly bytes: readonly number[];
  readonly text: string;
}

/** Cuts one space into rows. Variable-length code cannot be read backwards, so it is read forwards from known starts. */
class Rows {
  private readonly size: number;
  private readonly read: (offset: number) => number;
  /** Offsets at which a row must begin. */
  private readonly starts = new Set<number>();

  constructor(
    private readonly debuggee: Debuggee,
    private readonly space: number,
    private readonly anchor: number,
  ) {
    const { map, machine, language } = debuggee;
    this.size = machine.description.spaces[space].size;
    this.read = debuggee.readerOf(space);
    const add = (location: Location): unknown => spaceOf(location) === space && this.starts.add(offsetOf(location));
    for (const { location, length } of map.lines)
      if (!map.isReplaced(location)) [location, location + length].forEach(add);
    for (const { entries } of map.programs.filter(({ lines }) => lines.length === 0)) {
      const offsets = entries.filter((entry) => spaceOf(entry) === space).map(offsetOf);
      const flow = traceFlow(language.instructionSet, { read: this.read, start: 0, end: this.size, entries: offsets });
      for (const offset of flow.lengths.keys()) this.starts.add(offset);
    }
    this.starts.add(anchor);
    add(machine.pc);
  }

  /** `count` rows, the first of them `skip` rows after the anchor's. Undefined stands for a row outside the space. */
  window(skip: number, count: number): (Row | undefined)[] {
    const home = this.anchor - (this.anchor % BLOCK);
    const rows = this.block(home);
    let first = rows.findIndex(({ location }) => offsetOf(location) === this.anchor) + skip;
    for (let at = home - BLOCK; first < 0 && at >= 0; at -= BLOCK) {
      const earlier = this.block(at);
      first += earlier.length;
      rows.unshift(...earlier);
    }
    for (let at = home + BLOCK; rows.length < first + count && at < this.size; at += BLOCK)
      rows.push(...this.block(at));
    return Array.from({ length: count }, (_, index) => rows[first + index]);
  }

  /** A block runs from the first known start near its beginning to the first near the next block's. */
  private block(base: number): Row[] {
    const rows: Row[] = [];
    const end = Math.min(this.boundary(base + BLOCK), this.size);
    for (let offset = this.boundary(base); offset < end; offset += rows[rows.length - 1].bytes.length) {
      rows.push(this.row(offset, end));
    }
    return rows;
  }

  private boundary(base: number): number {
    const near = Array.from({ length: 8 }, (_, at) => base + at).find((offset) => this.starts.has(offset));
    return base === 0 ? 0 : (near ?? base);
  }

  private row(offset: number, end: number): Row {
    const { debuggee } = this;
    const location = locate(this.space, offset);
    const cells = (length: number): number[] => Array.from({ length }, (_, at) => this.read(offset + at));
    const isData = debuggee.map.lineAt(location)?.kind === 'data' && location !== debuggee.machine.pc;
    if (!isData) {
      const { length, mnemonic, operands } = debuggee.instructionAt(location);
      const fits = offset + length <= end && cells(length).every((_, at) => at === 0 || !this.starts.has(offset + at));
      if (fits) return { location, bytes: cells(length), text: `${mnemonic} ${operands}`.trim() };
    }
    const set = debuggee.language.instructionSet;
    return { location, bytes: cells(1), text: `${set.byteDirective} ${set.hex(this.read(offset), 2)}` };
  }
}

export function disassembleAround(
  debuggee: Debuggee,
  anchor: Location,
  skip: number,
  count: number,
): (Row | undefined)[] {
  return new Rows(debuggee, spaceOf(anchor), offsetOf(anchor)).window(skip, count);
}
