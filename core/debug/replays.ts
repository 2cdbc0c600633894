// Questions about the run so far, answered by living through it again.
import { Glass, GLASS_SAMPLES_PER_SECOND } from '../machine/glass';
import type { Location } from '../machine/location';
import { isAtInstruction } from '../machine/rig';
import type { Debugger } from './debugger';
import { Profiler, type Profile } from './profile/profiler';
import type { Operation } from './stop';
import type { Subject } from './target';

/** At a step at a time, this many take a few seconds. */
const MAX_PROFILED_CYCLES = 30_000_000;

export interface Measurement {
  readonly profiles: readonly Profile[];
  readonly seconds: number;
  /** Whether the start of the run was left out. */
  readonly isPartial: boolean;
}

export function* measure(session: Debugger): Operation<Measurement> {
  const { target, monitor, history, rewinder } = session;
  const { rig } = target;
  const from = Math.max(rewinder.earliest, history.momentCyclesAgo(MAX_PROFILED_CYCLES));
  const profiler = new Profiler(target);
  yield* session.revisit(from, (until) => {
    for (let unit = profiler.run(until); unit !== undefined; unit = profiler.run(until)) monitor.drain(unit);
  });
  const seconds = (rig.moment - from) / rig.momentsPerSecond;
  return { profiles: profiler.profiles, seconds, isPartial: from > rewinder.earliest };
}

/** The last `count` instructions that a unit executed, oldest first. */
export function* recentInstructions(session: Debugger, subject: Subject, count: number): Operation<Location[]> {
  const { rig } = session.target;
  const { machine, traps, index } = subject;
  const now = rig.moment;
  for (let span = rig.spanOf(count * 4); ; span *= 16) {
    const seen: Location[] = [];
    let seenAt = -1;
    const look = (): void => {
      if (!isAtInstruction(machine) || rig.moment >= now || machine.clock.cycles === seenAt) return;
      seenAt = machine.clock.cycles;
      if (seen.push(machine.pc) > count * 2) seen.splice(0, count);
    };
    yield* session.revisit(now - span, (until) => {
      look();
      traps.everywhere(true);
      for (let unit = rig.run(until); unit !== undefined; unit = rig.run(until)) {
        session.monitor.drain(unit);
        if (unit === index) look();
      }
      traps.everywhere(false);
    });
    if (seen.length >= count || now - span <= session.rewinder.earliest) return seen.slice(-count);
  }
}

/** Calls `frame` with the glass and the time, again and again over the last `seconds` of the run. */
export function* film(
  session: Debugger,
  { machine }: Subject,
  seconds: number,
  frame: (glass: Glass, seconds: number) => void,
): Operation<void> {
  const { rig } = session.target;
  const interval = Math.round(rig.momentsPerSecond / GLASS_SAMPLES_PER_SECOND);
  let glass: Glass | undefined;
  yield* session.revisit(rig.moment - seconds * rig.momentsPerSecond, (until) => {
    glass ??= new Glass(machine);
    const end = Math.min(until, rig.moment + interval);
    for (let unit = rig.run(end); unit !== undefined; unit = rig.run(end)) session.monitor.drain(unit);
    glass.follow();
    frame(glass, rig.seconds);
  });
  if (!glass) frame(new Glass(machine), rig.seconds);
}
