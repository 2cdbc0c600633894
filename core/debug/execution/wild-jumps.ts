import type { Build } from '../../asm/assemble';
import { WILD_JUMP } from '../../machine/cautions';
import { locationText } from '../../machine/description';
import type { Instruction } from '../../machine/instruction-set';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import type { ProgramMap } from '../symbols/program-map';
import { WILD, type Traps } from './traps';

/** What is needed of a unit. */
interface Debuggee {
  readonly machine: Machine;
  readonly map: ProgramMap;
  readonly traps: Traps;
  readonly build: Build | undefined;
  instructionAt(location: Location): Instruction;
}

interface Stretch {
  readonly start: Location;
  readonly length: number;
}

/** This many cells of 00h or FFh in a row are taken for blank memory. */
const BLANK_CELLS = 8;
/** Where a program has generated code, a block of this size around it runs without traps. */
const MADE_BLOCK = 0x100;
/** Each instruction outside the program costs a trap. After this many, the check is turned off. */
const MAX_STRAY_STEPS = 200_000;

/** Traps all code memory that no program fills, and raises a caution on the instruction that jumps there. */
export class WildJumps {
  private readonly gaps: readonly Stretch[];
  private straySteps = 0;

  constructor(private readonly debuggee: Debuggee) {
    const isWanted = debuggee.machine.description.cautions.some(({ rule }) => rule === WILD_JUMP.rule);
    this.gaps = isWanted ? gapsIn(debuggee) : [];
    for (const { start, length } of this.gaps) debuggee.traps.fill(start, WILD, length);
  }

  /** The CPU has arrived at `pc`, which is trapped for `WILD`. */
  check(pc: Location): void {
    const { machine, map, traps } = this.debuggee;
    const { probe, description } = machine;
    const from = probe.currentInstruction();
    const isBlank = this.isBlank(pc);
    if (!isBlank && description.spaces[spaceOf(pc)].takesNewCode) {
      return traps.set(pc - (offsetOf(pc) % MADE_BLOCK), WILD, false, MADE_BLOCK);
    }
    const source = traps.has(from, WILD) ? undefined : map.programAt(from);
    // The firmware may start a program that has come over the link.
    if (!source || (source.isFirmware && !isBlank) || this.resumes(pc)) {
      if (++this.straySteps < MAX_STRAY_STEPS) return;
      for (const { start, length } of this.gaps) traps.set(start, WILD, false, length);
      return;
    }
    const how = this.wayTo(pc, from);
    const message = `${how} ${locationText(description, pc)}, where there is no program.`;
    if (how) probe.caution(WILD_JUMP.rule, message, from);
  }

  /** Whether this is the return from an interrupt that came while the CPU was already outside the program. */
  private resumes(pc: Location): boolean {
    const { calls } = this.debuggee.machine;
    const ended = calls.at(calls.depth);
    return ended.cause >= 0 && ended.site === pc;
  }

  /** The start of the message. Undefined if the jump may be intended, or if another caution explains it better. */
  private wayTo(pc: Location, from: Location): string | undefined {
    const { debuggee } = this;
    const { calls, probe } = debuggee.machine;
    const isExplained = probe.events.some(
      (event) => event.kind === 'caution' && ['missing-handler', 'running-into-data'].includes(event.rule),
    );
    // Padding between a source's parts may be run through, or have a label.
    const isPadding = debuggee.map.programAt(pc) !== undefined;
    if (isExplained || (isPadding && (debuggee.map.labelAt(pc) ?? !this.isBlank(pc)))) return undefined;
    const call = calls.depth > 0 ? calls.at(calls.depth - 1) : undefined;
    if (call && call.cause >= 0 && call.entry === pc && call.site === from) {
      return isPadding ? undefined : 'An interrupt here goes to its vector at';
    }
    const { mnemonic, successors, target } = debuggee.instructionAt(from);
    if (target !== offsetOf(pc) && successors.includes(offsetOf(pc))) {
      return isPadding || debuggee.map.lineAt(from) ? undefined : 'The CPU runs on from here to';
    }
    return `This ${mnemonic.toUpperCase()} goes to`;
  }

  private isBlank(pc: Location): boolean {
    const { machine } = this.debuggee;
    const room = machine.description.spaces[spaceOf(pc)].size - offsetOf(pc);
    const first = machine.peek(pc);
    // Near the end of padding, only the cells before the next code are tested.
    for (let at = 1; at < Math.min(BLANK_CELLS, room) && this.debuggee.traps.has(pc + at, WILD); at++) {
      if (machine.peek(pc + at) !== first) return false;
    }
    return first === 0 || first === 0xff;
  }
}

/** With a source, the gaps between its statements count too. A binary's debug file may list only some of its lines. */
function gapsIn({ machine, map, build }: Debuggee): Stretch[] {
  const filled = map.programs
    .flatMap<Stretch>(({ isFirmware, lines, ranges }) =>
      build && !isFirmware ? lines.map(({ location, length }) => ({ start: location, length })) : ranges,
    )
    .sort((a, b) => a.start - b.start);
  return machine.description.spaces.flatMap(({ codeLabel, size }, space) => {
    if (codeLabel === undefined) return [];
    const gaps: Stretch[] = [];
    let end = locate(space, 0);
    for (const { start, length } of [
      ...filled.filter((each) => spaceOf(each.start) === space),
      { start: end + size, length: 0 },
    ]) {
      if (start > end) gaps.push({ start: end, length: start - end });
      end = Math.max(end, start + length);
    }
    return gaps;
  });
}
