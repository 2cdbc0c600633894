import type { Call } from '../../machine/call';
import type { Expansion } from '../../machine/debug-info';
import type { Location } from '../../machine/location';
import type { MachineEvent } from '../../machine/probe';
import { isAtInstruction, type Rig } from '../../machine/rig';
import { callsInProgress } from './return-analysis';
import type { Goal } from './goals';
import { expansionsOf } from '../symbols/program-map';
import type { Stop } from '../stop';
import type { Debuggee } from '../target';
import { GOAL } from '../execution/traps';

export type Granularity = 'line' | 'instruction';

/** How long a step waits for a program to come back from another stack. */
const PATIENCE_SECONDS = 2;

/** How many expansions, from the outermost, two statements have in common. */
export function sharedDepth(first: readonly Expansion[], second: readonly Expansion[]): number {
  const differing = first.findIndex((expansion, depth) => expansion !== second[depth]);
  return differing < 0 ? first.length : differing;
}

/** A call or an interrupt that has to end before the step can. */
interface Awaited {
  readonly call: Call;
  /** Where its routine may leave without returning. */
  readonly exits: readonly Location[];
  /** Its place in the call stack; -1 while it is parked. */
  index: number;
  /** When the program went to another stack, if it is there now. */
  awaySince?: number;
}

/**
 * A step in, over or out. It goes by the call stack and not by return addresses, so recursion cannot fool it. Calls
 * that it steps over, and all interrupts, run at full speed until they have returned or can be shown never to return.
 */
export class Step implements Goal {
  /** Set if the program moved to another stack and did not come back: the moment at which the step should have ended. */
  overshot: number | undefined;
  /** The calls that were in progress when the step last looked. */
  private frames: Call[] = [];
  private awaited: Awaited | undefined;
  /** For a step out of a routine that has no frame on this stack: the last of its instructions that was reached. */
  private frameless: Location | undefined;
  private readonly expansions: readonly Expansion[];

  constructor(
    private readonly rig: Rig,
    readonly debuggee: Debuggee,
    private readonly kind: 'in' | 'over' | 'out',
    private readonly granularity: Granularity,
    /** How many macros deep the step starts. */
    private readonly macroDepth: number,
  ) {
    this.expansions = expansionsOf(debuggee.map.lineAt(debuggee.machine.pc));
    this.noteFrames();
    const innermost = kind === 'out' ? callsInProgress(debuggee).at(-1) : undefined;
    if (innermost !== undefined) this.awaited = this.awaiting(innermost);
    else if (kind === 'out' && debuggee.returns.isOffItsStack()) this.frameless = debuggee.machine.pc;
  }

  arm(on: boolean): void {
    const { traps, machine } = this.debuggee;
    const { awaited } = this;
    traps.everywhere(on && !awaited);
    for (const exit of awaited?.exits ?? []) traps.set(exit, GOAL, on);
    machine.probe.returnDepth = on ? Math.max(0, awaited?.index ?? this.frames.length - 1) : -1;
  }

  check(events: readonly MachineEvent[]): Stop | undefined {
    const { machine } = this.debuggee;
    const { awaited } = this;
    const hasSwitched = events.some(({ kind }) => kind === 'switch');
    if (awaited && this.isUnderWay(awaited, hasSwitched)) return this.poll();
    this.arm(false);
    // Frames that a switch of stacks has brought back are not calls that this step made.
    const entered = awaited || hasSwitched ? undefined : this.frameToPassOver();
    this.noteFrames();
    this.awaited = entered === undefined ? undefined : this.awaiting(entered);
    this.arm(true);
    return !this.awaited && isAtInstruction(machine) ? this.arrived(machine.pc) : undefined;
  }

  poll(): Stop | undefined {
    const { awaited, rig, debuggee } = this;
    if (awaited?.awaySince === undefined) return undefined;
    const isGone =
      awaited.index < 0 && (!debuggee.machine.calls.isParked(awaited.call) || this.find(awaited.call) >= 0);
    if (!isGone && rig.moment - awaited.awaySince < PATIENCE_SECONDS * rig.momentsPerSecond) return undefined;
    this.overshot = awaited.awaySince;
    const text = `The stack pointer was moved here, and the call ${isGone ? 'never returns' : `had not returned ${PATIENCE_SECONDS} s later`}.`;
    return { reason: 'step', unit: debuggee.index, text };
  }

  private isUnderWay(awaited: Awaited, hasSwitched: boolean): boolean {
    const { machine, returns } = this.debuggee;
    const { calls, probe } = machine;
    // Only a switch of stacks restores a parked frame. Without one, an equal frame is a new call from the same place.
    if (awaited.index < 0 && (!hasSwitched || calls.isParked(awaited.call))) return true;
    const index = this.find(awaited.call);
    if (index < 0 && !hasSwitched) return false;
    const isAway = index < 0 || calls.isSuspended(index);
    awaited.index = index;
    awaited.awaySince = isAway ? (awaited.awaySince ?? this.rig.moment) : undefined;
    probe.returnDepth = Math.max(0, index);
    return isAway || index < calls.depth - 1 || !returns.hasLeft(index);
  }

  private find({ site, entry, level }: Call): number {
    const { depth, sites, entries, levels } = this.debuggee.machine.calls.state;
    let index = depth - 1;
    while (index >= 0 && (sites[index] !== site || entries[index] !== entry || levels[index] !== level)) index--;
    return index;
  }

  private awaiting(index: number): Awaited {
    const { machine, returns } = this.debuggee;
    const { calls, pc } = machine;
    const call = calls.at(index);
    return { call, index, exits: returns.exitsOf(call, index < calls.depth - 1 ? calls.at(index + 1).site : pc) };
  }

  private noteFrames(): void {
    const { calls } = this.debuggee.machine;
    this.frames = Array.from({ length: calls.depth }, (_, index) => calls.at(index));
  }

  private frameToPassOver(): number | undefined {
    const { calls } = this.debuggee.machine;
    const first = this.frames.findLastIndex((call, index) => this.find(call) === index) + 1;
    for (let index = first; index < calls.depth; index++) {
      if (this.kind !== 'in' || calls.at(index).cause >= 0) return index;
    }
    return undefined;
  }

  /** A routine with no frame is followed an instruction at a time, until it has returned or no longer can. */
  private isStillFrameless(pc: Location): boolean {
    const { returns } = this.debuggee;
    const last = this.frameless;
    if (last === undefined) return false;
    this.frameless = pc;
    return pc === last || (!returns.isReturn(last) && returns.canReturn(pc));
  }

  private arrived(pc: Location): Stop | undefined {
    const { map, index: unit } = this.debuggee;
    if (this.isStillFrameless(pc)) return undefined;
    const entry = map.lineAt(pc);
    const chain = expansionsOf(entry);
    if (this.granularity === 'instruction') return { reason: 'step', unit, macroDepth: chain.length };
    const shared = sharedDepth(this.expansions, chain);
    const isMidStatement = entry?.kind === 'code' && pc !== entry.location;
    if (this.kind !== 'out' && (shared > this.macroDepth || isMidStatement)) return undefined;
    return { reason: 'step', unit, macroDepth: Math.max(Math.min(shared, this.macroDepth), map.naturalMacroDepth(pc)) };
  }
}
