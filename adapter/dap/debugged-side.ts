import type { Debugger } from '../../core/debug/debugger';
import type { Input } from '../../core/machine/input';
import type { Side } from '../port/link';
import type { Client } from './client';
import type { Driver } from './driver';

interface Debugged {
  readonly client: Client;
  readonly debugger: Debugger;
  readonly driver: Driver;
  edited(): void;
}

/** A debug session as a port meets it: always at its latest moment, wherever the user is looking. */
export class DebuggedSide implements Side {
  private isVisiting = false;
  private hasChanged = false;

  constructor(private readonly run: Debugged) {}

  get canAdvance(): boolean {
    return !this.isVisiting && !this.run.debugger.history.isInPast && this.run.driver.isAdvancing;
  }

  atLatest<Result>(action: () => Result): Result {
    const { run } = this;
    const { history } = run.debugger;
    this.isVisiting = history.isInPast;
    try {
      return history.atEnd(action);
    } finally {
      if (this.hasChanged && !this.isVisiting && run.driver.motion === undefined) {
        run.driver.feed.refresh();
        run.edited();
      }
      this.isVisiting = this.hasChanged = false;
    }
  }

  input(input: Input): void {
    const session = this.run.debugger;
    session.input(session.target.debuggees[0], input);
    this.hasChanged = true;
  }

  advance(cycles: number): boolean {
    if (!this.canAdvance) return false;
    const { rig } = this.run.debugger.target;
    this.run.driver.hurry(rig.moment + rig.spanOf(cycles));
    return this.canAdvance;
  }

  say(text: string): void {
    this.run.client.logpoints.log(`${text}\n`);
  }
}
