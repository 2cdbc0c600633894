// Writes a region of memory as source in which every address has a name.
import type { Region } from '../machine/flow';
import { hex } from '../machine/format';
import type { Instruction, InstructionSet, Names } from '../machine/instruction-set';
import { CodeFinder, type Known, type TableEntry } from './disassembly/code-finder';
import { dataBlocks, type DataBlock, type DataKnowledge } from './disassembly/data-blocks';
import type { Content, Idioms, Part, Pointer } from './disassembly/idioms';
import { Labels, type GivenNames, type LabelKind } from './disassembly/labels';
import { routineComments } from './disassembly/routines';
import type { Language } from './language';

const INDENT = ' '.repeat(8);
const COMMENT_COLUMN = 40;
const LOW_BYTE: Part = { shift: 0, bits: 8 };
const HIGH_BYTE: Part = { shift: 8, bits: 8 };
const LOW_WORD: Part = { shift: 0, bits: 16 };

export interface Annotations extends Known, GivenNames {
  /** A remark for the instruction at an offset. */
  readonly remark?: (offset: number) => string | undefined;
  readonly layout?: DataKnowledge['layout'];
  /** Offsets at which a line of data must start, other than in an entry of a table. */
  readonly boundaries?: ReadonlySet<number>;
  /** Whether a new label can be written at an offset. If not, the address stays a number. */
  readonly canLabel?: (offset: number) => boolean;
  /** It is in a space that no instruction addresses, so it gets no labels. */
  readonly isOnlyData?: boolean;
  /** It is only to be read, so it needs no `.anchor` lines, and RAM with no name is shown by its address. */
  readonly isListing?: boolean;
}

export interface SourceRow {
  readonly text: string;
  /** Where the bytes of this row start; undefined for a label, a comment or a blank line. */
  readonly offset?: number;
  readonly length?: number;
  readonly isCode?: boolean;
}

/** Source for a region: the names of its RAM, then its code and data. It builds back to the same bytes. */
export function unassemble(language: Language, region: Region, annotations: Annotations = {}): SourceRow[] {
  const disassembly = new Disassembly(language, region, annotations);
  const rows = disassembly.rows(region.start, region.end);
  const definitions = disassembly.definitions().map((text) => ({ text }));
  return [...(definitions.length > 0 ? [{ text: '' }, ...definitions] : []), ...rows];
}

export class Disassembly {
  readonly code: CodeFinder;
  readonly labels: Labels;
  private readonly set: InstructionSet;
  private readonly idioms: Idioms;
  private readonly blocks = new Map<number, DataBlock>();
  /** By instruction: the address that its constant is a part of. */
  private readonly constants = new Map<number, { pointer: Pointer; part: Part }>();
  /** The offsets that something in the source refers to by name. */
  private readonly referenced = new Set<number>();
  private readonly comments: ReadonlyMap<number, readonly string[]>;
  private readonly anchors: ReadonlySet<number>;

  constructor(
    { instructionSet, idioms }: Language,
    private readonly region: Region,
    private readonly annotations: Annotations,
  ) {
    this.set = instructionSet;
    this.idioms = idioms;
    const code = (this.code = new CodeFinder(instructionSet, idioms, region, annotations));
    const given = [...(annotations.labels ?? [])].filter(
      ([offset]) => annotations.settled ?? code.instructions.has(offset),
    );
    this.labels = new Labels({ ...annotations, labels: new Map(given) });
    const calls = this.labelCode();
    this.labelData();
    const routines = [...code.instructions.keys()].filter(
      (offset) =>
        this.labels.kinds.get(offset) === 'sub' || annotations.labels?.get(offset)?.startsWith('loc_') === false,
    );
    this.comments = routineComments(routines, calls, code, (offset) => this.labels.at(offset));
    this.anchors = new Set(annotations.isListing ? [] : this.findAnchors(routines));
  }

  /** The lines that define the names of RAM which the rows so far have made up. */
  definitions(): string[] {
    const sorted = [...this.labels.variables].sort(([a], [b]) => a - b);
    return sorted.map(([address, name]) => this.idioms.define(name, this.set.hex(address, 2)));
  }

  /** The lines that start in a range. */
  rows(from: number, to: number): SourceRow[] {
    const rows: SourceRow[] = [];
    for (let offset = from; offset < to;) {
      const instruction = this.code.instructions.get(offset);
      const block = this.blocks.get(offset);
      const length = instruction?.length ?? block?.length ?? 1;
      if (instruction ?? block) for (const text of this.heading(offset)) rows.push({ text });
      if (instruction) rows.push({ text: this.instructionText(offset, instruction), offset, length, isCode: true });
      else if (block) for (const text of this.dataLines(block)) rows.push({ text, offset, length });
      offset += length;
    }
    return rows;
  }

  /** What stands above the line at an offset: its label, with any comment and anchor, unless a source has that already. */
  heading(offset: number): string[] {
    const label = this.labels.at(offset);
    if (label === undefined || (this.annotations.settled && !this.labels.kinds.has(offset))) return [];
    const anchor = this.anchors.has(offset) ? [`${INDENT}.anchor ${this.set.hex(offset, 4)}`] : [];
    return ['', ...(this.comments.get(offset) ?? []), `${label}:`, ...anchor];
  }

  /** Returns each call with its target. */
  private labelCode(): [at: number, target: number][] {
    const { code, region, annotations } = this;
    const calls: [number, number][] = [];
    const jumps: number[] = [];
    for (const [offset, { mnemonic, target }] of code.instructions) {
      if (target === undefined || annotations.settled?.has(offset)) continue;
      if (this.set.calls.test(mnemonic)) calls.push([offset, target]);
      else jumps.push(target);
    }
    for (const [target, content] of code.contents) if (content === 'jumps') this.refer(target, 'table');
    for (const [, target] of calls) this.refer(target, 'sub');
    for (const entry of region.entries)
      if (code.instructions.has(entry) && !this.isRunInto(entry)) this.refer(entry, 'sub');
    for (const entry of region.entries) {
      const handler = code.instructions.get(entry)?.target;
      if (handler !== undefined) this.refer(handler, 'sub');
    }
    for (const [target, content] of code.contents) this.refer(target, kindOf(content));
    for (const target of jumps) this.refer(target, 'loc');
    for (const offset of code.unexplained) {
      if (this.referenced.has(offset) || !code.instructions.has(offset)) code.unexplained.delete(offset);
      else this.labels.add(offset, 'sub');
    }
    for (const pointer of code.pointers) {
      for (const part of pointer.parts)
        if (!this.constants.has(part.at)) this.constants.set(part.at, { pointer, part });
    }
    return calls;
  }

  /** Whether an instruction ends just there, as the one before the BIOS's way back into a stub does. */
  private isRunInto(offset: number): boolean {
    return this.code.ownerOf(offset - 1) !== undefined;
  }

  /** An address inside an instruction is written from that instruction's label. */
  private refer(target: number, kind: LabelKind): void {
    if (!this.code.contains(target)) return;
    const owner = this.code.ownerOf(target);
    if (this.annotations.canLabel?.(owner ?? target) === false) return;
    const isCode = kind === 'sub' || kind === 'loc';
    this.labels.add(
      owner ?? target,
      owner === undefined ? (isCode ? 'data' : kind) : owner === target && kind !== 'data' ? kind : 'loc',
    );
    this.referenced.add(owner ?? target);
  }

  private labelData(): void {
    const { code, labels, region, annotations } = this;
    const { layout, log, boundaries } = annotations;
    const known = {
      read: region.read,
      quote: this.idioms.quote,
      tableEntries: code.tableEntries,
      drawn: log?.drawn,
      layout,
    };
    const isBoundary = (offset: number): boolean => boundaries?.has(offset) === true && !code.isInEntry(offset);
    let previous: DataBlock['kind'] | undefined;
    for (let from = region.start, to = from + 1; from < region.end; from = to++) {
      if (code.ownerOf(from) !== undefined) {
        previous = undefined;
        continue;
      }
      while (to < region.end && code.ownerOf(to) === undefined && !labels.has(to) && !isBoundary(to)) to++;
      for (const block of dataBlocks(known, from, to)) {
        const { offset, kind } = block;
        this.blocks.set(offset, block);
        if (kind === 'layout' || annotations.isOnlyData) continue;
        if (labels.kinds.get(offset) === 'data') labels.kinds.set(offset, kind);
        else if (kind !== previous && !annotations.settled) labels.add(offset, kind);
        previous = kind;
      }
    }
  }

  /**
   * The labels that a bare number may point at: those that nothing names, and each routine whose address can be read in
   * plain data, which may be code or a table that has not been found.
   */
  private findAnchors(routines: readonly number[]): number[] {
    const { read } = this.region;
    const words = new Uint8Array(0x10000);
    for (const { kind, offset, length } of this.blocks.values()) {
      for (let at = offset; kind === 'data' && at < offset + length; at++)
        words[(read(at) << 8) | read(at + 1)] = words[(read(at + 1) << 8) | read(at)] = 1;
    }
    const unnamed = [...this.labels.kinds.keys()].filter((offset) => !this.referenced.has(offset));
    const mentioned = routines.filter((offset) => words[offset & 0xffff] && !this.region.entries.includes(offset));
    return [...unnamed, ...mentioned];
  }

  private addressText(target: number): string | undefined {
    const owner = this.code.ownerOf(target) ?? target;
    const label = this.labels.at(owner);
    return label === undefined || owner === target ? label : `${label}+${target - owner}`;
  }

  private partText(address: string, part: Part): string {
    return part.bits === Infinity ? address : this.idioms.part(address.includes('+') ? `(${address})` : address, part);
  }

  private variableName(address: number): string | undefined {
    return this.annotations.isListing ? this.annotations.variables?.get(address) : this.labels.variable(address);
  }

  private readonly names: Names = {
    code: (offset) => this.addressText(offset),
    data: (address) => this.variableName(address),
    constant: (offset) => {
      const { pointer, part } = this.constants.get(offset) ?? {};
      if (!pointer || !part) return undefined;
      const address = pointer.content === 'ram' ? this.variableName(pointer.target) : this.addressText(pointer.target);
      return address === undefined ? undefined : this.partText(address, part);
    },
  };

  private instructionText(offset: number, { target }: Instruction): string {
    const { mnemonic, operands } = this.set.disassemble(this.region.read, offset, this.names);
    const owner = target === undefined ? undefined : this.code.ownerOf(target);
    const remark = owner !== undefined && owner !== target ? 'goes into the middle of an instruction' : undefined;
    return statement(mnemonic, operands, offset, remark ?? this.annotations.remark?.(offset));
  }

  private dataLines(block: DataBlock): readonly string[] {
    const { set, idioms } = this;
    const { offset, length } = block;
    if (block.kind === 'layout') return block.lines;
    if (block.kind === 'table') return [this.entryText(offset, block.entry)];
    const bytes = Array.from({ length }, (_, index) => this.region.read(offset + index));
    const text = block.kind === 'text' ? String.fromCharCode(...bytes.filter((byte) => byte !== 0)) : '';
    const numbers = bytes
      .slice(text.length)
      .map((byte) => (block.kind === 'picture' ? idioms.binary(byte.toString(2).padStart(8, '0')) : set.hex(byte, 2)));
    const items = text ? [idioms.quote + text + idioms.quote, ...numbers] : numbers;
    return [statement(set.byteDirective, items.join(','), offset)];
  }

  private entryText(offset: number, { table, target }: TableEntry): string {
    const address = this.addressText(target) ?? this.set.hex(target, 4);
    const directive = table.isBigEndian ? undefined : this.idioms.addressDirectives?.[table.size];
    if (directive)
      return statement(
        directive,
        table.size === 2 && target > 0xffff ? this.partText(address, LOW_WORD) : address,
        offset,
      );
    const parts = table.isBigEndian ? [HIGH_BYTE, LOW_BYTE] : [LOW_BYTE, HIGH_BYTE];
    return statement(this.set.byteDirective, parts.map((part) => this.partText(address, part)).join(','), offset);
  }
}

/** Data is told apart later, by what its first line is. */
function kindOf(content: Content): LabelKind {
  return content === 'routine' ? 'sub' : content === 'return' ? 'loc' : 'data';
}

function statement(mnemonic: string, operands: string, offset: number, remark = ''): string {
  return `${`${INDENT}${mnemonic.padEnd(7)} ${operands}`.padEnd(COMMENT_COLUMN - 1)} ; ${hex(offset, 4)} ${remark}`.trimEnd();
}
