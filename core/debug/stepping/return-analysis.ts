// A routine that has popped its return address may push it again and return, or may never return. This reads its code to tell.
import type { Language } from '../../asm/language';
import type { Call } from '../../machine/call';
import { NO_NAMES } from '../../machine/instruction-set';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import type { ProgramMap } from '../symbols/program-map';

/** As much of a `Debuggee` as it takes to follow its code. */
interface Code {
  readonly machine: Machine;
  readonly language: Language;
  readonly map: ProgramMap;
  readerOf(space: number): (offset: number) => number;
}

/** A routine with more reachable instructions than this is assumed to return. */
const MAX_INSTRUCTIONS = 4000;

export class ReturnAnalysis {
  /** Whether a return can be reached from each place that has been asked about. */
  private readonly known = new Map<Location, boolean>();

  constructor(private readonly debuggee: Code) {}

  /** Whether the running routine's return address is off the stack, so that `hasLeft` may change at any instruction. */
  isInDoubt(): boolean {
    const { state, real } = this.debuggee.machine.calls;
    const top = state.depth - 1;
    const size = top < 0 ? 0 : real.sizeOf(state.causes[top]);
    return size > 0 && real.level() <= state.levels[top] - size;
  }

  /** Whether the call at this index of the call stack will never return, its routine having jumped away. */
  hasLeft(index: number): boolean {
    const { machine } = this.debuggee;
    const { calls } = machine;
    const { depth, levels, causes, sites } = calls.state;
    const { real } = calls;
    const isTop = index === depth - 1;
    const level = isTop ? real.level() : levels[index + 1] - real.sizeOf(causes[index + 1]);
    const size = real.sizeOf(causes[index]);
    if (size === 0 || level > levels[index] - size) return false;
    const position = isTop ? machine.pc : sites[index + 1];
    return this.isOutside(calls.at(index), position, this.canReturn(position));
  }

  canReturn(position: Location): boolean {
    if (!this.known.has(position)) this.known.set(position, this.returningFrom(position).get(position) ?? true);
    return this.known.get(position) === true;
  }

  isReturn(location: Location): boolean {
    return this.after(location) === undefined;
  }

  /** Whether the running routine was called on another stack, so that the present one has no frame for it. */
  isOffItsStack(): boolean {
    const { calls, pc } = this.debuggee.machine;
    return calls.parkedCalls.some(({ entry }) => this.returningFrom(entry).get(pc) === true);
  }

  /** The instructions ahead at which `call` can no longer return, if its return address is off the stack by then. */
  exitsOf(call: Call, position: Location): Location[] {
    const ahead = [...this.returningFrom(position)];
    return ahead.flatMap(([location, canReturn]) => (this.isOutside(call, location, canReturn) ? [location] : []));
  }

  private isOutside({ entry, site }: Call, position: Location, canReturn: boolean): boolean {
    const { map } = this.debuggee;
    const routine = map.routineAt(position);
    if (routine && routine === map.routineAt(entry)) return false;
    return !canReturn || (routine !== undefined && routine === map.routineAt(site));
  }

  /** Each instruction that follows from `start`, passing over calls, and whether a return can be reached from it. */
  private returningFrom(start: Location): Map<Location, boolean> {
    const sources = new Map<Location, Location[]>([[start, []]]);
    const returning = new Set<Location>();
    for (const location of sources.keys()) {
      const next = sources.size > MAX_INSTRUCTIONS ? undefined : this.after(location);
      if (!next) returning.add(location);
      for (const each of next ?? []) sources.set(each, [...(sources.get(each) ?? []), location]);
    }
    for (const location of returning) sources.get(location)?.forEach((source) => returning.add(source));
    return new Map(Array.from(sources.keys(), (location) => [location, returning.has(location)]));
  }

  /** Undefined for a return. */
  private after(location: Location): Location[] | undefined {
    const { debuggee } = this;
    const set = debuggee.language.instructionSet;
    const space = spaceOf(location);
    const line = debuggee.map.lineAt(location);
    // Skip text that follows a call, as the called routine will.
    if (line?.kind === 'data') return [line.location + line.length];
    const { mnemonic, successors, target } = set.disassemble(debuggee.readerOf(space), offsetOf(location), NO_NAMES);
    if (target === undefined && set.returns.test(mnemonic)) return undefined;
    const offsets = target === undefined || set.calls.test(mnemonic) ? successors : [...successors, target];
    return offsets.map((offset) => locate(space, offset));
  }
}

/** The indexes of the calls that the running code is inside of, outermost first. Another task's are left out. */
export function callsInProgress({
  machine: { calls },
  returns,
}: Code & { readonly returns: ReturnAnalysis }): number[] {
  const indexes: number[] = [];
  for (let index = calls.depth - 1; index >= 0 && !calls.isSuspended(index); index--) {
    if (!returns.hasLeft(index)) indexes.unshift(index);
  }
  return indexes;
}
