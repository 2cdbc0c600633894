// Where a forward run is meant to end, if no breakpoint ends it first.
import type { Call } from '../machine/call-stack';
import type { Expansion } from '../machine/debug-info';
import type { Location } from '../machine/location';
import type { MachineEvent } from '../machine/probe';
import { isAtInstruction } from '../machine/rig';
import { expansionsOf } from './program-map';
import type { Stop } from './stop';
import type { Subject } from './target';
import { GOAL } from './traps';

export type Granularity = 'line' | 'instruction';

export interface Goal {
  readonly subject: Subject;
  /** Sets up the unit's probe for a slice, or with `false` undoes that. */
  arm(on: boolean): void;
  /** Called whenever the unit wants attention. */
  check(events: readonly MachineEvent[]): Stop | undefined;
}

export function locationGoal(subject: Subject, location: Location, reason: Stop['reason']): Goal {
  const { machine, traps, index: unit } = subject;
  return {
    subject,
    arm: (on) => traps.set(location, GOAL, on),
    check: () => (machine.pc === location && isAtInstruction(machine) ? { reason, unit } : undefined),
  };
}

export function interruptGoal(subject: Subject): Goal {
  const { probe, description } = subject.machine;
  const wasWanted = probe.wantsInterrupts;
  return {
    subject,
    arm: (on) => (probe.wantsInterrupts = on || wasWanted),
    check(events) {
      const taken = events.find((event) => event.kind === 'interrupt');
      return (
        taken && {
          reason: 'step',
          unit: subject.index,
          text: `${description.interrupts[taken.source].title} interrupt.`,
        }
      );
    },
  };
}

/** How many expansions, from the outermost, two statements have in common. */
export function sharedDepth(first: readonly Expansion[], second: readonly Expansion[]): number {
  const differing = first.findIndex((expansion, depth) => expansion !== second[depth]);
  return differing < 0 ? first.length : differing;
}

/**
 * A step in, over or out. It goes by the call stack and not by return addresses, so recursion cannot fool it. Calls
 * that it passes over and all interrupts run at full speed, until the stack is shallow again.
 */
export class Step implements Goal {
  /** The calls that were in progress at the start, and still are. */
  private readonly frames: Call[];
  /** A step out ends once this few are left. */
  private readonly deepest: number;
  private readonly expansions: readonly Expansion[];
  /** While set, the stack is deeper than this, and nothing matters until it is not. */
  private hiddenAbove: number | undefined;

  constructor(
    readonly subject: Subject,
    private readonly kind: 'in' | 'over' | 'out',
    private readonly granularity: Granularity,
    /** How many macros deep the step starts. */
    private readonly macroDepth: number,
  ) {
    const { calls, pc } = subject.machine;
    this.frames = Array.from({ length: calls.depth }, (_, index) => calls.at(index));
    this.deepest = kind === 'out' ? calls.depth - 1 : Infinity;
    this.expansions = expansionsOf(subject.map.lineAt(pc));
    this.hiddenAbove = kind === 'out' ? this.deepest : undefined;
  }

  arm(on: boolean): void {
    const { traps, machine } = this.subject;
    traps.everywhere(on && this.hiddenAbove === undefined);
    machine.probe.returnDepth = on ? (this.hiddenAbove ?? this.frames.length - 1) : -1;
  }

  check(): Stop | undefined {
    const { machine } = this.subject;
    this.dropReturnedFrames();
    this.hiddenAbove = this.depthToHideAbove();
    this.arm(true);
    return this.hiddenAbove === undefined && isAtInstruction(machine) ? this.arrived(machine.pc) : undefined;
  }

  private dropReturnedFrames(): void {
    const { frames } = this;
    const { calls } = this.subject.machine;
    const isLive = (index: number): boolean =>
      index < calls.depth &&
      calls.at(index).site === frames[index].site &&
      calls.at(index).entry === frames[index].entry;
    while (frames.length > 0 && !isLive(frames.length - 1)) frames.pop();
  }

  private depthToHideAbove(): number | undefined {
    const { calls } = this.subject.machine;
    const floor = Math.min(this.frames.length, this.deepest);
    for (let index = floor; index < calls.depth; index++) {
      if (this.kind !== 'in' || calls.at(index).cause >= 0) return index;
    }
    return undefined;
  }

  private arrived(pc: Location): Stop | undefined {
    const { map, index: unit } = this.subject;
    const entry = map.lineAt(pc);
    const chain = expansionsOf(entry);
    if (this.granularity === 'instruction') return { reason: 'step', unit, macroDepth: chain.length };
    const shared = sharedDepth(this.expansions, chain);
    const isMidStatement = entry?.kind === 'code' && pc !== entry.location;
    if (this.kind !== 'out' && (shared > this.macroDepth || isMidStatement)) return undefined;
    return { reason: 'step', unit, macroDepth: Math.max(Math.min(shared, this.macroDepth), map.naturalMacroDepth(pc)) };
  }
}
