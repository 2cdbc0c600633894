// HALT, STOP and reset: the times when the CPU does not run (datasheet, tables 4, 5 and 7).
import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import { RESERVED_MODE } from '../cautions';
import type { MaskOptions } from '../mask-options';
import { PORT } from '../registers';
import { RESET_ENTRY, WAKE_ENTRY } from '../spaces';
import { CRYSTAL_PERIOD } from '../timing';
import type { Divider } from './divider';
import { IFA, IFD, type Interrupts } from './interrupts';
import type { Ports } from './ports';
import type { Ram } from './ram';
import type { Sound } from './sound';

const RUNNING = 0;
const HALTED = 1;
const STOPPED = 2;
// These two last until `resumeAt`.
const WAKING = 3;
const RESETTING = 4;

// How much current is drawn: indexes into the battery's modes.
const [AWAKE, SPEAKING, LCD_ON, NO_BIAS, NO_DIVIDER, NO_CRYSTAL] = [0, 1, 2, 3, 4, 5];

/** INTA must stay high this long after ending STOP, or IFA is not set. */
const WAKING_CYCLES = 900;
const RESET_TIME = 0x8000 * CRYSTAL_PERIOD;

/** What standby stops, and a reset clears. */
export interface Devices {
  readonly ram: Ram;
  readonly interrupts: Interrupts;
  readonly divider: Divider;
  readonly sound: Sound;
  readonly ports: Ports;
}

export class Standby {
  readonly state = { mode: RUNNING, resumeAt: 0, isResetHeld: false };
  /** The ticks spent at each current before `since`. */
  readonly power = { spent: new Float64Array(NO_CRYSTAL + 1), since: 0 };

  constructor(
    private readonly devices: Devices,
    private readonly clock: Clock,
    private readonly probe: Probe,
    private readonly options: MaskOptions,
  ) {}

  get isRunning(): boolean {
    return this.state.mode === RUNNING;
  }

  get nextEvent(): number {
    const { mode, resumeAt, isResetHeld } = this.state;
    return mode >= WAKING && !isResetHeld ? resumeAt : Infinity;
  }

  /** Whether the four P1 pins have just gone high, with the mask option that makes that a reset. */
  get mustReset(): boolean {
    return this.isResetByP1 && !this.state.isResetHeld;
  }

  /** The ticks spent in each of the battery's modes. */
  get usage(): number[] {
    const ticks = [...this.power.spent];
    ticks[this.drain] += this.clock.time - this.power.since;
    ticks[SPEAKING] = Math.min(ticks[AWAKE], this.devices.sound.voice.state.spokenTicks);
    ticks[AWAKE] -= ticks[SPEAKING];
    return ticks;
  }

  halt(): void {
    if (!this.options.hasRcOscillator) return this.enter(HALTED);
    this.probe.caution(RESERVED_MODE, 'HALT may not be used with the RC oscillator; use STOP, as which it runs here');
    this.stop();
  }

  stop(): void {
    this.enter(STOPPED);
  }

  reset(): void {
    this.state.resumeAt = this.clock.time + RESET_TIME;
    this.setMode(RESETTING);
  }

  /** In STOP there is no clock to latch the edge. */
  intaRose(): void {
    if (this.state.mode <= HALTED) this.devices.interrupts.raise(IFA, this.clock.time);
  }

  /** Between steps. Returns the address at which the CPU restarts, if it does. */
  update(): number | undefined {
    const { state, clock } = this;
    const { interrupts, ports } = this.devices;
    if (state.mode === RUNNING) return undefined;
    if (state.mode === RESETTING) {
      if (state.isResetHeld) state.resumeAt = clock.time + RESET_TIME;
      state.isResetHeld = this.isResetByP1;
      return this.nextEvent <= clock.time ? this.resume(RESET_ENTRY) : undefined;
    }
    if (state.mode === WAKING) {
      if (clock.time < state.resumeAt) return undefined;
      if (ports.peek(PORT.INTA)) interrupts.raise(IFA, clock.time);
      return this.resume(WAKE_ENTRY);
    }
    if (state.mode === STOPPED && this.wakeRequests & IFA) {
      state.resumeAt = clock.timeAt(clock.cycles + WAKING_CYCLES);
      this.setMode(WAKING);
      return undefined;
    }
    return this.wakeRequests || ports.peek(PORT.P1) ? this.resume(WAKE_ENTRY) : undefined;
  }

  /** For the debugger, which names the place to go on from. */
  end(): void {
    if (!this.isRunning) this.setMode(RUNNING);
  }

  /** Runs or stops the divider and the voice, as the mode has them. */
  gateClocks(): void {
    const { mode } = this.state;
    const { divider, ports, sound } = this.devices;
    const isCrystalOff = mode === RESETTING || (mode === STOPPED && !this.options.hasRcOscillator);
    divider.setRunning(!isCrystalOff && !ports.state.isDividerOff);
    sound.voice.setPaused(mode !== RUNNING, this.clock.time);
  }

  /** No instruction runs in standby, so this changes only with the mode. */
  private get drain(): number {
    const { mode } = this.state;
    const { ports } = this.devices;
    if (mode !== HALTED && mode !== STOPPED) return AWAKE;
    if (mode === STOPPED && !this.options.hasRcOscillator) return NO_CRYSTAL;
    return ports.state.isDividerOff ? NO_DIVIDER : ports.hasLcdBias ? LCD_ON : NO_BIAS;
  }

  private get isResetByP1(): boolean {
    return this.options.resetOnP1 && this.devices.ports.peek(PORT.P1) === 15;
  }

  /** It is INTA's level that counts, and not its flag. IME plays no part. */
  private get wakeRequests(): number {
    const { flags, enables } = this.devices.interrupts.state;
    return enables & ((this.devices.ports.peek(PORT.INTA) ? IFA : 0) | (flags & IFD));
  }

  private enter(mode: number): void {
    this.devices.divider.update();
    if (!this.wakeRequests) this.setMode(mode);
  }

  private resume(address: number): number {
    this.setMode(RUNNING);
    this.devices.interrupts.delay();
    return address;
  }

  private setMode(mode: number): void {
    this.devices.sound.update();
    const { power, clock } = this;
    power.spent[this.drain] += clock.time - power.since;
    power.since = clock.time;
    this.state.mode = mode;
    this.gateClocks();
    this.clock.endBurst();
  }
}
