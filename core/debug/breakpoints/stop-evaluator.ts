import { locationText } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { plural } from '../../machine/format';
import type { MachineEvent } from '../../machine/probe';
import { numberText, type Radix } from '../expression/display';
import type { HistoryQuery } from '../history/history-index';
import type { Monitor } from '../execution/monitor';
import { faultStop } from '../execution/runner';
import type { Operation, Stop } from '../stop';
import type { Debuggee, Target } from '../target';
import type { Armed, Breakpoints } from './breakpoints';
import { FILTER_KINDS, type Filters } from './filters';
import { InlineBreakpointFilter } from './inline-filter';

const REASONS = { function: 'function breakpoint', instruction: 'instruction breakpoint' } as const;

/** Decides whether what a unit has just done is a reason to stop. It is the same going forwards and backwards. */
export class StopEvaluator {
  radix: Radix = 16;
  private watchesData = true;

  constructor(
    private readonly target: Target,
    private readonly breakpoints: Breakpoints,
    private readonly filters: Filters,
    private readonly monitor: Monitor,
  ) {}

  /** `log` takes logpoints' messages, and is absent when time goes backwards. */
  evaluate(debuggee: Debuggee, events: readonly MachineEvent[], log?: (text: string) => void): Stop | undefined {
    let stop: Stop | undefined;
    for (const event of events) {
      const next = this.ofEvent(debuggee, event, log);
      if (event.kind === 'fault' || !stop) stop = next;
    }
    const { activity, pc } = debuggee.machine;
    const here = activity === 'executing' ? this.breakpoints.at(debuggee, pc) : undefined;
    const reached = here?.length ? this.ofArrival(debuggee, here, log) : undefined;
    return stop ?? reached;
  }

  /** What a search of the past must look for. Undefined if a filter of events is on, since the history does not index those. */
  get query(): HistoryQuery | undefined {
    return FILTER_KINDS.some(({ id }) => id !== 'late-frames' && this.filters.stopsAt(id))
      ? undefined
      : this.breakpoints.query;
  }

  /**
   * Runs the rig, and lets its bursts pass the breakpoints at which `evaluate` would neither stop nor log.
   */
  withInlineFilters<Result>(isForward: boolean, run: () => Result): Result {
    const inlineFilters = this.target.debuggees.map(
      (debuggee) =>
        new InlineBreakpointFilter(debuggee, this.target.rig, this.breakpoints, isForward, this.watchesData),
    );
    const restore = inlineFilters.map((filter) => filter.install());
    try {
      return run();
    } finally {
      for (const undo of restore) undo();
    }
  }

  /** Runs an operation with the data breakpoints turned off. */
  *ignoringData<Result>(operation: Operation<Result>): Operation<Result> {
    this.watchesData = false;
    try {
      return yield* operation;
    } finally {
      this.watchesData = true;
    }
  }

  private ofArrival(debuggee: Debuggee, here: readonly Armed[], log?: (text: string) => void): Stop | undefined {
    // Where other code has replaced the program, only breakpoints on addresses still apply.
    const isReplaced = debuggee.map.isReplaced(debuggee.machine.pc);
    const meant = isReplaced ? here.filter(({ breakpoint }) => breakpoint.request.kind === 'instruction') : here;
    const { fired, complaint } = this.fire(meant, log);
    if (fired.length === 0) return undefined;
    const { request } = fired[0].breakpoint;
    const isOnLine = request.kind === 'line' || (request.kind === 'instruction' && request.line !== undefined);
    const depths = fired.flatMap(({ macroDepth }) => macroDepth ?? []);
    return {
      reason: isOnLine ? 'breakpoint' : REASONS[request.kind === 'function' ? 'function' : 'instruction'],
      unit: debuggee.index,
      text: complaint,
      breakpointIds: fired.map(({ breakpoint }) => breakpoint.id),
      macroDepth: depths.length > 0 ? Math.min(...depths) : undefined,
    };
  }

  private ofEvent(debuggee: Debuggee, event: MachineEvent, log?: (text: string) => void): Stop | undefined {
    const { filters } = this;
    const { description } = debuggee.machine;
    const exception = (title: string, text: string): Stop => ({
      reason: 'exception',
      unit: debuggee.index,
      title,
      text,
    });
    switch (event.kind) {
      case 'read':
      case 'write':
        return this.ofAccess(debuggee, event, log);
      case 'fault':
        return faultStop(debuggee.index, event.message);
      case 'interrupt': {
        const { name, title } = description.interrupts[event.source];
        if (!filters.stopsAt('interrupts', name)) return undefined;
        return exception('Interrupt', `${title} interrupt (${name}), taken at ${debuggee.placeText(event.at)}.`);
      }
      case 'transition': {
        if (!filters.stopsAt('transitions')) return undefined;
        return exception('BIOS transition', `${debuggee.transitionText(event.from, event.to)}.`);
      }
      case 'storage': {
        if (!filters.stopsAt('flash')) return undefined;
        const where = locationText(description, event.location);
        return exception(
          'Flash write',
          `${plural(event.length, 'byte')} written at ${where} by ${debuggee.placeText(event.at)}.`,
        );
      }
      case 'caution': {
        if (!filters.stopsAt('cautions', event.rule)) return undefined;
        const caution = this.monitor.describe(debuggee, event);
        return { ...exception(`Caution: ${event.rule}`, `${caution.place}: ${caution.message}`), caution };
      }
      default:
        return undefined;
    }
  }

  private ofAccess(
    debuggee: Debuggee,
    event: MachineEvent & { kind: 'read' | 'write' },
    log?: (text: string) => void,
  ): Stop | undefined {
    const armed = this.watchesData ? this.breakpoints.watching(debuggee, event.location, event.kind) : [];
    const values = { old: event.kind === 'write' ? event.before : event.value, new: event.value };
    for (const { trigger } of armed) Object.assign(trigger.access, values);
    const { fired, complaint } = this.fire(armed, log);
    if (fired.length === 0) return undefined;
    const text = [accessText(debuggee, event, this.radix), complaint].join(' ').trim();
    const breakpointIds = fired.map(({ breakpoint }) => breakpoint.id);
    return { reason: 'data breakpoint', unit: debuggee.index, title: text, text, breakpointIds };
  }

  /** A condition that cannot be evaluated stops, so that the user hears of it. */
  private fire(armed: readonly Armed[], log?: (text: string) => void): { fired: Armed[]; complaint?: string } {
    let complaint: string | undefined;
    const fired = armed.filter(({ trigger, breakpoint: { counter } }) => {
      try {
        if (!trigger.isMet() || counter?.fires(this.target.rig.moment, log !== undefined) === false) return false;
        if (trigger.message) log?.(`${trigger.message(this.radix)}\n`);
        return !trigger.message;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        complaint = `The breakpoint's expression failed: ${error.message}.`;
        return true;
      }
    });
    return { fired, complaint };
  }
}

/** `score (ram1[0x30]): 0x04 → 0x05, written by main.s:12.` */
function accessText(debuggee: Debuggee, event: MachineEvent & { kind: 'read' | 'write' }, radix: Radix): string {
  const address = locationText(debuggee.machine.description, event.location);
  const name = debuggee.vocabulary.nameAt(event.location, event.at);
  const what = name === undefined ? address : `${name} (${address})`;
  const value = numberText(event.value, radix);
  const change = event.kind === 'write' ? `${numberText(event.before, radix)} → ${value}, written` : `${value}, read`;
  return `${what}: ${change} by ${debuggee.statementText(event.at)}.`;
}
