// Notes which bytes of a program run, which are read as data, and which are copied to the LCD.
import type { CodeDataLog } from '../../asm/disassembly/code-finder';
import { MEMORY, type Move } from '../../machine/data-flow';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import { WATCH_READ, WATCH_WRITE, type MachineEvent, type Probe } from '../../machine/probe';
import type { Debuggee } from '../target';
import type { StepObserver } from './step-observer';

type Access = MachineEvent & { kind: 'read' | 'write' };

const isAccess = (event: MachineEvent): event is Access => event.kind === 'read' || event.kind === 'write';
const dismissesNothing = (): boolean => false;

/** The offsets in the user's program that have run so far. It needs no replay. */
export function executedIn({ traps, home }: Debuggee): Set<number> {
  return new Set([...traps.visited].filter((location) => spaceOf(location) === spaceOf(home)).map(offsetOf));
}

/** It follows each byte of the program through plain copies, so a picture may reach the LCD by way of a buffer. */
export class CodeDataLogger implements StepObserver {
  private readonly read = new Set<number>();
  private readonly drawn = new Map<number, number>();
  /** By register name or location: the offset in the program of the byte that it holds. */
  private readonly origins = new Map<string | Location, number>();
  /** For each cell of the LCD's memory, the position of its first dot. A row never runs on into the next. */
  private readonly dots = new Map<Location, number>();
  private readonly moves = new Map<Location, readonly Move[]>();
  private readonly watches: readonly Uint8Array[];
  private usual: Pick<Probe, 'watches' | 'dismisses'> | undefined;
  /** The instruction that is being stepped, if one is. */
  private at: Location | undefined;

  constructor(private readonly debuggee: Debuggee) {
    const { machine } = debuggee;
    const { spaces, screen } = machine.description;
    this.watches = spaces.map(({ size }) => new Uint8Array(size).fill(WATCH_READ | WATCH_WRITE));
    for (let cell = screen.width * screen.height - 1; cell >= 0; cell--) {
      const source = machine.dotSource(cell);
      if (source) this.dots.set(source.location, cell + Math.floor(cell / screen.width));
    }
  }

  get log(): CodeDataLog {
    return { executed: executedIn(this.debuggee), read: this.read, drawn: this.drawn };
  }

  before(debuggee: Debuggee): void {
    if (debuggee !== this.debuggee) return;
    const { probe, pc, activity } = debuggee.machine;
    this.at = activity === 'executing' ? pc : undefined;
    this.usual = { watches: probe.watches, dismisses: probe.dismisses };
    probe.watches = this.watches;
    probe.dismisses = dismissesNothing;
  }

  after(debuggee: Debuggee): void {
    if (debuggee !== this.debuggee) return;
    const { probe } = debuggee.machine;
    Object.assign(probe, this.usual);
    const events = probe.events.splice(0);
    for (const event of events) if (!isAccess(event)) probe.events.push(event);
    if (this.at !== undefined) this.follow(this.movesAt(this.at), events.filter(isAccess));
  }

  private follow(moves: readonly Move[], accesses: readonly Access[]): void {
    const { origins } = this;
    const reads = accesses.filter(({ kind }) => kind === 'read');
    const inProgram = reads.filter(({ location }) => this.isInProgram(location));
    for (const { location } of inProgram) this.read.add(offsetOf(location));
    const originOf = (from: string | undefined, read: Access | undefined): number | undefined => {
      if (from !== undefined && this.registers.includes(from)) return origins.get(from);
      // A 4-bit chip takes half of a byte from its tables, which counts as computed.
      if (!read || (from === undefined && !inProgram.includes(read))) return undefined;
      return this.isInProgram(read.location) ? offsetOf(read.location) : origins.get(read.location);
    };

    const changes: [string | Location, number | undefined][] = [];
    // Any pointer is read before the operand, so the operand's cells are the last.
    let loads = moves.filter(({ to, from }) => to !== MEMORY && from === MEMORY).length;
    for (const { to, from } of moves) {
      if (to === MEMORY) continue;
      const index = from === MEMORY ? -loads-- : from === undefined || this.registers.includes(from) ? -1 : 0;
      changes.push([to, originOf(from, reads.at(index))]);
    }
    const stores = moves.filter(({ to }) => to === MEMORY);
    let [count, latest]: [number, Access | undefined] = [0, undefined];
    for (const access of accesses) {
      if (access.kind === 'read') {
        if (!latest || latest.value !== access.value) latest = access;
        continue;
      }
      const store = stores.at(Math.min(count++, stores.length - 1));
      const origin = originOf(store?.from, latest?.value === access.value ? latest : undefined);
      const dot = this.dots.get(access.location);
      if (origin !== undefined && dot !== undefined && !this.drawn.has(origin)) this.drawn.set(origin, dot);
      changes.push([access.location, origin]);
      latest = undefined;
    }
    for (const [holder, origin] of changes) {
      if (origin === undefined) origins.delete(holder);
      else origins.set(holder, origin);
    }
  }

  private get registers(): readonly string[] {
    return this.debuggee.language.instructionSet.dataFlow.registers;
  }

  private isInProgram(location: Location): boolean {
    const { map, home } = this.debuggee;
    return spaceOf(location) === spaceOf(home) && map.programAt(location) === map.programs[0];
  }

  private movesAt(location: Location): readonly Move[] {
    const { debuggee } = this;
    let moves = this.moves.get(location);
    moves ??= debuggee.language.instructionSet.dataFlow.movesOf(
      debuggee.readerOf(spaceOf(location)),
      offsetOf(location),
    );
    this.moves.set(location, moves);
    return moves;
  }
}
