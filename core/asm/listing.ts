// A build as text: each source line beside its address, bytes and cycles.
import type { LineEntry, ProgramSymbol } from '../machine/debug-info';
import { hex } from '../machine/format';
import { NO_NAMES } from '../machine/instruction-set';
import { offsetOf, spaceOf } from '../machine/location';
import type { Build } from './assemble';
import type { SourceFile, SourceLine } from './source';

const BYTES_PER_ROW = 6;

/** The lines are in the order read, with each expansion after its call, marked `+`. The symbols follow. */
export function listingOf(build: Build): string {
  const listing = new Listing(build);
  for (const [index, entry] of build.lines.entries()) listing.statement(build.statements[index], entry);
  return listing.finish();
}

/** One reading of a file, and how many of its lines have been listed. */
interface OpenFile {
  readonly file: SourceFile;
  readonly origin: SourceLine['origin'];
  listed: number;
}

class Listing {
  private readonly rows: string[] = [];
  private readonly open: OpenFile[] = [];
  private readonly unopened: SourceFile[];
  private readonly listedCalls = new Set<SourceLine>();
  private readonly digits: number;
  private headed: SourceFile | undefined;

  constructor(private readonly build: Build) {
    const largest = Math.max(...build.language.sections.map(({ size }) => size));
    this.digits = Math.max(hex(largest - 1).length, 4);
    this.unopened = build.sources.modules;
    this.row('Addr', 'Bytes', 'Cyc', 'Line ', 'Source');
  }

  statement(line: SourceLine, { location, length, kind }: LineEntry): void {
    const { bytes = [] } = this.build.images.find(({ space }) => space === spaceOf(location)) ?? {};
    const read = (offset: number): number => bytes[offset] ?? 0;
    const start = offsetOf(location);
    let cycles = 0;
    for (let at = start; kind === 'code' && at < start + length;) {
      const instruction = this.build.language.instructionSet.disassemble(read, at, NO_NAMES);
      cycles += instruction.cycles;
      at += instruction.length;
    }
    this.reach(line);
    for (let at = start; at < start + length; at += BYTES_PER_ROW) {
      const row = Array.from(bytes.slice(at, Math.min(at + BYTES_PER_ROW, start + length)), (byte) => hex(byte));
      if (at > start) this.row(hex(at, this.digits), row.join(' '));
      else this.source(line, hex(at, this.digits), row.join(' '), kind === 'code' ? String(cycles) : '');
    }
  }

  finish(): string {
    this.openModule(undefined);
    this.closeDownTo(0);
    const symbols = this.build.symbols.toSorted((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1));
    if (symbols.length > 0) this.rows.push('', 'Symbols');
    for (const symbol of symbols) this.rows.push(this.symbolRow(symbol));
    return `${this.rows.join('\n')}\n`;
  }

  /** Lists all that comes before `line` and put nothing in memory: comments, labels, the includes and calls. */
  private reach(line: SourceLine): void {
    const { origin } = line;
    if (!origin && this.unopened.includes(line.file)) this.openModule(line.file);
    let depth = this.open.findIndex((open) => open.origin === origin);
    if (origin && depth < 0 && !this.listedCalls.has(origin.call.line)) {
      this.listedCalls.add(origin.call.line);
      this.reach(origin.call.line);
      this.source(origin.call.line);
      if (origin.kind === 'include') depth = this.open.push({ file: line.file, origin, listed: 0 }) - 1;
    }
    if (depth < 0) return;
    this.closeDownTo(depth + 1);
    const open = this.open[depth];
    this.listUpTo(open, line.number - 1);
    // A supplied header, or the filling of a gap, comes last and belongs to an earlier line.
    open.listed = Math.max(open.listed, line.number);
  }

  /** Lists the modules before it, or all that are left. */
  private openModule(wanted: SourceFile | undefined): void {
    for (const file of this.unopened.splice(0, wanted ? this.unopened.indexOf(wanted) + 1 : Infinity)) {
      this.closeDownTo(0);
      this.open.push({ file, origin: undefined, listed: 0 });
    }
  }

  private closeDownTo(depth: number): void {
    for (const open of this.open.splice(depth).reverse()) {
      const { lines } = open.file;
      this.listUpTo(open, lines.at(-1) === '' ? lines.length - 1 : lines.length);
    }
  }

  private listUpTo({ file, origin, listed }: OpenFile, last: number): void {
    for (let number = listed + 1; number <= last; number++) {
      this.source({ text: file.lines[number - 1], file, number, origin });
    }
  }

  private source({ text, file, number, origin }: SourceLine, address = '', bytes = '', cycles = ''): void {
    const isExpanded = origin !== undefined && origin.kind !== 'include';
    if (!isExpanded && file !== this.headed) {
      this.headed = file;
      this.rows.push('', `${this.build.sources.host.nameOf(file.path)}:`);
    }
    this.row(address, bytes, cycles, `${number}${isExpanded ? '+' : ' '}`, text);
  }

  private row(address: string, bytes: string, cycles = '', number = '', text = ''): void {
    const columns = [address.padEnd(this.digits), bytes.padEnd(BYTES_PER_ROW * 3 - 1), cycles.padStart(3)];
    this.rows.push([...columns, number.padStart(6), text].join('  ').trimEnd());
  }

  private symbolRow({ name, kind, value }: ProgramSymbol): string {
    const digits = `${value < 0 ? '-' : ''}${hex(Math.abs(value), this.digits)}`;
    return `${digits}  ${kind.padEnd(8)}  ${name}`;
  }
}
