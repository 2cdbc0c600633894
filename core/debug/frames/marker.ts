// What divides a run into frames, and seeing the program pass it.
import { frameLength } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { WATCH_WRITE, type MachineEvent, type Probe } from '../../machine/probe';
import type { Rig } from '../../machine/rig';
import { codeLocation, codeSite } from '../breakpoints/resolve';
import { FRAME } from '../execution/traps';
import { compile } from '../expression/compile';
import type { Debuggee } from '../target';

/** A write to the LCD begins a new burst after a pause that is at least this long, by both measures. */
const BURST_GAP = { seconds: 0.005, cycles: 200 };

export interface Marker {
  /** Completes "A frame begins at ...". */
  readonly title: string;
  /** Undefined if the marker is each burst of writes to the LCD. */
  readonly location?: Location;
  /** The cycles that the library now gives a frame, if the program uses the library's wait. */
  readonly budget?: () => number;
}

/** One arrival at the marker. The counts leave out halted time, and only their differences have a meaning. */
export interface Pass {
  readonly moment: number;
  readonly cycles: number;
  readonly ticks: number;
  /** The library's frame time, in ticks. 0 if there is none. */
  readonly budget: number;
}

/** `frameAt` is the launch attribute. */
export function markerOf(debuggee: Debuggee, frameAt: string | undefined): Marker {
  const library = libraryMarker(debuggee);
  if (frameAt === undefined) return library ?? { title: 'each burst of writes to the LCD' };
  try {
    const { location } = codeSite(debuggee, codeLocation(frameAt, debuggee));
    return { title: frameAt, location, budget: library?.budget };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`'frameAt' must name a label of the program: ${error.message}`);
  }
}

function libraryMarker(debuggee: Debuggee): Marker | undefined {
  const { map, language } = debuggee;
  const frames = language.library?.frames;
  const [routine, end] = [frames?.routine, frames?.endOfWait].map(
    (name) => map.labels.find((label) => label.name === name)?.location,
  );
  if (!frames || routine === undefined || end === undefined) return undefined;
  if (debuggee.isUserCode(end, debuggee.positionOf(end))) return undefined;
  // A program may include the whole library, and still keep time in its own way.
  const isCalled = map.lines.some(
    ({ kind, location }) =>
      kind === 'code' &&
      spaceOf(location) === spaceOf(routine) &&
      debuggee.instructionAt(location).target === offsetOf(routine),
  );
  if (!isCalled) return undefined;
  const { value } = compile(frames.length, debuggee, end);
  return { title: `the end of ${frames.routine}'s wait`, location: end, budget: () => value() * frames.cyclesPerUnit };
}

/** For each space, the flags that watch the writes to the cells behind the LCD. */
function lcdWatches(machine: Machine): Uint8Array[] {
  const { spaces, screen } = machine.description;
  const watches = spaces.map(({ size }) => new Uint8Array(size));
  for (let cell = 0; cell < frameLength(screen); cell++) {
    const location = machine.dotSource(cell)?.location;
    if (location !== undefined) watches[spaceOf(location)][offsetOf(location)] = WATCH_WRITE;
  }
  return watches;
}

/** Watches the LCD's memory beside whatever else is watched, and groups the writes into bursts. */
export class LcdWatch {
  private readonly cells: readonly Uint8Array[];
  private others: Probe['watches'] = undefined;
  private merged: readonly Uint8Array[];
  private lastWrite = { time: -Infinity, cycles: -Infinity };

  constructor(private readonly machine: Machine) {
    this.merged = this.cells = lcdWatches(machine);
  }

  /** How far a run must go, in moments, before its bursts are sure to be those of an unbroken run. */
  static leadIn(rig: Rig): number {
    return Math.max(Math.ceil(BURST_GAP.seconds * rig.momentsPerSecond), rig.spanOf(BURST_GAP.cycles));
  }

  arm(on: boolean): void {
    const { probe } = this.machine;
    if (on === (probe.watches === this.merged)) return;
    const others = probe.watches;
    if (on && others !== this.others) {
      this.others = others;
      this.merged = this.cells.map((flags, space) => flags.map((bits, at) => bits | (others?.[space][at] ?? 0)));
    }
    probe.watches = on ? this.merged : this.others;
  }

  /** Call it when the machine has been moved to another moment. */
  forget(): void {
    this.lastWrite = { time: -Infinity, cycles: -Infinity };
  }

  /** Whether these events hold a write to the LCD, and if so whether it is the first of a burst. */
  see(events: readonly MachineEvent[]): 'first' | 'later' | undefined {
    const isOnLcd = (event: MachineEvent): boolean =>
      event.kind === 'write' && this.cells[spaceOf(event.location)][offsetOf(event.location)] !== 0;
    if (!events.some(isOnLcd)) return undefined;
    const { clock, description } = this.machine;
    const { time, cycles } = clock;
    const isFirst =
      time - this.lastWrite.time >= BURST_GAP.seconds * description.ticksPerSecond &&
      cycles - this.lastWrite.cycles >= BURST_GAP.cycles;
    this.lastWrite = { time, cycles };
    return isFirst ? 'first' : 'later';
  }
}

/** Sees one unit pass its marker. */
export class MarkerWatch {
  private readonly lcd: LcdWatch | undefined;
  private disarmedAt = -1;
  /** The moment from which no pass is missed or made up. */
  trustedFrom = 0;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly rig: Rig,
    readonly marker: Marker,
  ) {
    this.lcd = marker.location === undefined ? new LcdWatch(debuggee.machine) : undefined;
  }

  /** How many moments before a stretch of the run a replay must start, to see that stretch's passes. */
  get leadIn(): number {
    return this.lcd ? LcdWatch.leadIn(this.rig) : 0;
  }

  /** Call it before each slice, and with `false` after it. `earliest` is the start of the history, before which nothing counts. */
  arm(on: boolean, earliest = 0): void {
    const { moment } = this.rig;
    if (!on) this.disarmedAt = moment;
    else if (moment !== this.disarmedAt) {
      this.lcd?.forget();
      this.trustedFrom = moment <= earliest ? moment : moment + this.leadIn;
    }
    this.lcd?.arm(on);
    if (this.marker.location !== undefined) this.debuggee.traps.set(this.marker.location, FRAME, on);
  }

  /** Call it whenever the unit has events, or has arrived at a trap. */
  see(events: readonly MachineEvent[]): Pass | undefined {
    const { machine } = this.debuggee;
    const hasPassed = this.lcd
      ? this.lcd.see(events) === 'first'
      : machine.pc === this.marker.location && machine.activity === 'executing';
    return hasPassed && this.rig.moment >= this.trustedFrom ? this.now() : undefined;
  }

  now(): Pass {
    const { cycles, time, notes, state } = this.debuggee.machine.clock;
    const budget = Math.round((this.marker.budget?.() ?? 0) * state.ticksPerCycle);
    return { moment: this.rig.moment, cycles: cycles - notes.idleCycles, ticks: time - notes.idleTicks, budget };
  }
}
