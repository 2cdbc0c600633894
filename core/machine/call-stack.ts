import type { Location } from './location';
import type { Probe } from './probe';

/** Causes of a frame. An interrupt's is its index among the description's `interrupts`. */
export const CALL = -1;
export const FAR_CALL = -2;
/** A jump into the firmware that pushes nothing, and that a jump back undoes. */
export const TRANSITION = -3;

const CAPACITY = 256;

export interface Call {
  readonly cause: number;
  /** The calling instruction, or the one that an interrupt held up. */
  readonly site: Location;
  readonly entry: Location;
}

/**
 * A shadow of the calls in progress, kept by the CPU, since return addresses cannot be told from data afterwards.
 *
 * Each frame has a level: how full the real stack was once it was entered, in any unit, larger being fuller.
 * Matching on levels copes with programs that jump by pushing an address and returning, or that abandon frames.
 */
export class CallStack {
  readonly state = {
    depth: 0,
    causes: new Int32Array(CAPACITY),
    sites: new Int32Array(CAPACITY),
    entries: new Int32Array(CAPACITY),
    levels: new Int32Array(CAPACITY),
  };

  constructor(private readonly probe: Probe) {}

  get depth(): number {
    return this.state.depth;
  }

  /** 0 is the outermost call. */
  at(index: number): Call {
    const { causes, sites, entries } = this.state;
    return { cause: causes[index], site: sites[index], entry: entries[index] };
  }

  /** The index of the innermost frame with this cause, or -1. */
  find(cause: number): number {
    return this.state.depth === 0 ? -1 : this.state.causes.lastIndexOf(cause, this.state.depth - 1);
  }

  enter(cause: number, site: Location, entry: Location, level: number): void {
    const { state } = this;
    // A frame whose return address has just been overwritten was abandoned.
    if (cause !== TRANSITION) this.unwind(level - 1);
    if (state.depth === CAPACITY) return;
    const index = state.depth++;
    state.causes[index] = cause;
    state.sites[index] = site;
    state.entries[index] = entry;
    state.levels[index] = level;
  }

  /** For a core's inner loop: `enter` for a plain call, unless that would do more than add a frame. */
  tryCall(site: Location, entry: Location, level: number): boolean {
    const { state } = this;
    const { depth } = state;
    if (depth === CAPACITY || (depth > 0 && state.levels[depth - 1] >= level)) return false;
    state.causes[depth] = CALL;
    state.sites[depth] = site;
    state.entries[depth] = entry;
    state.levels[depth] = level;
    state.depth = depth + 1;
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

  /** Drops the frames that no longer fit on a stack this full. Call it after a return or a write to the pointer. */
  unwind(level: number): void {
    const { levels } = this.state;
    let { depth } = this.state;
    while (depth > 0 && levels[depth - 1] > level) depth--;
    this.truncate(depth);
  }

  truncate(depth: number): void {
    if (depth >= this.state.depth) return;
    this.state.depth = depth;
    if (depth <= this.probe.returnDepth) this.probe.report({ kind: 'return' });
  }
}
