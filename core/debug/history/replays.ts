// Questions about the run so far, answered by replaying it.
import type { Glass } from '../../machine/glass';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import { WATCH_WRITE, type MachineEvent } from '../../machine/probe';
import { isAtInstruction } from '../../machine/rig';
import { Sampler } from '../../machine/sampler';
import type { Debugger } from '../debugger';
import { Profiler, type Profile } from '../profile/profiler';
import type { StepObserver } from '../execution/step-observer';
import type { Operation } from '../stop';
import type { Debuggee } from '../target';

export interface Measurement {
  readonly profiles: readonly Profile[];
  readonly seconds: number;
}

/** Shows `observer` each step from one moment to another, or to now. */
export function* replayObserved(debug: Debugger, observer: StepObserver, from: number, to = Infinity): Operation<void> {
  yield* debug.revisit(
    from,
    (until) => debug.monitor.run(until, undefined, [observer]),
    Math.min(to, debug.rig.moment),
  );
}

/** Calls `seen` right after each instruction so far that wrote in a range, with its writes. */
export function* replayWrites(
  debug: Debugger,
  debuggee: Debuggee,
  { location, length }: { location: Location; length: number },
  seen: (writes: (MachineEvent & { kind: 'write' })[]) => void,
): Operation<void> {
  const { probe, description } = debuggee.machine;
  const watches = description.spaces.map(({ size }) => new Uint8Array(size));
  watches[spaceOf(location)].fill(WATCH_WRITE, offsetOf(location), offsetOf(location) + length);
  const slice = (until: number): void => {
    const usual = probe.watches;
    probe.watches = watches;
    debug.monitor.run(until, (writer, events) => {
      const writes = events.filter((event) => event.kind === 'write');
      if (writer === debuggee && writes.length > 0) seen(writes);
    });
    probe.watches = usual;
  };
  const query = { executes: () => false, writes: [{ debuggee, location, length }] };
  for (const { from, to } of debug.rewinder.historyIndex.spansMatching(query))
    yield* debug.revisit(from, slice, Math.min(to, debug.rig.moment));
}

/** Profiles the history between two moments, or all of it up to now. */
export function* replayProfile(debug: Debugger, from = 0, to = debug.rig.moment): Operation<Measurement> {
  const { target, rewinder, history } = debug;
  const profiler = new Profiler(target);
  yield* debug.revisit(from, (until) => debug.monitor.run(until, undefined, [profiler]), to);
  const moments = Math.min(to, history.end) - Math.max(from, rewinder.earliest);
  return { profiles: profiler.profiles, seconds: moments / target.rig.momentsPerSecond };
}

/** The last `count` instructions that a unit executed, oldest first. */
export function* recentInstructions(debug: Debugger, debuggee: Debuggee, count: number): Operation<Location[]> {
  const { rig } = debug.target;
  const { machine, traps } = debuggee;
  const now = rig.moment;
  for (let span = rig.spanOf(count * 4); ; span *= 16) {
    const seen: Location[] = [];
    let seenAt = -1;
    const look = (): void => {
      if (!isAtInstruction(machine) || rig.moment >= now || machine.clock.cycles === seenAt) return;
      seenAt = machine.clock.cycles;
      if (seen.push(machine.pc) > count * 2) seen.splice(0, count);
    };
    yield* debug.revisit(now - span, (until) => {
      look();
      traps.everywhere(true);
      debug.monitor.run(until, (stepped) => (stepped === debuggee ? look() : undefined));
      traps.everywhere(false);
    });
    if (seen.length >= count || now - span <= debug.rewinder.earliest) return seen.slice(-count);
  }
}

/** Calls `frame` with each sample of a unit's picture, and its time, over the last `seconds` of the run. */
export function* replayScreen(
  debug: Debugger,
  { index }: Debuggee,
  seconds: number,
  frame: (glass: Glass, seconds: number) => void,
): Operation<void> {
  const { rig } = debug;
  const sampler = new Sampler(rig);
  sampler.watchFrom(0);
  yield* debug.revisit(rig.moment - seconds * rig.momentsPerSecond, (until) => {
    if (sampler.sample()) frame(sampler.glasses[index], rig.seconds);
    debug.monitor.run(Math.min(until, sampler.due));
  });
  frame(sampler.updateGlasses()[index], rig.seconds);
}
