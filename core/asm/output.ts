import type { LineEntry } from '../machine/debug-info';
import { locate, type Location } from '../machine/location';
import type { Extent, SourceLine } from './source';

/** A memory that source can fill, or name places in. */
export interface SectionKind {
  /** An index into the machine description's `spaces`. */
  readonly space: number;
  /** For messages, such as `ROM`. */
  readonly title: string;
  readonly size: number;
  /** Labels in it are variables, and it takes no bytes. With `floating`, the machine decides their space. */
  readonly variables?: 'fixed' | 'floating';
}

/** What a build put in one space. Gaps are 0. */
export interface Image {
  readonly space: number;
  /** From offset 0 to the highest address reached. */
  readonly bytes: Uint8Array;
  /** The lowest offset written. */
  readonly start: number;
}

export interface Emission {
  readonly at: Extent;
  readonly kind: LineEntry['kind'];
  readonly section: Section;
  readonly address: number;
  readonly length: number;
  /** Runs once all symbols are known. Each number is cut to its low 8 bits. */
  readonly encode: () => ArrayLike<number>;
}

export class Section {
  address = 0;
  /** The lowest address written, and the highest reached. */
  start = Infinity;
  end = 0;
  /** The first statement that did not fit. */
  overflow: Extent | undefined = undefined;

  constructor(readonly kind: SectionKind) {}

  /** Moves on without writing. The image grows to include the gap. */
  advance(at: Extent, length: number): void {
    if (this.address + length > this.kind.size) this.overflow ??= at;
    this.address += length;
    this.end = Math.max(this.end, this.address);
  }
}

/** Collects what statements emit, and turns it into images and a line table. */
export class Output {
  readonly emissions: Emission[] = [];
  readonly sections: readonly Section[];
  private kinds: Map<Location, Emission['kind']> | undefined;
  /** For each section where statements overlap, the index of the emission that each cell has its byte from. */
  private readonly owners = new Map<Section, Int32Array>();

  constructor(kinds: readonly SectionKind[]) {
    this.sections = kinds.map((kind) => new Section(kind));
  }

  add(section: Section, at: Extent, kind: Emission['kind'], length: number, encode: Emission['encode']): void {
    const { address } = section;
    section.advance(at, length);
    if (length === 0 || section.overflow) return;
    section.start = Math.min(section.start, address);
    this.emissions.push({ at, kind, section, address, length, encode });
  }

  /** What starts there, if anything. Only once every line has been read. */
  starts(space = 0, address = 0): Emission['kind'] | undefined {
    this.kinds ??= new Map(this.emissions.map((each) => [locate(each.section.kind.space, each.address), each.kind]));
    return this.kinds.get(locate(space, address));
  }

  /** `overlapped` hears of the first statement in each run of them that overwrites earlier output. */
  images(
    encode: (emission: Emission) => ArrayLike<number>,
    overlapped: (later: Emission, earlier: Emission) => void,
  ): Image[] {
    const filled = this.sections.filter(({ kind, end }) => !kind.variables && end > 0);
    return filled.map((section) => {
      const bytes = new Uint8Array(section.end);
      const owners = new Int32Array(section.end).fill(-1);
      let wasOverlapping = false;
      this.emissions.forEach((emission, index) => {
        if (emission.section !== section) return;
        const { address, length } = emission;
        let earlier = -1;
        for (let at = address; at < address + length; at++) {
          earlier = Math.max(earlier, owners[at]);
          owners[at] = index;
        }
        if (earlier >= 0 && !wasOverlapping) overlapped(emission, this.emissions[earlier]);
        wasOverlapping = earlier >= 0;
        if (wasOverlapping) this.owners.set(section, owners);
        const encoded = encode(emission);
        for (let at = 0; at < encoded.length; at++) bytes[address + at] = encoded[at];
      });
      return { space: section.kind.space, bytes, start: Math.min(section.start, section.end) };
    });
  }

  /** One entry for each statement, however many pieces it emitted, and the line that each came from. */
  lineTable(): { lines: LineEntry[]; statements: SourceLine[] } {
    const entries: (LineEntry & { length: number })[] = [];
    const statements: SourceLine[] = [];
    for (const { at, kind, section, address, length } of this.surviving()) {
      const { file, number, origin } = at.line;
      const location = locate(section.kind.space, address);
      const last = at.line === statements.at(-1) ? entries.at(-1) : undefined;
      if (last && last.location + last.length === location) {
        last.length += length;
      } else {
        entries.push({ file: file.path, line: number, location, length, kind, expansion: origin?.expansion });
        statements.push(at.line);
      }
    }
    return { lines: entries, statements };
  }

  /** What no later statement has overwritten. An instruction that has lost its first byte is gone. */
  private surviving(): readonly Emission[] {
    if (this.owners.size === 0) return this.emissions;
    return this.emissions.flatMap((emission, index) => {
      const owners = this.owners.get(emission.section);
      if (!owners) return [emission];
      const pieces: (Emission & { length: number })[] = [];
      for (let address = emission.address; address < emission.address + emission.length; address++) {
        if (owners[address] !== index) {
          if (emission.kind === 'code') break;
        } else if (owners[address - 1] === index) pieces[pieces.length - 1].length++;
        else pieces.push({ ...emission, address, length: 1 });
      }
      return pieces;
    });
  }
}
