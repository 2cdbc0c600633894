// Tells code from data: by what a run has shown, by following jumps and calls, and by following the addresses that code builds.
import type { Region } from '../../machine/flow';
import { NO_NAMES, type Instruction, type InstructionSet } from '../../machine/instruction-set';
import type { AddressTable, Content, Findings, Idioms, Pointer, Tracker } from './idioms';

/** What a run has shown of a program, by offset. */
export interface CodeDataLog {
  readonly executed: ReadonlySet<number>;
  readonly read?: ReadonlySet<number>;
  /** The bytes that were copied to the LCD. Two that lay side by side there have values that differ by 8. */
  readonly drawn?: ReadonlyMap<number, number>;
}

export interface Known {
  readonly log?: CodeDataLog;
  /** An instruction that wins over any that overlaps it. */
  readonly first?: number;
  /** Whether a cell must stay data, even if it has run. */
  readonly isFixed?: (offset: number) => boolean;
  /** The lengths of the instructions that a source has already. They stay as they are, and are not followed. */
  readonly settled?: ReadonlyMap<number, number>;
}

export interface TableEntry {
  readonly table: AddressTable;
  readonly target: number;
}

/** An index is one byte. */
const MAX_TABLE_ENTRIES = 256;
/** How many instructions are examined before a guess is believed. */
const PLAUSIBLE_REACH = 60;
/** So many equal bytes of 00h or FFh are padding. */
const PADDING = 4;

export class CodeFinder {
  /** By offset. No two overlap. */
  readonly instructions = new Map<number, Instruction>();
  readonly findings: Findings = { pointers: [], accesses: [], devices: [] };
  /** Those of the pointers found that proved to be believable. */
  readonly pointers: Pointer[] = [];
  /** The entries of the tables of addresses, by offset. */
  readonly tableEntries = new Map<number, TableEntry>();
  /** What each address that a pointer or a table gives is taken to hold. */
  readonly contents = new Map<number, Content>();
  /** Code that ran, although nothing that was found leads to it. */
  readonly unexplained = new Set<number>();
  /** For each cell, the offset of the instruction that covers it, or -1. */
  private readonly owners: Int32Array;
  private readonly visited = new Set<number>();
  private readonly data: Set<number>;
  private readonly tracker: Tracker;
  private readonly dataTables: [number, AddressTable][] = [];
  private pointersSeen = 0;

  constructor(
    private readonly set: InstructionSet,
    private readonly idioms: Idioms,
    private readonly region: Region,
    private readonly known: Known = {},
  ) {
    this.owners = new Int32Array(region.end - region.start).fill(-1);
    this.data = new Set(known.log?.read);
    this.tracker = idioms.track(region.read, this.findings);
    const executed = [...(known.log?.executed ?? [])].filter((offset) => this.contains(offset)).sort((a, b) => a - b);
    this.trackSettled();
    for (const offset of known.first === undefined ? executed : [known.first, ...executed])
      this.claim(offset, this.decode(offset));
    for (const entry of region.entries) this.trace(entry);
    this.followPointers();
    for (const offset of executed) {
      if (this.visited.has(offset)) continue;
      this.unexplained.add(offset);
      this.trace(offset);
      this.followPointers();
    }
    // Nothing in a table of data shows where it ends, so these wait until all else is known.
    for (const [start, table] of this.dataTables) this.readTable(start, table);
  }

  contains(offset: number): boolean {
    return offset >= this.region.start && offset < this.region.end;
  }

  /** The instruction that covers a cell. */
  ownerOf(offset: number): number | undefined {
    const owner = this.contains(offset) ? this.owners[offset - this.region.start] : -1;
    return owner < 0 ? undefined : owner;
  }

  private decode(offset: number): Instruction {
    return this.instructions.get(offset) ?? this.set.disassemble(this.region.read, offset, NO_NAMES);
  }

  private trackSettled(): void {
    let expected: number | undefined;
    for (const [offset, length] of this.known.settled ?? []) {
      if (offset !== expected) this.tracker.end();
      const instruction = { ...this.decode(offset), length };
      this.claim(offset, instruction);
      this.visited.add(offset);
      this.tracker.step(offset);
      expected = instruction.successors.at(0);
    }
    this.tracker.end();
  }

  /** Where two readings overlap, the one that starts first wins, unless only the other is sure. */
  private claim(offset: number, instruction: Instruction): boolean {
    const { start, end } = this.region;
    const { settled, log, first, isFixed } = this.known;
    const last = offset + instruction.length;
    if (this.ownerOf(offset) !== undefined) return true;
    if (last > end) return false;
    const hasRun = log?.executed.has(offset) === true || settled?.has(offset) === true;
    for (let at = offset; at < last; at++) {
      if (isFixed?.(at) && !settled?.has(offset)) return false;
      if (at > offset && (at === first || settled?.has(at))) return false;
      if (!hasRun && (this.data.has(at) || (log?.executed.has(at) && this.instructions.has(at)))) return false;
    }
    for (let at = offset + 1; at < last; at++) {
      const overlapped = this.instructions.get(at);
      if (overlapped) this.owners.fill(-1, at - start, at - start + overlapped.length);
      this.instructions.delete(at);
    }
    this.owners.fill(offset, offset - start, last - start);
    this.instructions.set(offset, instruction);
    return true;
  }

  private trace(entry: number): void {
    const pending = [entry];
    for (let first = pending.pop(); first !== undefined; first = pending.pop()) {
      let offset: number | undefined = first;
      while (offset !== undefined && this.contains(offset) && !this.visited.has(offset)) {
        const instruction = this.decode(offset);
        if (!this.claim(offset, instruction)) break;
        this.visited.add(offset);
        const { target, successors } = instruction;
        if (target !== undefined) pending.push(target);
        pending.push(...successors.slice(1));
        offset = this.tracker.step(offset) ? successors.at(0) : undefined;
      }
      this.tracker.end(offset !== undefined && this.visited.has(offset) ? offset : undefined);
    }
  }

  private followPointers(): void {
    const { pointers } = this.findings;
    const { settled } = this.known;
    for (this.tracker.combine?.(); this.pointersSeen < pointers.length; this.tracker.combine?.()) {
      while (this.pointersSeen < pointers.length) {
        const pointer = pointers[this.pointersSeen++];
        if (settled && pointer.parts.every(({ at }) => settled.has(at))) continue;
        if (pointer.content === 'ram' || this.follow(pointer.target, pointer.content)) this.pointers.push(pointer);
      }
    }
  }

  /** Returns whether the address can be believed to hold that. */
  private follow(target: number, content: Content): boolean {
    const isCode = content === 'routine' || content === 'return' || content === 'jumps';
    if (!this.contains(target) || (isCode && !this.isPlausible(target))) return false;
    if (!isCode && target < (this.idioms.lowestData ?? 0)) return false;
    const earlier = this.contents.get(target);
    if (earlier !== undefined && (earlier !== 'data' || content === 'data')) return true;
    this.contents.set(target, content);
    if (isCode) this.trace(target);
    if (content === 'jumps') this.readJumps(target);
    if (typeof content === 'object' && leadsToCode(content)) this.readTable(target, content);
    else if (typeof content === 'object') this.dataTables.push([target, content]);
    return true;
  }

  /** A table of jumps goes on while they are of one length. A return may stand in for one, with padding after it. */
  private readJumps(start: number): void {
    const { length: step, successors } = this.decode(start);
    if (successors.length > 0) return;
    for (let at = start; at < start + MAX_TABLE_ENTRIES * step && this.contains(at); at += step) {
      const { length, successors, target } = this.decode(at);
      if (successors.length > 0 || (target !== undefined && length !== step)) return;
      if (at > start && (this.visited.has(at) || !this.isPlausible(at))) return;
      this.trace(at);
      if (target !== undefined && !this.contents.has(target)) this.contents.set(target, 'routine');
    }
  }

  /** A table of addresses ends at the first entry that something else explains, or that leads nowhere. */
  private readTable(start: number, table: AddressTable): void {
    const { size, isBigEndian, of } = table;
    for (let at = start; at < start + MAX_TABLE_ENTRIES * size; at += size) {
      const cells = Array.from({ length: size }, (_, index) => at + index);
      const isTaken = (cell: number): boolean =>
        !this.contains(cell) ||
        this.ownerOf(cell) !== undefined ||
        this.known.isFixed?.(cell) === true ||
        (cell > start && this.contents.has(cell));
      if (cells.some(isTaken) || cells.some((cell) => this.tableEntries.has(cell) || this.isInEntry(cell))) return;
      const value = (isBigEndian ? cells : cells.toReversed()).reduce(
        (sum, cell) => sum * 256 + this.region.read(cell),
        0,
      );
      const target = size === 2 ? (start & ~0xffff) + value : value;
      if (value === 0 || (target >= start && target < at + size)) return;
      if (!leadsToCode(table) && this.ownerOf(target) !== undefined) return;
      const added = cells.filter((cell) => !this.data.has(cell));
      for (const cell of added) this.data.add(cell);
      if (!this.follow(target, of)) return added.forEach((cell) => this.data.delete(cell));
      this.tableEntries.set(at, { table, target });
    }
  }

  /** Whether a cell is in an entry of a table, and is not its first. */
  isInEntry(cell: number): boolean {
    return [1, 2].some((back) => (this.tableEntries.get(cell - back)?.table.size ?? 0) > back);
  }

  /** Whether the code that would follow from a guess keeps clear of data, padding, and the middle of other instructions. */
  private isPlausible(entry: number): boolean {
    const { read } = this.region;
    const ahead = new Set([entry]);
    for (const offset of ahead) {
      if (this.instructions.has(offset)) continue;
      if (!this.contains(offset) || this.ownerOf(offset) !== undefined || this.data.has(offset)) return false;
      const { length, mnemonic, successors, target } = this.decode(offset);
      for (let at = offset + 1; at < offset + length; at++) if (this.instructions.has(at)) return false;
      let same = 1;
      while (same < PADDING && read(offset + same) === read(offset)) same++;
      if (same === PADDING && read(offset) % 0xff === 0) return false;
      if (mnemonic === this.set.byteDirective || this.idioms.isUnlikely?.(read, offset)) return false;
      if (ahead.size > PLAUSIBLE_REACH) continue;
      const isCall = this.set.calls.test(mnemonic);
      // Firmware lies outside the region, and a call may be followed by its arguments.
      if (target !== undefined && (!isCall || this.contains(target))) ahead.add(target);
      if (!isCall) for (const next of successors) ahead.add(next);
    }
    return true;
  }
}

function leadsToCode({ of }: AddressTable): boolean {
  return typeof of === 'object' ? leadsToCode(of) : of !== 'data';
}
