// The chart's rows, gathered from the adapter's answers.
import type { Lane, LaneName, Span } from '../../../adapter/messages';
import type { Run } from './messages';

/** Each lane's colour among the theme's for charts, in the order in which lanes are shown. */
export const LANE_COLOURS: Record<LaneName, string> = {
  Frames: 'blue',
  Calls: 'yellow',
  Code: 'purple',
  Interrupts: 'blue',
  HALT: 'lines',
  Clock: 'lines',
  LCD: 'green',
  Buttons: 'blue',
  Sound: 'green',
  Cautions: 'red',
};
export const LATE_FRAME = 'late frame';
/** Two answers meet at the same moment, but work out its time in different ways. */
const SAME_TIME_SECONDS = 1e-7;

export interface Row {
  readonly unit: number;
  readonly lane: LaneName;
  readonly depth: number;
  spans: Span[];
}

/** A row stays once it has been seen, so that the rows do not jump about while the user zooms. */
export class Rows {
  all: Row[] = [];

  setFrames({ units }: Run): void {
    units.forEach(({ frames }, unit) => {
      this.row(unit, 'Frames', 0).spans = frames.map(({ start, end, cycles, isLate }) => ({
        name: isLate ? LATE_FRAME : 'frame',
        start,
        end,
        cycles,
      }));
    });
  }

  /** Empties every lane but the frames'. */
  clear(): void {
    for (const row of this.all) if (row.lane !== 'Frames') row.spans = [];
  }

  /** Adds the lanes that go on from the time `from`, and joins the spans that were cut there. */
  append(lanes: readonly Lane[], from: number): void {
    for (const { unit, name, rows } of lanes) {
      rows.forEach((added, depth) => {
        const { spans } = this.row(unit, name, depth);
        const [last, first] = [spans.at(-1), added.at(0)];
        const isCut = last && first && Math.abs(last.end - from) + Math.abs(first.start - from) < SAME_TIME_SECONDS;
        const isJoined = isCut && last.name.startsWith(first.name) && !last.merged && !first.merged;
        if (isJoined) spans.splice(-1, 1, { ...last, end: first.end, cycles: undefined });
        spans.push(...added.slice(isJoined ? 1 : 0));
      });
    }
  }

  private row(unit: number, lane: LaneName, depth: number): Row {
    const known = this.all.find((row) => row.unit === unit && row.lane === lane && row.depth === depth);
    if (known) return known;
    const row: Row = { unit, lane, depth, spans: [] };
    const order = Object.keys(LANE_COLOURS);
    this.all.push(row);
    this.all.sort((a, b) => a.unit - b.unit || order.indexOf(a.lane) - order.indexOf(b.lane) || a.depth - b.depth);
    return row;
  }
}

export function durationText(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(3)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toFixed(2)} ms` : `${(seconds * 1e6).toFixed(0)} µs`;
}

/** `Calls: think, at 1.250 s for 41.30 ms, 6058 cycles.` */
export function spanText({ lane }: Row, { name, start, end, cycles, detail, merged }: Span): string {
  const what = merged ? `${merged} short spans, the longest of them ${name}` : name;
  const cost = cycles === undefined ? '' : `, ${cycles} cycles`;
  return `${lane}: ${what}, at ${start.toFixed(4)} s for ${durationText(end - start)}${cost}. ${detail ?? ''}`.trim();
}
