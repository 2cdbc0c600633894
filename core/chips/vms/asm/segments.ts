// Where Sega's linker puts each file's code and variables.
import type { Assembly } from '../../../asm/assembly';
import { fail } from '../../../asm/scanner';
import type { Extent } from '../../../asm/source';
import { hex, plural } from '../../../machine/format';
import { FLASH, RAM1 } from '../spaces';

/** Where a game's file header starts, after the vectors and the calls into the BIOS. */
export const HEADER = 0x200;
const PAGE = 0x1000;
const RAM_BANK = 0x100;

interface Segment {
  readonly start: number;
  size: number;
  /** An absolute `org` has fixed its place. */
  isPinned?: boolean;
}

export class Segments {
  /** The program space that `cseg` returns to. */
  private world: number;
  private segment: Segment = { start: 0, size: 0 };
  /** In flash. Only the first file may be below the header. */
  private lowest = 0;
  private bank = 0;
  private readonly bankEnds = new Map<number, number>();
  /** An `org` has gone beyond RAM on purpose, to name registers. */
  private isAboveRam = false;
  private flashBank: number | undefined;
  private readonly isLinked: boolean;

  constructor(private readonly assembly: Assembly) {
    this.world = assembly.section.kind.space;
    this.isLinked = assembly.job.sources.modulePaths.length > 1;
  }

  /** For each file after the first. What comes before its first `cseg` is code. */
  startModule(): void {
    this.selectBank(0);
    this.world = FLASH;
    this.lowest = HEADER;
    this.open(FLASH);
  }

  selectWorld(at: Extent, space: number, flashBank = 0): void {
    if (space === FLASH && (this.flashBank ??= flashBank) !== flashBank) {
      fail(at, "one output cannot fill both banks of flash; build the 'external_data' files by themselves");
    }
    this.world = space;
    this.open(space);
  }

  openData(): void {
    this.open(RAM1);
  }

  /** With `isInBlock`, one that would straddle a 4 KB page moves up to the next. */
  openCode(at: Extent, isInBlock: boolean): void {
    const { assembly } = this;
    this.open(this.world);
    if (!isInBlock) return;
    const { address } = assembly;
    const placeFor = (size: number): number =>
      size <= PAGE && (address % PAGE) + size > PAGE ? address - (address % PAGE) + PAGE : address;
    const expected: number = assembly.choices.take(at, 'place', () => {
      const size = segment.isPinned ? 0 : segment.size;
      return placeFor(size) === segment.start ? expected : size;
    });
    const segment: Segment = (this.segment = { start: placeFor(expected), size: 0 });
    assembly.section.address = segment.start;
  }

  /** Each bank of RAM is handed out from 0. */
  selectBank(bank: number): void {
    const { assembly, bankEnds } = this;
    this.close();
    assembly.select(RAM1);
    this.bank = bank;
    this.isAboveRam = false;
    assembly.section.address = bankEnds.get(bank) ?? 0;
    this.segment = { start: assembly.address, size: 0 };
  }

  /** An offset in the segment, or an address in a file that is built alone. */
  org(at: Extent, offset: number): void {
    const { assembly, segment } = this;
    this.close();
    segment.isPinned = !this.isLinked;
    assembly.org(at, this.isLinked ? segment.start + offset : offset);
    if (assembly.section.kind.variables) this.isAboveRam = assembly.address >= RAM_BANK;
  }

  /** What `org` would take to stay where it is. */
  get offset(): number {
    return this.assembly.address - (this.isLinked ? this.segment.start : 0);
  }

  reserve(at: Extent, size: number): void {
    const { assembly } = this;
    const wasInRam = assembly.section.kind.variables !== undefined && !this.isAboveRam && assembly.address <= RAM_BANK;
    assembly.reserve(at, size);
    const excess = assembly.address - RAM_BANK;
    if (wasInRam && excess > 0)
      fail(at, `RAM is full: this goes ${plural(excess, 'byte')} past a bank's last address, ${hex(RAM_BANK - 1)}h`);
  }

  /** Notes how far the segment has got. */
  close(): void {
    const { segment, bank, bankEnds } = this;
    const { address, kind } = this.assembly.section;
    segment.size = Math.max(segment.size, address - segment.start);
    if (kind.variables && !this.isAboveRam) bankEnds.set(bank, Math.max(bankEnds.get(bank) ?? 0, address));
  }

  private open(space: number): void {
    const { assembly } = this;
    this.close();
    assembly.select(space);
    const { section } = assembly;
    if (this.isLinked && !section.kind.variables)
      section.address = Math.max(section.end, space === FLASH ? this.lowest : 0);
    this.segment = { start: section.address, size: 0 };
  }
}
