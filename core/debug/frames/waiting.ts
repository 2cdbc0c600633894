// Waiting by frames, for tests and scripts.
import { plural } from '../../machine/format';
import type { Debugger } from '../debugger';
import type { Goal } from '../stepping/goals';
import { overBudget, timedOut, TIMEOUT_SECONDS } from '../stepping/waiting';
import type { Operation, Stop } from '../stop';
import type { Debuggee } from '../target';
import { MarkerWatch } from './marker';

/** Runs to the ends of frames, one at a time. */
class FrameStepper {
  private readonly watch: MarkerWatch;

  constructor(
    private readonly debug: Debugger,
    private readonly debuggee: Debuggee,
  ) {
    this.watch = new MarkerWatch(debuggee, debug.rig, debug.frames.markerOf(debuggee));
  }

  /** Returns the cycles that it took, or else what has stopped it. */
  *next(): Operation<number | Stop> {
    const { debug, debuggee, watch } = this;
    const { rig } = debug;
    const start = watch.now();
    const passed = this.arrived();
    const goal: Goal = {
      debuggee,
      arm: (on) => watch.arm(on, debug.rewinder.earliest),
      check: (events) => watch.see(events) && passed,
    };
    const stop = yield* debug.run(goal, rig.moment + TIMEOUT_SECONDS * rig.momentsPerSecond);
    if (stop === passed) return watch.now().cycles - start.cycles;
    if (stop.reason !== 'step') return stop;
    return timedOut(debuggee, `No frame has ended in ${TIMEOUT_SECONDS} s. A frame begins at ${watch.marker.title}.`);
  }

  arrived(): Stop {
    return { reason: 'step', unit: this.debuggee.index, showsUserCode: true };
  }
}

/** The frame under way counts as the first. It fails at the end of one that has taken more cycles than `budget`. */
export function* waitFrames(debug: Debugger, debuggee: Debuggee, count: number, budget = Infinity): Operation {
  const stepper = new FrameStepper(debug, debuggee);
  for (let frame = 1; frame <= count; frame++) {
    const cycles = yield* stepper.next();
    if (typeof cycles !== 'number') return cycles;
    if (cycles > budget) return overBudget(debuggee, `Frame ${frame} of ${count}`, cycles, budget);
  }
  return stepper.arrived();
}

/** Looks at each frame's end only. `unmet` says why the condition is false, and gives undefined once it holds. */
export function* waitFramesUntil(debug: Debugger, debuggee: Debuggee, unmet: () => string | undefined): Operation {
  const stepper = new FrameStepper(debug, debuggee);
  const end = debug.rig.seconds + TIMEOUT_SECONDS;
  for (let frames = 1; ; frames++) {
    const cycles = yield* stepper.next();
    if (typeof cycles !== 'number') return cycles;
    const text = unmet();
    if (text === undefined) return stepper.arrived();
    if (debug.rig.seconds >= end)
      return timedOut(debuggee, `After ${TIMEOUT_SECONDS} s and ${plural(frames, 'frame')}, ${text}.`);
  }
}
