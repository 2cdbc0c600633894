import type { Location } from './location';

const CAPACITY = 256;

/**
 * For an observer that has trapped every instruction, but needs only to learn which ran. While it is open, a core may
 * note here its arrival at an instruction that has no trap of its own, and go on without asking. A call, a return or a pop of
 * the return address always goes to the observer, so all that is noted ran in one call.
 */
export class Journal {
  readonly locations = new Int32Array(CAPACITY);
  /** What the instruction before each one took. */
  readonly cycles = new Int32Array(CAPACITY);
  private length = 0;
  private room = 0;
  private depth = 0;
  private lowestLevel = 0;

  /** It takes a `CallStack`'s state. */
  open({ depth, levels }: { depth: number; levels: Int32Array }): void {
    this.room = CAPACITY;
    this.depth = depth;
    this.lowestLevel = depth > 0 ? levels[depth - 1] : 0;
  }

  /** Returns whether it took the arrival. */
  add(location: Location, cyclesBefore: number, callDepth: number, stackLevel: number): boolean {
    if (this.length === this.room || callDepth !== this.depth || stackLevel < this.lowestLevel) return false;
    this.locations[this.length] = location;
    this.cycles[this.length++] = cyclesBefore;
    return true;
  }

  /** Returns how many arrivals it holds. */
  close(): number {
    const { length } = this;
    this.length = this.room = 0;
    return length;
  }
}
