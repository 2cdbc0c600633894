// A timeline's content: lanes of named spans.
import { InputError } from '../../machine/errors';

/** In the order in which they are shown. */
export const LANES = [
  'Frames',
  'Calls',
  'Code',
  'Interrupts',
  'HALT',
  'Clock',
  'LCD',
  'Buttons',
  'Sound',
  'Cautions',
] as const;
export type LaneName = (typeof LANES)[number];

/** About 100 MB as a file. */
const MAX_SPANS = 1_000_000;
/** Spans that are too short to see are merged, into ones at most this many times the resolution. */
const LONGEST_MERGED = 3;

/** Times are in seconds since reset. */
export interface Span {
  name: string;
  start: number;
  end: number;
  /** A sentence about it. */
  detail?: string;
  /** Of a call: with its callees, and without interrupts and halted time. */
  cycles?: number;
  /** Set if it stands for so many short spans. It then has the name of the longest. */
  merged?: number;
}

export interface Lane {
  readonly unit: number;
  readonly name: LaneName;
  /** The spans of a row are in order, and do not overlap. In `Calls`, a row is a depth. */
  readonly rows: Span[][];
}

/** Gathers one unit's spans. */
export class Lanes {
  private readonly rows = new Map<LaneName, Span[][]>();
  /** For each row: the length of the longest span in its last one. */
  private readonly longest = new Map<Span[], number>();
  private readonly open = new Map<LaneName, Span>();
  private count = 0;

  /** `resolution` is the shortest time that can be told apart, in seconds, or 0 to keep every span. */
  constructor(
    private readonly unit: number,
    private readonly resolution: number,
  ) {}

  get all(): Lane[] {
    return LANES.flatMap((name) => {
      const rows = this.rows.get(name);
      return rows ? [{ unit: this.unit, name, rows }] : [];
    });
  }

  add(lane: LaneName, span: Span, depth = 0): void {
    const rows = this.rows.get(lane) ?? [];
    this.rows.set(lane, rows);
    while (rows.length <= depth) rows.push([]);
    const row = rows[depth];
    const last = row.at(-1);
    const length = span.end - span.start;
    if (last && span.end - last.start < LONGEST_MERGED * this.resolution) {
      const name = length > (this.longest.get(row) ?? 0) ? span.name : last.name;
      row[row.length - 1] = { name, start: last.start, end: span.end, merged: (last.merged ?? 1) + 1 };
      this.longest.set(row, Math.max(length, this.longest.get(row) ?? 0));
      return;
    }
    if (++this.count > MAX_SPANS)
      throw new InputError(`the timeline would have over ${MAX_SPANS} spans; choose a shorter time, such as 1..2`);
    row.push(span);
    this.longest.set(row, length);
  }

  /** For a lane that shows a state: ends its span at `time`, and begins `next` there, if that is given. */
  change(lane: LaneName, time: number, next?: Pick<Span, 'name' | 'detail'>): void {
    const span = this.open.get(lane);
    if (span && time > span.start) this.add(lane, { ...span, end: time });
    if (next) this.open.set(lane, { ...next, start: time, end: time });
    else this.open.delete(lane);
  }

  /** Ends every span that `change` has begun. */
  finish(time: number): void {
    for (const lane of this.open.keys()) this.change(lane, time);
  }
}
