// Follows a value back through plain copies, to the write that made it.
import { FIRST_READ, MEMORY, type Move } from '../../machine/data-flow';
import { allRegisters, locationText } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import { watchedRange } from '../breakpoints/watched-range';
import type { Debugger } from '../debugger';
import { compile } from '../expression/compile';
import { numberText } from '../expression/display';
import type { Operation } from '../stop';
import type { Debuggee } from '../target';
import { callerText } from '../views/stack';
import type { Access, Write } from './rewinder';

/** A picture that scrolls is copied again in every frame. */
const MAX_HOPS = 100;
/** Finding what set a register takes a step through every instruction, so it does not look further back. */
const REGISTER_REACH_CYCLES = 1_000_000;

/** One instruction on the value's way. */
interface Hop {
  readonly moment: number;
  readonly text: string;
  /** It wrote memory, other than by a push. The journey ends at the earliest of these. */
  readonly isStore: boolean;
}

/** The hops, newest first, and why there are no more if the last is not where the value was computed. */
interface Trail {
  readonly hops: readonly Hop[];
  readonly remark?: string;
}

/** Goes to where the value of a variable, a cell or a register was made. Throws at once if it is none of those. */
export function originOf(debug: Debugger, debuggee: Debuggee, code: Location, expression: string): Operation {
  const { machine } = debuggee;
  const search = new OriginSearch(debug, debuggee, undefined);
  const place = compile(expression, debuggee, code).place?.();
  if (place?.kind === 'register' && search.registers.includes(place.register.name)) {
    const { name } = place.register;
    return search.journey(name, search.fromRegister(name, machine.readRegister(name) & 0xff));
  }
  if (place?.kind === 'register' && place.register.location === undefined) {
    const known = allRegisters(machine.description).filter(({ name }) => search.registers.includes(name));
    throw new InputError(
      `${place.register.name} cannot be followed; name memory, or one of ${known.map(({ name }) => name).join(', ')}`,
    );
  }
  return search.journey(
    expression,
    search.fromRange(watchedRange(debuggee, code, expression), () => true, 'written'),
  );
}

/** The same for one dot, from the write that last changed its bit. */
export function originOfDot(debug: Debugger, debuggee: Debuggee, location: Location, bit: number): Operation {
  const search = new OriginSearch(debug, debuggee, bit);
  return search.journey(
    'that dot',
    search.fromRange({ location, length: 1 }, (write) => changes(write, bit), 'changed'),
  );
}

const changes = ({ before, value }: Write, bit: number): boolean => (((before ^ value) >> bit) & 1) === 1;

/** Each `from...` method starts where its cell holds the value, and leaves the machines anywhere in the past. */
class OriginSearch {
  private hopsLeft = MAX_HOPS;

  constructor(
    private readonly debug: Debugger,
    private readonly debuggee: Debuggee,
    /** Set if only one bit of the value is of interest. */
    private readonly bit: number | undefined,
  ) {}

  get registers(): readonly string[] {
    return this.debuggee.language.instructionSet.dataFlow.registers;
  }

  *journey(what: string, search: Operation<Trail>): Operation {
    const { rig, rewinder } = this.debug;
    const { index: unit } = this.debuggee;
    const start = rig.moment;
    const { hops, remark } = yield* search;
    const end = hops.findLast(({ isStore }) => isStore) ?? hops.at(-1);
    yield* rewinder.seek(end?.moment ?? start);
    if (!end) return { reason: 'pause', unit, text: remark, isFruitless: true, showsUserCode: true };
    const lines = hops.map((hop) => `${hop === end ? '>' : ' '}${hop.text}`);
    const text = [`The origin of ${what}, newest first:`, ...lines, ...(remark === undefined ? [] : [remark])].join(
      '\n',
    );
    return {
      reason: 'data breakpoint',
      unit,
      title: `Origin of ${what}`,
      text,
      isBeforeAccess: true,
      showsUserCode: true,
    };
  }

  *fromRange(
    range: { location: Location; length: number },
    accepts: (write: Write) => boolean,
    verb: string,
  ): Operation<Trail> {
    const { machine } = this.debuggee;
    const cells = Array.from({ length: range.length }, (_, at) => machine.peek(range.location + at));
    const write = yield* this.debug.rewinder.toLastWrite(this.debuggee, range, accepts);
    const name = this.bit === undefined ? this.nameOf(range.location) : 'that dot';
    if (!write) return { hops: [], remark: `No instruction has ${verb} ${name} since the history began.` };
    const difference = cells[write.location - range.location] ^ write.value;
    if ((this.bit === undefined ? difference : (difference >> this.bit) & 1) === 0) return yield* this.fromWrite(write);
    return {
      hops: [],
      remark: `The value of ${name} has come from an edit or from the hardware, and not from an instruction.`,
    };
  }

  *fromRegister(register: string, value: number): Operation<Trail> {
    const moveTo = (): Move | undefined => this.moves().find(({ to }) => to === register);
    const isFound = yield* this.debug.rewinder.toLastInstruction(
      this.debuggee,
      () => moveTo() !== undefined,
      REGISTER_REACH_CYCLES,
    );
    const move = isFound ? moveTo() : undefined;
    if (!move) return { hops: [], remark: `No recent instruction has set ${register}.` };
    const reads = this.accesses().filter(({ kind }) => kind === 'read');
    // Any pointer is read before the operand, so the operand's cells are the last.
    const loads = this.moves().filter(({ from }) => from === MEMORY);
    const operand = reads.slice(-loads.length).sort((a, b) => a.location - b.location);
    const read =
      move.from === FIRST_READ
        ? reads.at(0)
        : move.from === MEMORY
          ? operand.at(loads.findIndex(({ to }) => to === register))
          : undefined;
    return yield* this.hop(`${register} =`, value, move.from, read, false);
  }

  /** The machines stand before the instruction that makes the write. */
  private *fromWrite(write: Write): Operation<Trail> {
    const { location, value } = write;
    const accesses = this.accesses();
    const index = accesses.findLastIndex((each) => each.kind === 'write' && each.location === location);
    const stores = index < 0 ? [] : this.moves().filter(({ to }) => to === MEMORY);
    const lower = accesses.filter(
      (each) => each.kind === 'write' && each.location < location && each.location > location - stores.length,
    );
    const from = stores.at(lower.length)?.from;
    const reads = accesses.slice(0, index).filter(({ kind }) => kind === 'read');
    const copied = reads.filter((each) => each.value === value);
    const read =
      from === FIRST_READ ? reads.at(0) : (copied.findLast((each) => each.location !== location) ?? copied.at(-1));
    const isPush = /^push/i.test(this.debuggee.instructionAt(this.debuggee.machine.pc).mnemonic);
    return yield* this.hop(
      `${this.nameOf(location)}: ${numberText(write.before, this.debug.stopEvaluator.radix)} →`,
      value,
      from,
      read,
      !isPush,
    );
  }

  /** Notes the next instruction as a hop, and follows the value to its source. `target` is the text before the value. */
  private *hop(
    target: string,
    value: number,
    from: string | undefined,
    read: Access | undefined,
    isStore: boolean,
  ): Operation<Trail> {
    const { debug, debuggee } = this;
    const { moment, seconds } = debug.rig;
    const isRegister = from !== undefined && this.registers.includes(from);
    const cell = !isRegister && from !== undefined && read?.value === value ? read.location : undefined;
    const { mnemonic, operands } = debuggee.instructionAt(debuggee.machine.pc);
    const how = isRegister
      ? `from ${from}`
      : cell === undefined
        ? `by ${mnemonic} ${operands}`.trimEnd()
        : `from ${this.nameOf(cell)}`;
    const change = `${target} ${numberText(value, debug.stopEvaluator.radix)}`;
    const text = `${seconds.toFixed(6).padStart(11)} s  ${change.padEnd(26)} ${how.padEnd(20)} ${callerText(debuggee)}`;

    let earlier: Trail = { hops: [] };
    if (--this.hopsLeft <= 0)
      earlier = { hops: [], remark: `It was copied more than ${MAX_HOPS} times; ask again to go on.` };
    else if (isRegister) earlier = yield* this.fromRegister(from, value);
    else if (cell !== undefined) earlier = yield* this.fromCell(cell, value);
    return { hops: [{ moment, text, isStore }, ...earlier.hops], remark: earlier.remark };
  }

  private *fromCell(location: Location, value: number): Operation<Trail> {
    const { debuggee, bit } = this;
    const { rewinder, rig } = this.debug;
    const range = { location, length: 1 };
    const write = yield* rewinder.toLastWrite(debuggee, range, () => true);
    if (!write && debuggee.map.lineAt(location))
      return { hops: [], remark: `That is the data at ${debuggee.placeText(location)}.` };
    if (write?.value !== value)
      return { hops: [], remark: `No instruction in the history put that value in ${this.nameOf(location)}.` };
    const { moment } = rig;
    const trail = yield* this.fromWrite(write);
    const isComputed =
      trail.hops[0].isStore && !trail.hops.slice(1).some(({ isStore }) => isStore) && trail.remark === undefined;
    if (bit === undefined || changes(write, bit) || !isComputed) return trail;
    // That write drew another dot in the same cell, and left this one as it was.
    yield* rewinder.seek(moment);
    const change = yield* rewinder.toLastWrite(debuggee, range, (each) => changes(each, bit));
    return change ? yield* this.fromWrite(change) : trail;
  }

  private moves(): readonly Move[] {
    const { machine, language } = this.debuggee;
    return language.instructionSet.dataFlow.movesOf(this.debuggee.readerOf(spaceOf(machine.pc)), offsetOf(machine.pc));
  }

  /** Those of the next instruction, each cell under its own address only. */
  private accesses(): Access[] {
    const { machine } = this.debuggee;
    return this.debug.rewinder.accessesOfNext(this.debuggee).filter(({ location }) => !machine.isAlias?.(location));
  }

  private nameOf(location: Location): string {
    const { vocabulary, home, machine } = this.debuggee;
    return vocabulary.nameAt(location, home) ?? locationText(machine.description, location);
  }
}
