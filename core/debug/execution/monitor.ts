import { isDisassembly } from '../../asm/pragmas';
import { DEBUGGER_RULES, RUNNING_INTO_DATA } from '../../machine/cautions';
import type { LineEntry } from '../../machine/debug-info';
import { contains } from '../../machine/description';
import { spaceOf, type Location } from '../../machine/location';
import type { MachineEvent } from '../../machine/probe';
import type { Debuggee, Target } from '../target';
import { runObserved, type StepObserver } from './step-observer';
import { DATA, USE, WILD } from './traps';

export interface Caution {
  readonly rule: string;
  /** What goes wrong, with the section of the maker's manual. */
  readonly message: string;
  readonly unit: number;
  readonly at: Location;
  /** `main.s:12`, or an address where there is no source. */
  readonly place: string;
  readonly file?: string;
  readonly line?: number;
}

interface DataRun {
  readonly start: Location;
  readonly bytes: number[];
  /** Set if this is the blank memory after the code: the last instruction before it. */
  readonly after?: Location;
}

/** Old assemblers lack some instructions, so sources spell those as a few bytes amid code. */
const LONGEST_SPELLED_INSTRUCTION = 3;
/** A program that has crashed breaks a rule at every address. */
const MAX_PLACES_PER_RULE = 200;
const NO_EVENTS: readonly MachineEvent[] = [];

/** Called whenever a unit has events, or has arrived at a trap. Any result but undefined ends the run. */
export type EventHandler<Result> = (debuggee: Debuggee, events: readonly MachineEvent[]) => Result | undefined;

/** Runs the rig for the debugger, takes the units' events, and lists the cautions: each rule once for each place. */
export class Monitor {
  readonly cautions: Caution[] = [];
  readonly silenced: Set<string>;
  onCaution: ((caution: Caution) => void) | undefined;
  private repeats = false;
  private readonly places = new Map<string, Set<string>>();
  private readonly dataRuns: readonly DataRun[][];

  constructor(
    private readonly target: Target,
    silence: readonly string[] = [],
  ) {
    this.silenced = new Set(silence);
    this.dataRuns = target.debuggees.map(findDataRuns);
    this.rearm();
  }

  /** Whether `run` passes on a caution every time it happens, and not only the first. */
  setRepeating(on: boolean): void {
    if (on === this.repeats) return;
    this.repeats = on;
    this.rearm();
  }

  silence(rule: string, on: boolean): void {
    if (on) this.silenced.add(rule);
    else this.silenced.delete(rule);
    this.rearm();
  }

  /** The debugger's one run loop, forwards and in replays. Returns undefined on reaching `until`. */
  run<Result>(
    until: number,
    handle?: EventHandler<Result>,
    observers: readonly StepObserver[] = [],
  ): Result | undefined {
    for (;;) {
      const unit = runObserved(this.target, observers, until);
      if (unit === undefined) return undefined;
      const debuggee = this.target.debuggees[unit];
      const events = this.drain(debuggee);
      const result = handle?.(debuggee, events);
      if (result !== undefined) return result;
    }
  }

  describe(debuggee: Debuggee, { rule, message, at }: MachineEvent & { kind: 'caution' }): Caution {
    const reference = debuggee.machine.description.cautions.find((known) => known.rule === rule)?.reference;
    const cited =
      reference && !DEBUGGER_RULES.some((known) => known.rule === rule) ? `${message} (${reference})` : message;
    return {
      rule,
      message: cited,
      unit: debuggee.index,
      at,
      place: debuggee.placeText(at),
      ...debuggee.positionOf(at),
    };
  }

  /** The unit's events, without the silenced cautions. */
  private drain(debuggee: Debuggee): readonly MachineEvent[] {
    const { probe, pc, activity } = debuggee.machine;
    debuggee.traps.visit(pc);
    if (activity === 'executing' && debuggee.traps.has(pc, DATA | USE | WILD)) {
      if (debuggee.traps.has(pc, DATA)) this.checkData(debuggee, pc);
      if (debuggee.traps.has(pc, USE)) debuggee.banks.observe(pc);
      if (debuggee.traps.has(pc, WILD)) debuggee.wildJumps.check(pc);
    }
    if (probe.events.length === 0) return NO_EVENTS;
    return probe.events.splice(0).filter((event) => event.kind !== 'caution' || this.record(debuggee, event));
  }

  private record(debuggee: Debuggee, event: MachineEvent & { kind: 'caution' }): boolean {
    const { rule, at } = event;
    const isSilenced = this.silenced.has(rule);
    if (isSilenced || !this.repeats) debuggee.machine.probe.mute(rule, at);
    if (isSilenced) return false;
    const places = this.places.get(rule) ?? new Set();
    const position = debuggee.positionOf(at);
    const place = position ? `${position.file}:${position.line}` : `${debuggee.index}:${at}`;
    if (!places.has(place) && places.size < MAX_PLACES_PER_RULE) {
      this.places.set(rule, places.add(place));
      const caution = this.describe(debuggee, event);
      this.cautions.push(caution);
      this.onCaution?.(caution);
    }
    return true;
  }

  private checkData({ machine, traps, index, map }: Debuggee, pc: Location): void {
    const run = this.dataRuns[index].find(({ start, bytes }) => pc >= start && pc < start + bytes.length);
    if (!run) return;
    traps.set(run.start, DATA, false, run.bytes.length);
    if (map.isReplaced(pc)) return;
    // Bytes that have changed since the launch are code that the program has generated, and not the source's data.
    if (run.bytes.some((byte, at) => machine.peek(run.start + at) !== byte)) return;
    const what = run.after === undefined ? 'has run into data, and executes it' : 'has run off the end of the code';
    const message = `The CPU ${what}: a jump or return is missing or wrong.`;
    machine.probe.events.push({ kind: 'caution', rule: RUNNING_INTO_DATA.rule, message, at: run.after ?? pc });
  }

  private rearm(): void {
    for (const { machine, traps, index } of this.target.debuggees) {
      machine.probe.muted.clear();
      for (const { start, bytes } of this.dataRuns[index]) traps.set(start, DATA, true, bytes.length);
    }
  }
}

function findDataRuns({ machine, map, build }: Debuggee): DataRun[] {
  if (build && isDisassembly(build.sources.main)) return [];
  const { cautions, spaces } = machine.description;
  if (!cautions.some(({ rule }) => rule === RUNNING_INTO_DATA.rule)) return [];
  const runs: DataRun[] = [];
  let open: DataRun | undefined;
  const adjoins = (entry: LineEntry): boolean =>
    open !== undefined && open.start + open.bytes.length === entry.location;
  for (const [index, entry] of map.lines.entries()) {
    if (entry.kind === 'code') {
      if (open && adjoins(entry) && open.bytes.length <= LONGEST_SPELLED_INSTRUCTION) runs.pop();
      open = undefined;
      // A program may be meant to run through padding that leads to more code, but not past its last instruction.
      const [end, next] = [entry.location + entry.length, map.lines.at(index + 1)];
      const leadsOn = next?.location === end || (next?.kind === 'code' && spaceOf(next.location) === spaceOf(end));
      if (!leadsOn && contains(machine.description, end))
        runs.push({ start: end, bytes: [machine.peek(end)], after: entry.location });
    } else if (spaces[spaceOf(entry.location)].codeLabel !== undefined) {
      if (!open || !adjoins(entry)) runs.push((open = { start: entry.location, bytes: [] }));
      for (let at = 0; at < entry.length; at++) open.bytes.push(machine.peek(entry.location + at));
    }
  }
  return runs;
}
