// Conditions and hit counts, tested inside a burst. Whatever is not plainly false ends the burst, and goes to the `StopEvaluator`.
import { InputError } from '../../machine/errors';
import type { Location } from '../../machine/location';
import type { MachineEvent, Probe, TrapBypass } from '../../machine/probe';
import type { Rig } from '../../machine/rig';
import type { Debuggee } from '../target';
import { BREAKPOINT } from '../execution/traps';
import type { Armed, Breakpoints } from './breakpoints';

/** It lasts for one slice, in which the user changes no breakpoint. */
export class InlineBreakpointFilter {
  // A hot loop asks about the same place again and again.
  private location = 0;
  private here: readonly Armed[] = [];
  private access: { location: Location; kind: string; armed: readonly Armed[] } = { location: 0, kind: '', armed: [] };
  /** They are replaced when a watched variable turns out to be in another bank. */
  private watches: Probe['watches'] = undefined;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly rig: Rig,
    private readonly breakpoints: Breakpoints,
    private readonly isForward: boolean,
    private readonly watchesData: boolean,
  ) {}

  /** Returns what undoes it. */
  install(): () => void {
    const { probe } = this.debuggee.machine;
    const { passes, bypass, dismisses } = probe;
    probe.passes = (location) => this.passes(location);
    probe.bypass = () => this.bypass();
    probe.dismisses = (events) => this.watchesData && events.length === 1 && this.dismisses(events[0]);
    return () => Object.assign(probe, { passes, bypass, dismisses });
  }

  private passes(location: Location): boolean {
    const { debuggee } = this;
    if (!debuggee.traps.isOnlyFor(location, BREAKPOINT)) return false;
    if (location !== this.location) {
      this.here = debuggee.map.isReplaced(location) ? [] : this.breakpoints.at(debuggee, location);
      this.location = location;
    }
    return debuggee.machine.activity === 'executing' && this.isFalse(this.here);
  }

  /** For the place that has just been passed. */
  private bypass(): TrapBypass | undefined {
    if (this.here.length !== 1) return undefined;
    const { trigger, breakpoint } = this.here[0];
    if (trigger.hasCondition) return trigger.whileFalse();
    const { counter } = breakpoint;
    const times = counter?.leeway(this.rig.moment, this.isForward) ?? 0;
    return times > 0 ? { times, used: (hits) => counter?.skip(hits, this.rig.moment - 1) } : undefined;
  }

  private dismisses(event: MachineEvent): boolean {
    if (event.kind !== 'read' && event.kind !== 'write') return false;
    const { location, kind, value } = event;
    const { watches } = this.debuggee.machine.probe;
    if (location !== this.access.location || kind !== this.access.kind || watches !== this.watches) {
      this.watches = watches;
      this.access = { location, kind, armed: this.breakpoints.watching(this.debuggee, location, kind) };
    }
    for (const { trigger } of this.access.armed) {
      trigger.access.old = event.kind === 'write' ? event.before : value;
      trigger.access.new = value;
    }
    return this.isFalse(this.access.armed);
  }

  /** A hit is counted here only if it is the only one, since the stop evaluator would count it again if another stopped. */
  private isFalse(armed: readonly Armed[]): boolean {
    try {
      if (armed.length !== 1) return armed.length > 0 && !armed.some(({ trigger }) => trigger.isMet());
      const { trigger, breakpoint } = armed[0];
      return !trigger.isMet() || breakpoint.counter?.passes(this.rig.moment, this.isForward) === true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}
