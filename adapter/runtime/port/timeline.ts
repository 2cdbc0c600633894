import type { Input } from '../../../core/machine/input';
import type { Timeline } from '../../../core/machine/port';
import type { Engine } from '../engine';

/** The run as a port's client meets it: always at its latest moment, wherever the user is looking. */
export class PortTimeline implements Timeline {
  private isVisiting = false;
  private hasChanged = false;

  /** `onEdit` is called when the client has changed machines that stand still in the user's view. */
  constructor(
    private readonly engine: Engine,
    private readonly onEdit: () => void,
  ) {}

  get canAdvance(): boolean {
    return !this.isVisiting && !this.engine.runner.isInPast() && this.engine.scheduler.isAdvancing;
  }

  /** Every use of the timeline goes inside this. */
  atLatest<Result>(action: () => Result): Result {
    const { runner, scheduler, output } = this.engine;
    this.isVisiting = runner.isInPast();
    try {
      return runner.atLatest(action);
    } finally {
      if (this.hasChanged && !this.isVisiting && !scheduler.motion) {
        output.refresh();
        this.onEdit();
      }
      this.isVisiting = this.hasChanged = false;
    }
  }

  input(input: Input): void {
    this.engine.runner.input(0, input);
    if (input.kind === 'memory') this.engine.autosave.schedule();
    this.hasChanged = true;
  }

  advance(cycles: number): boolean {
    if (!this.canAdvance) return false;
    const { rig } = this.engine.runner;
    this.engine.scheduler.hurry(rig.moment + rig.spanOf(cycles));
    return this.canAdvance;
  }
}
