// Turns one unit's steps and events into the spans of its lanes.
import { plural } from '../../machine/format';
import { spaceOf, type Location } from '../../machine/location';
import type { MachineEvent } from '../../machine/probe';
import { Speaker } from '../../machine/speaker';
import type { Monitor } from '../execution/monitor';
import { LcdWatch } from '../frames/marker';
import type { Profile } from '../profile/profiler';
import { entryLabel } from '../symbols/routines';
import type { Debuggee } from '../target';
import { Lanes, type Span } from './lanes';

/** A level that is held for longer than this is silence, since it is below any pitch that can be heard. */
const LONGEST_HALF_WAVE_SECONDS = 0.025;

/** Hears when there is sound, and makes no samples. */
class SoundDetector extends Speaker {
  private heard: number | undefined;

  constructor(private readonly onEdge: (time: number) => void) {
    super(1, 0);
  }

  override setLevel(time: number, level: number): void {
    if (level !== (this.heard ?? level)) this.onEdge(time);
    this.heard = level;
  }
}

export class UnitRecorder {
  readonly lanes: Lanes;
  readonly lcd: LcdWatch;
  readonly speaker = new SoundDetector((time) => this.hear(this.secondsAt(time)));
  private readonly debuggee: Debuggee;
  private sound: Span | undefined;
  private lcdBurst: (Span & { writes: number }) | undefined;
  private pc: Location | undefined;
  private code = '';
  private isHalted = false;
  private ticksPerCycle = 0;

  constructor(
    private readonly profile: Profile,
    private readonly monitor: Monitor,
    resolution: number,
  ) {
    const { index, machine } = (this.debuggee = profile.debuggee);
    const lanes = (this.lanes = new Lanes(index, resolution));
    this.lcd = new LcdWatch(machine);
    const handlersAbove = (node: typeof profile.root | undefined): number =>
      node ? Number(node.interrupt !== undefined) + handlersAbove(node.parent) : 0;
    profile.running.onEnd = (node, from, to, cycles) => {
      const [start, end] = [this.secondsAt(from), this.secondsAt(to)];
      if (end <= start) return;
      lanes.add('Calls', { name: node.name, start, end, cycles }, node.depth);
      if (node.interrupt === undefined) return;
      const name = machine.description.interrupts[node.interrupt].title;
      lanes.add('Interrupts', { name, start, end, cycles }, handlersAbove(node.parent));
    };
  }

  get seconds(): number {
    return this.secondsAt(this.debuggee.machine.clock.time);
  }

  /** Call it before each step. */
  look(): void {
    const { debuggee, lanes } = this;
    const { pc, activity, clock, description } = debuggee.machine;
    const code = debuggee.codeLabelOf(pc);
    if (code !== this.code) lanes.change('Code', this.seconds, this.arrival(pc, code));
    [this.pc, this.code] = [pc, code];
    if (this.isHalted !== (activity === 'halted')) {
      this.isHalted = !this.isHalted;
      lanes.change('HALT', this.seconds, this.isHalted ? { name: 'halted' } : undefined);
    }
    if (clock.state.ticksPerCycle !== this.ticksPerCycle) {
      this.ticksPerCycle = clock.state.ticksPerCycle;
      const rate = Math.round(description.ticksPerSecond / this.ticksPerCycle);
      lanes.change('Clock', this.seconds, { name: `${rate} cycles a second` });
    }
  }

  see(events: readonly MachineEvent[]): void {
    const { debuggee, seconds } = this;
    // An event is reported when its instruction has ended, which is at least a cycle after it began.
    const start = seconds - this.secondsAt(this.ticksPerCycle);
    const write = this.lcd.see(events);
    if (write === 'first') this.endLcdBurst();
    if (write) {
      this.lcdBurst ??= { name: 'LCD writes', start, end: seconds, writes: 0 };
      this.lcdBurst.end = seconds;
      this.lcdBurst.writes++;
    }
    const caution = events.find((event) => event.kind === 'caution');
    if (!caution) return;
    const { rule, place, message } = this.monitor.describe(debuggee, caution);
    this.lanes.add('Cautions', { name: rule, start, end: seconds, detail: `${place}: ${message}` });
  }

  finish(): void {
    this.profile.running.finish();
    this.endLcdBurst();
    if (this.sound) this.lanes.add('Sound', this.sound);
    this.lanes.finish(this.seconds);
  }

  /** `ROM: fm_wrt_ex (CHANGE)`, say. The first span of a lane has no known way in. */
  private arrival(pc: Location, code: string): Pick<Span, 'name' | 'detail'> {
    const { debuggee } = this;
    const { calls, probe, description } = debuggee.machine;
    const isFirmware = debuggee.map.programAt(pc)?.isFirmware !== false;
    const entry = calls.state.entries.subarray(0, calls.depth).find((each) => debuggee.codeLabelOf(each) === code);
    const service = isFirmware
      ? entryLabel(debuggee, { entry: this.pc === undefined ? (entry ?? pc) : pc })
      : undefined;
    const name = service === undefined ? code : `${code}: ${service}`;
    if (this.pc === undefined) return { name };
    const from = probe.currentInstruction();
    const { spaceSwitch } = description;
    const way = spaceSwitch === undefined || spaceOf(from) === spaceOf(pc) ? '' : ` (${spaceSwitch})`;
    return { name: name + way, detail: `${debuggee.transitionText(from, pc)}.` };
  }

  private hear(time: number): void {
    const { sound } = this;
    if (sound && time - sound.end <= LONGEST_HALF_WAVE_SECONDS) sound.end = time;
    else {
      if (sound) this.lanes.add('Sound', sound);
      this.sound = { name: 'sound', start: time, end: time };
    }
  }

  private endLcdBurst(): void {
    if (!this.lcdBurst) return;
    const { writes, ...span } = this.lcdBurst;
    this.lanes.add('LCD', { ...span, detail: `${plural(writes, 'instruction')} wrote to the LCD.` });
    this.lcdBurst = undefined;
  }

  private secondsAt(ticks: number): number {
    return ticks / this.debuggee.machine.description.ticksPerSecond;
  }
}
