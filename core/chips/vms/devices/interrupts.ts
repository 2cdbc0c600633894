// The interrupt controller (manual 5.1): ten sources, numbered in the order of their vectors, on three levels.
// A request is the live AND of a flag and its enable bit. Accepting one clears nothing.
import { BTCR, I01CR, I23CR, IE, IP, MPLESTA, MPLESW, P3INT, SCON0, SCON1, T0CNT, T1CNT } from '../sfr';

export const NONE = -1;
export const BASE_TIMER_SOURCE = 3;
export const MASTER_ENABLE = 0x80;

const LOW = 1;
const HIGH = 2;
const HIGHEST = 4;

/** One of the events that share a source's vector. */
export interface Cause {
  readonly name: string;
  readonly source: number;
  readonly flagAt: number;
  readonly flag: number;
  readonly enableAt: number;
  readonly enable: number;
}

/** Nearly every enable bit lies just below its flag. */
function cause(source: number, name: string, register: number, flagBit: number): Cause {
  return { name, source, flagAt: register, flag: 1 << flagBit, enableAt: register, enable: 1 << (flagBit - 1) };
}

export const CAUSES: readonly Cause[] = [
  cause(0, 'I01CR bit 1', I01CR, 1),
  cause(1, 'I01CR bit 5', I01CR, 5),
  cause(2, 'I23CR bit 1', I23CR, 1),
  cause(2, 'T0CNT bit 1', T0CNT, 1),
  cause(3, 'I23CR bit 5', I23CR, 5),
  cause(3, 'BTCR bit 1', BTCR, 1),
  cause(3, 'BTCR bit 3', BTCR, 3),
  cause(4, 'T0CNT bit 3', T0CNT, 3),
  cause(5, 'T1CNT bit 1', T1CNT, 1),
  cause(5, 'T1CNT bit 3', T1CNT, 3),
  cause(6, 'SCON0 bit 1', SCON0, 1),
  cause(7, 'SCON1 bit 1', SCON1, 1),
  { name: 'MPLESTA bit 2', source: 8, flagAt: MPLESTA, flag: 4, enableAt: MPLESW, enable: 4 },
  cause(9, 'P3INT bit 1', P3INT, 1),
];

export class Interrupts {
  readonly state = {
    /** The source that the last instruction sampled, and that the next step enters. */
    accepted: NONE,
    /** A bit for each level in service. */
    levels: 0,
    /** The source in service, by level. */
    serving: new Uint8Array(HIGHEST + 1),
    /** A bit for each source whose handler has done nothing yet about its request. */
    unanswered: 0,
  };

  constructor(private readonly cells: Uint8Array) {}

  /** The source of the innermost handler, or NONE. */
  get current(): number {
    return this.state.levels === 0 ? NONE : this.state.serving[topBit(this.state.levels)];
  }

  reset(): void {
    const { state } = this;
    state.accepted = NONE;
    state.levels = state.unanswered = 0;
  }

  /** A bit for each source. It spells `CAUSES` out, since it is asked at both ends of each burst. */
  requests(): number {
    const { cells } = this;
    const pins01 = raised(cells[I01CR]);
    const pins23 = raised(cells[I23CR]);
    const timer0 = raised(cells[T0CNT]);
    return (
      sourceIf(0, pins01 & 0x02) |
      sourceIf(1, pins01 & 0x20) |
      sourceIf(2, (pins23 | timer0) & 0x02) |
      sourceIf(3, (pins23 & 0x20) | (raised(cells[BTCR]) & 0x0a)) |
      sourceIf(4, timer0 & 0x08) |
      sourceIf(5, raised(cells[T1CNT]) & 0x0a) |
      sourceIf(6, raised(cells[SCON0]) & 0x02) |
      sourceIf(7, raised(cells[SCON1]) & 0x02) |
      sourceIf(8, cells[MPLESTA] & cells[MPLESW] & 0x04) |
      sourceIf(9, raised(cells[P3INT]) & 0x02)
    );
  }

  /** The source that would be accepted now: the highest level first, and then the lowest vector. */
  choose(requests = this.requests()): number {
    if (requests === 0) return NONE;
    const { levels } = this.state;
    const highest = requests & this.highestSources();
    if (highest) return levels < HIGHEST ? lowestSource(highest) : NONE;
    if (!(this.cells[IE] & MASTER_ENABLE)) return NONE;
    const high = requests & this.highSources();
    if (high) return levels < HIGH ? lowestSource(high) : NONE;
    return levels < LOW ? lowestSource(requests) : NONE;
  }

  sample(): void {
    this.state.accepted = this.choose();
  }

  /** Puts the accepted source in service, and returns it. */
  begin(): number {
    const { state } = this;
    const source = state.accepted;
    const bit = 1 << source;
    const level = bit & this.highestSources() ? HIGHEST : bit & this.highSources() ? HIGH : LOW;
    state.accepted = NONE;
    state.levels |= level;
    state.serving[level] = source;
    state.unanswered = (state.unanswered & ~bit) | (this.requests() & bit);
    return source;
  }

  /** Ends the innermost handler. Returns its source if it left its request standing, to be entered again at once. */
  finish(): number | undefined {
    const { state } = this;
    const source = this.current;
    if (source === NONE) return undefined;
    state.levels ^= topBit(state.levels);
    return this.choose(state.unanswered & (1 << source)) === NONE ? undefined : source;
  }

  /** Notes the requests that a write is about to withdraw, even if the hardware raises them again at once. */
  writing(address: number, value: number): void {
    const { state } = this;
    if (state.unanswered === 0) return;
    const cleared = this.cells[address] & ~value;
    if (cleared === 0) return;
    for (const { source, flagAt, flag, enableAt, enable } of CAUSES) {
      if ((address === flagAt && cleared & flag) || (address === enableAt && cleared & enable)) {
        state.unanswered &= ~(1 << source);
      }
    }
  }

  private highestSources(): number {
    const levels = this.cells[IE] & 3;
    return levels === 0 ? 0b11 : levels === 2 ? 0b01 : 0;
  }

  private highSources(): number {
    return this.cells[IP] << 2;
  }
}

const sourceIf = (source: number, flags: number): number => (flags === 0 ? 0 : 1 << source);
const raised = (register: number): number => register & (register << 1);
const topBit = (bits: number): number => 1 << (31 - Math.clz32(bits));
const lowestSource = (sources: number): number => 31 - Math.clz32(sources & -sources);
