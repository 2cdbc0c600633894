// Replays a part of the history into the lanes of a timeline.
import type { Rig } from '../../machine/rig';
import type { Debugger } from '../debugger';
import type { StepObserver } from '../execution/step-observer';
import { Profiler } from '../profile/profiler';
import type { Operation } from '../stop';
import type { Lane, Lanes } from './lanes';
import { UnitRecorder } from './recorder';

export interface TimelineOptions {
  /** Spans shorter than this many seconds are merged. */
  readonly resolution?: number;
  /** It ends early once this many cycles have been executed. */
  readonly cycles?: number;
}

/** `end` is the moment that it has reached. */
export function* replayTimeline(
  debug: Debugger,
  from: number,
  to: number,
  { resolution = 0, cycles = Infinity }: TimelineOptions = {},
): Operation<{ lanes: Lane[]; end: number }> {
  const { rig, monitor, target, history } = debug;
  const profiler = new Profiler(target);
  const recorders = profiler.profiles.map((profile) => new UnitRecorder(profile, monitor, resolution));
  const observer: StepObserver = {
    before(debuggee) {
      profiler.before(debuggee);
      recorders[debuggee.index].look();
    },
    after: (debuggee) => profiler.after(debuggee),
    between(debuggee) {
      profiler.between(debuggee);
      recorders[debuggee.index].look();
    },
  };
  const last = Math.min(to, history.end);
  let [end, left, isDone] = [last, cycles, false];
  const slice = (until: number): void => {
    const before = executedCycles(rig);
    recording(rig, recorders, () =>
      monitor.run(until, ({ index }, events) => recorders[index].see(events), [observer]),
    );
    left -= executedCycles(rig) - before;
    history.record();
    if (left > 0 && rig.moment < last) return;
    [end, isDone] = [rig.moment, true];
    for (const recorder of recorders) recorder.finish();
  };
  // Each time that a rule is broken belongs in the lane, and not only the first.
  monitor.setRepeating(true);
  try {
    for (const step of debug.revisit(from, slice, last)) {
      if (isDone) break;
      yield step;
    }
  } finally {
    debug.applyFilters();
  }
  const start = Math.max(from, debug.rewinder.earliest);
  recorders.forEach(({ lanes }, unit) => addButtons(rig, unit, start, end, lanes));
  return { lanes: recorders.flatMap(({ lanes }) => lanes.all), end };
}

function executedCycles({ units }: Rig): number {
  return units.reduce((sum, { clock }) => sum + clock.cycles - clock.notes.idleCycles, 0);
}

/** Runs with each recorder wired to its unit's LCD and buzzer. */
function recording(rig: Rig, recorders: readonly UnitRecorder[], run: () => void): void {
  const speakers = rig.units.map(({ probe }) => probe.speaker);
  const wire = (on: boolean): void => {
    rig.catchUp();
    recorders.forEach(({ lcd, speaker }, unit) => {
      lcd.arm(on);
      rig.units[unit].probe.speaker = on ? speaker : speakers[unit];
    });
  };
  wire(true);
  try {
    run();
  } finally {
    wire(false);
  }
}

/** Buttons that are down together get a row each. */
function addButtons(rig: Rig, unit: number, from: number, to: number, lanes: Lanes): void {
  const downSince = new Map<string, number>();
  const presses: { name: string; start: number; end: number }[] = [];
  for (const { moment, unit: owner, input } of rig.inputs) {
    if (owner !== unit || input.kind !== 'button' || moment >= to) continue;
    const start = downSince.get(input.name);
    if (input.down) downSince.set(input.name, start ?? Math.max(from, moment));
    else if (downSince.delete(input.name) && moment > from)
      presses.push({ name: input.name, start: start ?? from, end: moment });
  }
  for (const [name, start] of downSince) presses.push({ name, start, end: to });
  const rowEnds: number[] = [];
  for (const { name, start, end } of presses.sort((a, b) => a.start - b.start)) {
    const row = [...rowEnds, 0].findIndex((rowEnd) => rowEnd <= start);
    rowEnds[row] = end;
    lanes.add('Buttons', { name, start: start / rig.momentsPerSecond, end: end / rig.momentsPerSecond }, row);
  }
}
