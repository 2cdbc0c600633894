import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import type { State } from '../../../machine/state';
import type { MaskOptions } from '../mask-options';
import type { Counter } from './counter';
import { Divider, NEVER } from './divider';
import { INT0, Interrupts } from './interrupts';
import { Lcd } from './lcd';
import { INT0_PIN, Pins, TRGA_PIN, TRGB_PIN, TRGH_PIN } from './pins';
import { Power } from './power';
import { Sound } from './sound';
import { Speech } from './speech';
import { Timers } from './timers';
import { Watchdog } from './watchdog';

/**
 * Everything around the CPU, wired together. The devices are lazy: call `catchUp` before looking at one, and put any
 * change to one between `catchUp` and `changed`.
 */
export class Peripherals {
  readonly interrupts: Interrupts;
  readonly power: Power;
  readonly timers: Timers;
  readonly watchdog: Watchdog;
  readonly pins: Pins;
  readonly speech: Speech;
  readonly sound = new Sound();
  readonly lcd = new Lcd();
  readonly state: State;
  /** How far the devices have been moved on, and which pins they last saw active. */
  private readonly seen = { time: 0, activePins: 0 };

  constructor(
    private readonly options: MaskOptions,
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {
    const divider = new Divider();
    this.interrupts = new Interrupts(clock);
    this.power = new Power(clock, divider);
    this.timers = new Timers(divider, this.power, this.interrupts);
    this.watchdog = new Watchdog(options.hasWatchdog);
    this.pins = new Pins(options.pullDownPins);
    this.speech = new Speech(this.interrupts);
    this.state = {
      seen: this.seen,
      divider: divider.state,
      interrupts: this.interrupts.state,
      power: this.power.state,
      timers: this.timers.state,
      watchdog: this.watchdog.state,
      pins: this.pins.state,
      matrix: this.pins.matrix.state,
      lcd: this.lcd.state,
      sound: this.sound.state,
      speech: this.speech.state,
    };
  }

  /** IL. */
  get latches(): number {
    this.catchUp();
    return this.interrupts.state.latches;
  }

  /** The time of the next thing that could change what the CPU does. */
  get nextEvent(): number {
    const { power, seen } = this;
    const expiry = power.isClocked ? this.watchdog.expiry : NEVER;
    return Math.min(this.timers.nextRequest(seen.time), this.speech.state.endTime, power.state.wakeTime, expiry);
  }

  reset(): void {
    this.catchUp();
    for (const device of [this.power, this.timers, this.pins, this.sound, this.speech, this.interrupts]) device.reset();
    this.watchdog.write(0, this.clock.time);
    this.lcd.state.control = 0;
    this.changed();
  }

  catchUp(): void {
    const { seen, speech, sound } = this;
    const { speaker } = this.probe;
    const from = seen.time;
    const to = (seen.time = this.clock.time);
    this.timers.advance(from, to);
    if (!this.power.isClocked) this.watchdog.hold(to - from);

    // Speech has the buzzer to itself while it lasts.
    const speaksUntil = speech.isActive ? Math.min(to, speech.state.endTime) : from;
    if (speaker && speech.isActive) speech.play(speaker, from, speaksUntil);
    if (speech.state.endTime <= to) speech.stop();
    if (speaker && !speech.isActive) {
      sound.advance(speaksUntil);
      sound.play(speaker, speaksUntil, to);
    }
    sound.advance(to);
  }

  /** Passes a change on to the devices that it concerns, and ends the burst, since the next event may have moved. */
  changed(): void {
    const { power } = this;
    this.sensePins();
    if (!power.isFast) this.speech.stop();
    this.sound.follow(this.seen.time, power.isFast);
    this.clock.endBurst();
  }

  setLatches(latches: number): void {
    if (latches === this.latches) return;
    this.interrupts.state.latches = latches;
    this.changed();
  }

  countOf(counter: Counter): number {
    this.catchUp();
    return counter.state.count;
  }

  setCount(counter: Counter, count: number): void {
    this.catchUp();
    counter.state.count = count;
    this.changed();
  }

  /** Call it after a change to the pins. Scanning a keypad concerns no device, and so does not end the burst. */
  sensePins(): void {
    const { timers, seen } = this;
    const { active, levels } = this.pins;
    const moved = active ^ seen.activePins;
    seen.activePins = active;
    if (moved & active & this.options.wakePins) this.power.wakeByPin();
    if (moved & active & INT0_PIN) {
      this.interrupts.raise(INT0);
      if (this.interrupts.pending !== 0) this.clock.endBurst();
    }
    if (moved & TRGA_PIN) this.trigger(timers.a, (levels & TRGA_PIN) !== 0);
    if (moved & TRGB_PIN) this.trigger(timers.b, (levels & TRGB_PIN) !== 0);
    if (moved & TRGH_PIN) this.trigger(timers.highSpeed, (levels & TRGH_PIN) !== 0);
  }

  private trigger(counter: Counter, isHigh: boolean): void {
    if (counter.usesPin) {
      this.catchUp();
      this.clock.endBurst();
    }
    this.timers.setPin(counter, isHigh);
  }
}
