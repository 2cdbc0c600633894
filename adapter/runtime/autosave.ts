import type { Timers } from '../host/system';

/** A save of several pages is written once, when the storage has been left alone for this long. */
const QUIET_MILLISECONDS = 300;
/** A program that never leaves the storage alone is still saved this often. */
const LONGEST_UNSAVED_MILLISECONDS = 3000;

/** Decides when to save. It counts real time, since emulated time stands still while the debugger is stopped. */
export class Autosave {
  private cancelQuiet: (() => void) | undefined;
  private cancelLimit: (() => void) | undefined;

  constructor(
    private readonly timers: Timers,
    private readonly save: () => void,
  ) {}

  /** The storage may have changed. */
  schedule(): void {
    this.cancelQuiet?.();
    this.cancelQuiet = this.timers.after(QUIET_MILLISECONDS, () => this.flush());
    this.cancelLimit ??= this.timers.after(LONGEST_UNSAVED_MILLISECONDS, () => this.flush());
  }

  /** Saves at once, if a save is scheduled. */
  flush(): void {
    if (!this.cancelLimit) return;
    this.cancel();
    this.save();
  }

  cancel(): void {
    this.cancelQuiet?.();
    this.cancelLimit?.();
    this.cancelQuiet = this.cancelLimit = undefined;
  }
}
