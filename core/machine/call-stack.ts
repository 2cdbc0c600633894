import type { Call, MovedCall } from './call';
import type { Location } from './location';
import { ParkedCalls } from './parked-calls';
import type { Probe } from './probe';
import { StackUse, type StackShape } from './stack-use';

/** Causes of a frame. An interrupt's is its index among the description's `interrupts`. */
export const CALL = -1;
export const FAR_CALL = -2;
/** A jump into the firmware that pushes nothing, and that a jump back undoes. */
export const TRANSITION = -3;

const CAPACITY = 256;
/** How many nested routines may have popped their return addresses. Any more are taken to have been abandoned. */
const MAX_OVERWRITTEN = 3;

/** The stack that the chip keeps return addresses on. */
export interface RealStack extends StackShape {
  /** How many entries a frame of this cause takes. */
  sizeOf(cause: number): number;
  /** For a frame that has pushed one. */
  returnAddress(call: Call): Location;
  setReturnAddress(call: Call, location: Location): void;
}

/**
 * A shadow of the calls in progress, kept by the CPU, since return addresses cannot be told from data afterwards.
 *
 * Each frame has the level of the real stack once it was entered. Matching on levels copes with programs that jump by
 * pushing an address and returning. A frame whose return address has been popped is kept, since its routine may put
 * that back; one that a write to the pointer cuts off is parked, since the pointer may come back.
 */
export class CallStack {
  readonly state = {
    depth: 0,
    causes: new Int32Array(CAPACITY),
    sites: new Int32Array(CAPACITY),
    entries: new Int32Array(CAPACITY),
    levels: new Int32Array(CAPACITY),
  };

  readonly notes;
  readonly use: StackUse;
  private readonly parked = new ParkedCalls((call) => this.returnAddressOf(call));

  constructor(
    private readonly probe: Probe,
    readonly real: RealStack,
  ) {
    this.use = new StackUse(real);
    this.notes = {
      use: this.use.notes,
      /** For each frame, its site if the program went from there to another stack. */
      suspended: new Int32Array(CAPACITY),
      /** The depth at which the pointer was last moved up: to make room, or to another stack. */
      raisedAt: 0,
      parked: this.parked.notes,
    };
  }

  get depth(): number {
    return this.state.depth;
  }

  /** 0 is the outermost call. */
  at(index: number): Call {
    const { causes, sites, entries, levels } = this.state;
    return { cause: causes[index], site: sites[index], entry: entries[index], level: levels[index] };
  }

  /** The index of the innermost frame with this cause, or -1. */
  find(cause: number): number {
    return this.state.depth === 0 ? -1 : this.state.causes.lastIndexOf(cause, this.state.depth - 1);
  }

  /** Whether the frames above this one belong to another stack, such as another task's. */
  isSuspended(index: number): boolean {
    return this.notes.suspended[index] === this.state.sites[index];
  }

  /** Whether a frame that was cut off could still be returned from. */
  isParked(call: Call): boolean {
    return this.parked.has(call);
  }

  get parkedCalls(): Call[] {
    return this.parked.intact;
  }

  /** The code has moved: each of these frames gets new places, and `follow` gives those of other instructions. */
  move(frames: readonly MovedCall[], follow: (site: Location) => Location | undefined): void {
    const { state, notes } = this;
    const live = Array.from({ length: state.depth }, (_, index) => this.at(index));
    for (const { call, moved, returnAddress } of frames) {
      if (returnAddress !== undefined) this.real.setReturnAddress(call, returnAddress);
      const index = live.findIndex(({ site, level }) => site === call.site && level === call.level);
      if (index < 0) {
        this.parked.move(moved);
        continue;
      }
      if (this.isSuspended(index)) notes.suspended[index] = moved.site;
      [state.sites[index], state.entries[index]] = [moved.site, moved.entry];
    }
    this.use.move(follow);
  }

  /** For every push of data. */
  push(site: Location, level: number, value: number): void {
    this.use.push(site, level, value);
  }

  enter(cause: number, site: Location, entry: Location, level: number): void {
    if (cause !== TRANSITION) this.dropAbandoned(site, level);
    if (this.state.depth < CAPACITY) this.add(cause, site, entry, level);
  }

  /** For a core's inner loop: `enter` for a plain call, unless that would do more than add a frame. */
  tryCall(site: Location, entry: Location, level: number): boolean {
    const { state } = this;
    const { depth } = state;
    if (depth === CAPACITY || (depth > 0 && state.levels[depth - 1] >= level)) return false;
    this.add(CALL, site, entry, level);
    return true;
  }

  /** Likewise `unwind`, if that would drop just one plain call, and nobody waits for it. */
  tryReturn(level: number): boolean {
    const { state } = this;
    const top = state.depth - 1;
    if (top < 0 || top <= this.probe.returnDepth || state.causes[top] !== CALL) return false;
    if (state.levels[top] <= level || (top > 0 && state.levels[top - 1] > level)) return false;
    state.depth = top;
    return true;
  }

  /** After a return: drops the frames that no longer fit, as far as the one that it matches. */
  unwind(level: number): void {
    const { levels, causes } = this.state;
    let { depth } = this.state;
    while (depth > 0 && levels[depth - 1] > level) {
      depth--;
      if (levels[depth] - this.real.sizeOf(causes[depth]) === level) break;
    }
    if (depth === this.state.depth && depth > 0 && depth === this.notes.raisedAt) {
      this.setTopSuspended(true);
      this.reportSwitch();
    }
    this.notes.raisedAt = 0;
    this.truncate(depth);
  }

  /** After a write to the pointer, which stood at the level `from`. */
  repoint(from: number): void {
    const { state, notes, parked } = this;
    const level = this.real.level();
    if (level === from) return;
    const { depth } = state;
    const resumed = level > from ? parked.take(from, level) : [];
    this.use.repoint(from, resumed.length > 0);
    const cutsOff = level < from && depth > 0 && state.levels[depth - 1] > level;
    if (cutsOff || resumed.length > 0) this.setTopSuspended(true);
    for (; cutsOff && state.depth > 0 && state.levels[state.depth - 1] > level; state.depth--) {
      parked.add(this.at(state.depth - 1), this.isSuspended(state.depth - 1));
      this.setTopSuspended(false);
    }
    for (const { call, isSuspended } of resumed.slice(0, CAPACITY - depth)) {
      this.add(call.cause, call.site, call.entry, call.level);
      this.setTopSuspended(isSuspended);
    }
    this.setTopSuspended(false);
    notes.raisedAt = level > from && resumed.length === 0 ? depth : 0;
    if (state.depth !== depth) this.reportSwitch();
  }

  /** A program starts, so the firmware's use of the stack so far is forgotten. */
  startAfresh(): void {
    this.truncate(0);
    this.notes.use.deepest = 0;
  }

  truncate(depth: number): void {
    if (depth >= this.state.depth) return;
    this.state.depth = depth;
    if (depth <= this.probe.returnDepth) this.probe.report({ kind: 'return' });
  }

  private add(cause: number, site: Location, entry: Location, level: number): void {
    const { state, notes } = this;
    const index = state.depth++;
    state.causes[index] = cause;
    state.sites[index] = site;
    state.entries[index] = entry;
    state.levels[index] = level;
    if (level > notes.use.deepest) notes.use.deepest = level;
  }

  /** Of the frames whose return addresses a call overwrites, one that is being made again will never return. */
  private dropAbandoned(site: Location, level: number): void {
    const { depth, levels, sites } = this.state;
    for (let index = depth - 1; index >= 0 && levels[index] >= level; index--) {
      if (sites[index] === site || depth - index > MAX_OVERWRITTEN) this.truncate(index);
    }
  }

  private setTopSuspended(on: boolean): void {
    const top = this.state.depth - 1;
    if (top >= 0) this.notes.suspended[top] = on ? this.state.sites[top] : 0;
  }

  private reportSwitch(): void {
    if (this.probe.returnDepth >= 0) this.probe.report({ kind: 'switch' });
  }

  /** Only to be compared. */
  private returnAddressOf({ cause, level }: Call): number {
    let digest = 0;
    for (let at = this.real.sizeOf(cause); at > 0; at--)
      digest = (digest * 257 + this.real.valueAt(level - at + 1)) | 0;
    return digest;
  }
}
