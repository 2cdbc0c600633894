import type { Clock } from '../../../machine/clock';
import { FC, FS, NEVER, type Divider } from './divider';

// Operating modes. The CPU runs in the first two.
export const NORMAL = 0;
export const SLOW = 1;
export const IDLE = 2;
export const STOP = 3;
/** A pin has ended STOP, and the slow oscillator is settling. */
export const WARMING_UP = 4;

export const FAST_CYCLE = 8 * FC;
const SLOW_CYCLE = 8 * FS;

/** By the low bits of P16 and P19. The reserved warm-up is taken as the longest. */
const WARM_UPS = [1 << 12, 1 << 10, 1 << 14, 1 << 14].map((periods) => periods * FS);
const IDLE_TICKS = [0, 1 << 15, 1 << 14, 1 << 9].map((periods) => periods * FS);

/** Whether a value for P16 or P19 asks for its mode. */
export function isRequest(control: number): boolean {
  return control >> 2 === 0b01;
}

/** The operating mode, and the ways in and out of standby: P14, P16, P19 and P22. */
export class Power {
  readonly state = {
    mode: NORMAL,
    stopControl: 0,
    idleControl: 0,
    speedControl: 0,
    wasWokenByTimer: false,
    wakeTime: NEVER,
    /** When the slow oscillator has settled after reset. */
    stableTime: 0,
    /** The ticks spent in each mode before `modeSince`. */
    usage: new Float64Array(WARMING_UP + 1),
    modeSince: 0,
  };

  constructor(
    private readonly clock: Clock,
    private readonly divider: Divider,
  ) {}

  get isFast(): boolean {
    return this.state.mode === NORMAL;
  }

  get isAwake(): boolean {
    return this.state.mode <= SLOW;
  }

  /** Whether the slow clock drives the time base, the watchdog and the LCD. */
  get isClocked(): boolean {
    return this.state.mode <= IDLE;
  }

  /** P14: WKS, LFS and CPUS. */
  get status(): number {
    const { wasWokenByTimer, stableTime } = this.state;
    return (wasWokenByTimer ? 4 : 0) | (this.clock.time >= stableTime ? 2 : 0) | (this.isFast ? 0 : 1);
  }

  /** Ticks spent in NORMAL, SLOW, IDLE and STOP, where warming up counts as IDLE. */
  get usage(): number[] {
    const { usage, mode, modeSince } = this.state;
    const ticks = Array.from(usage, (spent, index) => spent + (index === mode ? this.clock.time - modeSince : 0));
    return [ticks[NORMAL], ticks[SLOW], ticks[IDLE] + ticks[WARMING_UP], ticks[STOP]];
  }

  reset(): void {
    const { time } = this.clock;
    this.enter(NORMAL);
    this.divider.restart(time);
    Object.assign(this.state, { stopControl: 0, idleControl: 0, speedControl: 0, wasWokenByTimer: false });
    this.state.stableTime = time + WARM_UPS[0];
  }

  /** P22. The datasheet does not say where its three bits lie, so either top bit means SLOW. */
  selectSpeed(control: number): void {
    this.state.speedControl = control;
    if (this.isAwake) this.enter(control & 0b1100 ? SLOW : NORMAL);
  }

  /** P19. */
  requestIdle(control: number): void {
    this.state.idleControl = control;
    if (isRequest(control) && this.state.mode === SLOW) this.enter(IDLE);
  }

  /** P16. */
  requestStop(control: number): void {
    this.state.stopControl = control;
    if (isRequest(control)) this.enter(STOP);
  }

  wakeByPin(): void {
    const { mode } = this.state;
    if (mode === IDLE) this.enter(SLOW);
    if (mode === STOP) this.enter(WARMING_UP);
  }

  /** Call it once `wakeTime` has come. */
  wakeByTimer(): void {
    if (this.state.mode === IDLE) this.state.wasWokenByTimer = true;
    this.enter(SLOW);
  }

  enter(mode: number): void {
    const { state, clock, divider } = this;
    const { time } = clock;
    if (state.mode === STOP) divider.restart(time);
    state.usage[state.mode] += time - state.modeSince;
    state.modeSince = time;
    state.mode = mode;
    state.wakeTime = NEVER;
    const tick = IDLE_TICKS[state.idleControl & 3];
    if (mode === IDLE && tick > 0) state.wakeTime = divider.pulseAfter(tick, time);
    if (mode === WARMING_UP) state.wakeTime = time + WARM_UPS[state.stopControl & 3];
    clock.setRate(mode === NORMAL ? FAST_CYCLE : SLOW_CYCLE);
  }
}
