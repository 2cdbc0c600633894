// The lines of a test that is being debugged, as frames of the call stack and as places to step back from.
import type { Debugger } from '../../core/debug/debugger';
import type { Granularity } from '../../core/debug/stepping/step';
import type { Operation, Stop } from '../../core/debug/stop';
import type { Debuggee } from '../../core/debug/target';
import type { Frame } from '../../core/debug/views/stack';
import type { RecordedTest } from './debugging';
import type { TimedStep } from './test-run';

export class TestFrames {
  /** The last stop on a `call` line, before its routine has run. */
  private stopOnCall: Stop | undefined;

  constructor(
    private readonly test: RecordedTest,
    private readonly debug: Debugger,
  ) {}

  /** Whether the run is still the test's. A live edit, a loaded state or an input of the user's ends that. */
  isOf(debug: Debugger): boolean {
    return debug === this.debug && debug.destination !== undefined && debug.rig.moment <= debug.destination.moment;
  }

  /** The test's line is the top frame while the test itself is what has stopped. Otherwise it is the caller of all. */
  around(debuggee: Debuggee, frames: readonly Frame[]): readonly Frame[] {
    const { step } = this;
    const frameAt = (line: number): Frame => ({
      name: `test ${this.test.name}`,
      location: debuggee.home,
      position: { ...this.test.position, line },
      callDepth: 0,
      isUserCode: true,
      macroArguments: [],
    });
    if (this.isAtResult) return [frameAt(this.test.position.line), ...frames];
    if (!step) return frames;
    if (this.debug.stop === this.stopOnCall) return [frameAt(step.line)];
    // What the call has interrupted has nothing to do with it.
    const depth = step.call && this.debug.rig.moment >= step.call.moment ? step.call.depth : -1;
    return [...frames.filter(({ callDepth }) => callDepth > depth), frameAt(step.line)];
  }

  /** Undefined where the debugger's own step back is right. */
  stepBack(debuggee: Debuggee, granularity: Granularity): Operation | undefined {
    const { debug } = this;
    if (this.isAtResult) return this.intoLastStep(debuggee, granularity);
    const isAtCall = debug.rig.moment === this.step?.call?.moment;
    if (!isAtCall) return undefined;
    return debug.stop === this.stopOnCall ? this.intoLastStep(debuggee, granularity) : this.stayOnCall();
  }

  /** From a `call` line, Step In shows the routine's first line and runs nothing. */
  stepIn(): Operation | undefined {
    return this.debug.stop === this.stopOnCall ? arrive({ reason: 'step', unit: 0 }) : undefined;
  }

  private get isAtResult(): boolean {
    return this.debug.stop === this.debug.destination?.stop;
  }

  private get step(): TimedStep | undefined {
    const { moment } = this.debug.rig;
    return this.test.steps.find(({ from, to }) => moment >= from && moment < to);
  }

  /** To the last line that ran, which after a `call` is the routine's return. */
  private *intoLastStep(debuggee: Debuggee, granularity: Granularity): Operation {
    const stop = yield* this.debug.rewinder.stepBack(debuggee, granularity, 0, false);
    return { ...stop, showsUserCode: this.step?.call === undefined };
  }

  /** The assignments above the line have been made, and are undone only by the next step back. */
  private stayOnCall(): Operation {
    return arrive((this.stopOnCall = { reason: 'step', unit: 0 }));
  }
}

function* arrive(stop: Stop): Operation {
  yield 'busy';
  return stop;
}
