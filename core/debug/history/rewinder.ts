import type { Call } from '../../machine/call';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import { WATCH_READ, WATCH_WRITE, type MachineEvent } from '../../machine/probe';
import { isAtInstruction } from '../../machine/rig';
import type { StopEvaluator } from '../breakpoints/stop-evaluator';
import { HistoryIndex, type HistoryQuery } from './history-index';
import type { History } from './history';
import type { Monitor } from '../execution/monitor';
import { sliceOf } from '../execution/runner';
import { expansionsOf } from '../symbols/program-map';
import { sharedDepth, type Granularity } from '../stepping/step';
import type { Operation, Stop } from '../stop';
import type { Debuggee, Target } from '../target';

/** The first window of the past that is searched. Most steps back end within it. */
const FIRST_WINDOW_CYCLES = 64;
const WINDOW_GROWTH = 16;
const NEARBY_CYCLES = 5000;

export type Access = MachineEvent & { kind: 'read' | 'write' };
export type Write = MachineEvent & { kind: 'write' };

interface Search {
  /** It may give up at this moment. */
  readonly since?: number;
  /** The unit whose every instruction `test` must see. */
  readonly stepping?: Debuggee;
  /** What `test` can match, if that is known. The search then skips the rest of the run. */
  readonly query?: HistoryQuery;
  readonly test: (debuggee: Debuggee, events: readonly MachineEvent[]) => Stop | undefined;
}

/** Goes backwards. It replays ever larger windows of the past, and takes the last match in the first that has one. */
export class Rewinder {
  /** Going back ends here, which is the program's first instruction unless the user stopped before that. */
  earliest: number;
  readonly historyIndex: HistoryIndex;
  /** What to say on arriving at `earliest`. */
  startText = 'This is the start of the history.';

  constructor(
    private readonly target: Target,
    private readonly history: History,
    private readonly monitor: Monitor,
    private readonly stopEvaluator: StopEvaluator,
    segmentCycles?: number,
  ) {
    this.earliest = history.start;
    this.historyIndex = new HistoryIndex(target, history, segmentCycles);
  }

  /** Goes to the first point between steps that is at or after `moment`, without reporting events. */
  *seek(moment: number): Operation<void> {
    const { rig } = this.target;
    this.history.approach(moment);
    while (rig.moment < moment) {
      this.monitor.run(Math.min(moment, rig.moment + sliceOf(rig)));
      this.history.record();
      yield 'busy';
    }
  }

  /** `from` is the stop that is being left. */
  *reverse(from: Stop): Operation {
    // An access that has just been reported is in the past too, but the user wants the one before it.
    const includesNow = from.reason !== 'data breakpoint' || from.isBeforeAccess === true;
    return yield* this.search(
      from.unit,
      { test: (debuggee, events) => this.stopEvaluator.evaluate(debuggee, events), query: this.stopEvaluator.query },
      includesNow,
    );
  }

  /** Steps back over calls and interrupts, unless a breakpoint inside them fires. */
  *stepBack(debuggee: Debuggee, granularity: Granularity, macroDepth: number, overCalls = true): Operation {
    const { machine, map, index: unit } = debuggee;
    const { depth, ended } = overCalls ? yield* this.callsBehind(debuggee) : { depth: Infinity, ended: undefined };
    const shown = expansionsOf(map.lineAt(machine.pc)).slice(0, macroDepth);
    const arrival = (): Stop | undefined => {
      if (machine.calls.depth > depth || !isAtInstruction(machine)) return undefined;
      // On another stack the call's frame does not count towards the depth, but the call is still in progress.
      if (ended && machine.calls.isParked(ended)) return undefined;
      const entry = map.lineAt(machine.pc);
      const chain = expansionsOf(entry);
      if (granularity === 'instruction' || entry?.kind !== 'code')
        return { reason: 'step', unit, macroDepth: chain.length };
      // From a function's first line, back into a macro that called it: stop on the line of the call inside the macro.
      const shared = machine.calls.depth < depth && overCalls ? chain.length : sharedDepth(shown, chain);
      const start = shared < chain.length ? map.startOf(chain[shared]) : entry.location;
      return machine.pc === start ? { reason: 'step', unit, macroDepth: shared } : undefined;
    };
    const test: Search['test'] = (stepped, events) =>
      (stepped === debuggee ? arrival() : undefined) ?? this.stopEvaluator.evaluate(stepped, events);
    return yield* this.search(unit, { stepping: debuggee, test }, false);
  }

  /** Into calls and interrupts too. It ends early at the start of the history. */
  *instructionsBack(debuggee: Debuggee, count: number): Operation {
    for (let left = count; ; left--) {
      const stop = yield* this.stepBack(debuggee, 'instruction', 0, false);
      if (left <= 1 || stop.reason === 'entry') return stop;
    }
  }

  /** Goes to the last instruction that made such a write in a range, and returns the write. If none did, it stays. */
  *toLastWrite(
    debuggee: Debuggee,
    { location, length }: { location: Location; length: number },
    accepts: (write: Write) => boolean,
  ): Operation<Write | undefined> {
    const { probe, description } = debuggee.machine;
    const origin = this.target.rig.moment;
    const usual = probe.watches;
    const watches = (probe.watches = description.spaces.map(({ size }) => new Uint8Array(size)));
    watches[spaceOf(location)].fill(WATCH_WRITE, offsetOf(location), offsetOf(location) + length);
    const query = { executes: () => false, writes: [{ debuggee, location, length }] };
    const writes = new WeakMap<Stop, Write>();
    const test: Search['test'] = (stepped, events) => {
      const write = events.findLast((event): event is Write => event.kind === 'write' && accepts(event));
      if (stepped !== debuggee || !write) return undefined;
      const stop: Stop = { reason: 'data breakpoint', unit: debuggee.index };
      writes.set(stop, write);
      return stop;
    };
    try {
      const found = yield* this.stopEvaluator.ignoringData(this.findLast({ test, query }, true));
      yield* this.seek(found?.moment ?? origin);
      if (found) yield* this.undoInstruction(debuggee);
      return found && writes.get(found.stop);
    } finally {
      // The user may have set a data breakpoint meanwhile.
      if (probe.watches === watches) probe.watches = usual;
    }
  }

  /** Goes to the last instruction before which `accepts` is true, if there is one within so many cycles. */
  *toLastInstruction(debuggee: Debuggee, accepts: () => boolean, cycles: number): Operation<boolean> {
    const { rig } = this.target;
    const origin = rig.moment;
    const test: Search['test'] = (stepped) =>
      stepped === debuggee && debuggee.machine.activity === 'executing' && accepts()
        ? { reason: 'step', unit: debuggee.index }
        : undefined;
    const found = yield* this.findLast({ stepping: debuggee, test, since: origin - rig.spanOf(cycles) }, false);
    yield* this.seek(found?.moment ?? origin);
    return found !== undefined;
  }

  /** Every read and write that a unit's next instruction makes. The machines end where they began. */
  accessesOfNext({ machine }: Debuggee): Access[] {
    const { rig } = this.target;
    const { probe, clock, description } = machine;
    const [cycles, usual] = [clock.cycles, probe.watches];
    const accesses: Access[] = [];
    probe.watches = description.spaces.map(({ size }) => new Uint8Array(size).fill(WATCH_READ | WATCH_WRITE));
    const comeBack = this.history.bookmark();
    while (clock.cycles === cycles) {
      this.monitor.run(rig.moment + 1, (stepped, events) => {
        if (stepped.machine === machine)
          accesses.push(...events.filter((event) => event.kind === 'read' || event.kind === 'write'));
      });
    }
    probe.watches = usual;
    comeBack();
    return accesses;
  }

  /**
   * Looks at the last instruction. `depth` is the call depth that it ran at, which is more than now if it abandoned calls
   * by loading the stack pointer. `ended` is the call that it returned from, if it was a return.
   */
  private *callsBehind(debuggee: Debuggee): Operation<{ depth: number; ended: Call | undefined }> {
    const { machine } = debuggee;
    const { depth } = machine.calls;
    const origin = this.target.rig.moment;
    yield* this.undoInstruction(debuggee);
    const hasReturned = debuggee.instructionAt(machine.pc).successors.length === 0;
    const behind = hasReturned ? depth : Math.max(depth, machine.calls.depth);
    const ended = machine.calls.depth > behind ? machine.calls.at(behind) : undefined;
    yield* this.seek(origin);
    return { depth: behind, ended };
  }

  /** `includesNow` counts an access by the instruction that has just ended. */
  private *search(unit: number, search: Search, includesNow: boolean): Operation {
    const found = yield* this.findLast(search, includesNow);
    if (!found) {
      yield* this.seek(this.earliest);
      return { reason: 'entry', unit, title: 'Start of history', text: this.startText };
    }
    yield* this.seek(found.moment);
    if (found.stop.reason !== 'data breakpoint') return found.stop;
    yield* this.undoInstruction(this.target.debuggees[found.stop.unit]);
    return { ...found.stop, isBeforeAccess: true, showsUserCode: true };
  }

  /** An access is reported after its instruction has run, but the user wants to stop before that instruction. */
  private *undoInstruction(debuggee: Debuggee): Operation<void> {
    const test: Search['test'] = (stepped) =>
      stepped === debuggee && isAtInstruction(debuggee.machine) ? { reason: 'step', unit: debuggee.index } : undefined;
    const found = yield* this.findLast({ stepping: debuggee, test }, false);
    yield* this.seek(found?.moment ?? this.earliest);
  }

  private *findLast(search: Search, includesNow: boolean): Operation<{ moment: number; stop: Stop } | undefined> {
    const { rig } = this.target;
    const origin = rig.moment;
    const counts = (stop: Stop): boolean => rig.moment < origin || (includesNow && stop.reason === 'data breakpoint');
    let span = rig.spanOf(FIRST_WINDOW_CYCLES);
    const spans = search.query ? this.historyIndex.spansMatching(search.query) : [{ from: 0, to: Infinity }];
    for (let end = origin; end > this.earliest; span *= WINDOW_GROWTH) {
      if (end <= (search.since ?? 0)) return undefined;
      const matching = spans.findLast(({ from }) => from < end);
      if (!matching || matching.to <= this.earliest) break;
      end = Math.min(end, matching.to);
      const aim = Math.max(this.earliest, matching.from, end - span, this.history.snapshotBefore(end));
      yield* this.seek(aim);
      // Take a snapshot, since this search and the next steps back will return here.
      this.history.record(NEARBY_CYCLES);
      const start = rig.moment;
      const found = yield* this.scan(end, search, counts);
      if (found) return found;
      end = Math.min(start, end);
      span = Math.min(span, origin);
    }
    if (origin <= this.earliest) return undefined;
    // A replay never arrives at the very first moment, since it starts there. So test that one directly.
    yield* this.seek(this.earliest);
    const stop = this.target.debuggees.map((debuggee) => search.test(debuggee, [])).find(Boolean);
    return stop && { moment: rig.moment, stop };
  }

  private *scan(
    end: number,
    { stepping, test }: Search,
    counts: (stop: Stop) => boolean,
  ): Operation<{ moment: number; stop: Stop } | undefined> {
    const { rig } = this.target;
    let found: { moment: number; stop: Stop } | undefined;
    while (rig.moment < end) {
      const until = Math.min(end, rig.moment + sliceOf(rig));
      stepping?.traps.everywhere(true);
      this.stopEvaluator.withInlineFilters(false, () =>
        this.monitor.run(until, (debuggee, events) => {
          const stop = test(debuggee, events);
          if (stop && counts(stop)) found = { moment: rig.moment, stop };
        }),
      );
      stepping?.traps.everywhere(false);
      this.history.record();
      yield 'busy';
    }
    return found;
  }
}
