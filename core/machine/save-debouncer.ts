/** Storage has settled when it has not been written for this many emulated seconds. */
const SETTLING_SECONDS = 0.25;
/** A program that never stops writing is saved this often. */
const LONGEST_UNSAVED_SECONDS = 5;

/** Says when to keep a unit's storage, so that a save of several pages is kept once, and whole. */
export class SaveDebouncer {
  /** When storage was first and last written since it was kept. */
  private unsaved: { first: number; last: number } | undefined = undefined;

  written(seconds: number): void {
    this.unsaved = { first: this.unsaved?.first ?? seconds, last: seconds };
  }

  /** True once after each burst of writes. */
  hasSettled(seconds: number): boolean {
    if (!this.unsaved) return false;
    const { first, last } = this.unsaved;
    if (seconds < Math.min(last + SETTLING_SECONDS, first + LONGEST_UNSAVED_SECONDS)) return false;
    this.unsaved = undefined;
    return true;
  }
}
