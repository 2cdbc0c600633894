// Finds free RAM for `.var`.
import { hex, plural } from '../../machine/format';
import { cellName } from '../../machine/value-types';
import type { Assembly } from '../assembly';
import type { Claim, RamTraits } from '../ram';
import type { Token } from '../source';
import type { Definition } from '../symbols';

const MOST_HOLDERS_NAMED = 8;

/** The variables of one pass. Each takes the first place that is free, unless a live edit wants it to stay where it is. */
export class Allocator {
  readonly placed: (Claim & { readonly token: Token })[] = [];
  private readonly unplaced: { token: Token; length: number }[] = [];
  private readonly ram: RamTraits;
  private readonly isTaken: Uint8Array;
  /** The cells of the running build's variables. */
  private readonly isInUse: Uint8Array;

  constructor(private readonly assembly: Assembly) {
    this.ram = assembly.job.language.ram;
    this.isTaken = cellsOf(this.ram, [...this.ram.kept, ...(assembly.job.held ?? [])]);
    this.isInUse = cellsOf(this.ram, [...(assembly.job.places?.values() ?? [])]);
  }

  get isUsed(): boolean {
    return this.placed.length + this.unplaced.length > 0;
  }

  take({ name, token }: Definition, length: number): number {
    const { isTaken } = this;
    for (const { first, last } of this.assembly.library.claims) isTaken.fill(1, first, last + 1);
    const first = this.placeFor(name, token, length);
    if (first === undefined) {
      this.unplaced.push({ token, length });
      return 0;
    }
    isTaken.fill(1, first, first + length);
    this.placed.push({ token, first, last: first + length - 1, holder: `'${name}'` });
    return first;
  }

  /** The library takes RAM from the top down, where a program that numbers its own is least likely to have reached. */
  private placeFor(name: string, token: Token, length: number): number | undefined {
    const { ram, isTaken, isInUse } = this;
    const { library, job } = this.assembly;
    const isFree = (first: number): boolean =>
      first + length <= ram.size &&
      !isTaken[first] &&
      !isTaken.subarray(first, first + length).includes(1) &&
      !isInUse.subarray(first, first + length).includes(1) &&
      ram.suits?.(first, length) !== false;
    const own = job.places?.get(name);
    if (own) isInUse.fill(0, own.first, own.last + 1);
    if (own && isFree(own.first)) return own.first;
    const isFromTop = library.partOf(token) !== undefined;
    for (let tried = 0; tried + length <= ram.size; tried++) {
      const first = isFromTop ? ram.size - length - tried : tried;
      if (isFree(first)) return first;
    }
    return undefined;
  }

  /** The first variable that lies on any of the claims. */
  overlapping(claims: readonly Claim[]): Token | undefined {
    const isClaimed = cellsOf(this.ram, claims);
    return this.placed.find(({ first, last }) => isClaimed.subarray(first, last + 1).includes(1))?.token;
  }

  /** `claims` are the program's own. */
  reportFailures(claims: readonly Claim[]): void {
    const { report, library } = this.assembly;
    const unsettled = this.overlapping(claims);
    if (unsettled)
      report.add('error', unsettled, 'this variable never settles: an address that is set by hand depends on it');
    if (this.unplaced.length === 0) return;
    const unit = cellName(this.ram.cellBits);
    const holders = [...this.ram.kept, ...claims, ...this.placed];
    const runs = cellsOf(this.ram, holders)
      .join('')
      .split('1')
      .map((run) => run.length);
    const [free, longest] = [runs.reduce((sum, run) => sum + run), Math.max(...runs)];
    const left = `${free} ${free === 1 ? 'is' : 'are'} free${longest < free ? `, at most ${longest} of them together` : ''}`;
    const held = holdersText(this.ram, holders);
    for (const { token, length } of this.unplaced) {
      const where = length <= longest ? ', and not where the chip could step through it' : '';
      report.add(
        'error',
        library.caller(token),
        `RAM is full: '${token.text}' needs ${plural(length, unit)}, and ${left}${where}. ${held}`,
      );
    }
  }
}

/** A 1 for each cell that is claimed. */
function cellsOf({ size }: RamTraits, claims: readonly Claim[]): Uint8Array {
  const cells = new Uint8Array(size);
  for (const { first, last } of claims) if (last >= 0) cells.fill(1, Math.max(first, 0), last + 1);
  return cells;
}

/** The largest first, leaving out any that lies inside those. */
function holdersText(ram: RamTraits, claims: readonly Claim[]): string {
  const distinct: Claim[] = [];
  const isListed = new Uint8Array(ram.size);
  for (const claim of claims.toSorted((a, b) => b.last - b.first - (a.last - a.first))) {
    const cells = isListed.subarray(Math.max(claim.first, 0), Math.max(claim.last + 1, 0));
    if (cells.includes(0)) distinct.push(claim);
    cells.fill(1);
  }
  const named = distinct
    .slice(0, MOST_HOLDERS_NAMED)
    .map(({ first, last, holder }) => `${hex(first)}h${last > first ? `-${hex(last)}h` : ''} ${holder}`);
  const more = distinct.length - named.length;
  return `The rest is held by: ${named.join('; ')}${more > 0 ? `; and ${more} smaller` : ''}`;
}
