import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import { UNSTABLE_COUNT, UNUSED_PORT } from '../cautions';
import type { Peripherals } from './peripherals';
import { checkOutput } from './port-checks';

const bitsOf = (ports: readonly number[]): number => ports.reduce((bits, port) => bits | (1 << port), 0);

const READABLE = bitsOf([0, 4, 5, 8, 10, 11, 14]);
const WRITABLE = bitsOf([4, 5, 6, 8, 10, 11, 14, 16, 17, 19, 21, 22, 23, 24, 25, 27, 28, 29, 30, 31]);
const CHECKED = bitsOf([5, 16, 19, 22, 23, 25, 27, 28, 30, 31]);

/** The map of the 32 ports. An unused one reads as 0 and ignores writes. */
export class Ports {
  constructor(
    private readonly devices: Peripherals,
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {}

  /** A read by the program. */
  input(port: number): number {
    const { probe } = this;
    if ((READABLE & (1 << port)) === 0) {
      probe.caution(UNUSED_PORT.rule, `P${port} has no input; it reads as 0 here`);
      return 0;
    }
    if ((port === 10 || port === 11) && !this.devices.timers.highSpeed.isStopped) {
      probe.caution(
        UNSTABLE_COUNT.rule,
        `P${port} is unstable while the high-speed counter runs; stop it with P31 first`,
      );
    }
    return this.read(port);
  }

  /** A write by the program. */
  output(port: number, value: number): void {
    if ((WRITABLE & (1 << port)) === 0) return this.probe.caution(UNUSED_PORT.rule, `P${port} has no output`);
    const lcdBefore = this.devices.lcd.state.control;
    this.write(port, value);
    if (CHECKED & (1 << port)) checkOutput(this.devices, this.probe, port, value, lcdBefore);
  }

  /** What an input gives; for a port with none, what was last written. */
  // prettier-ignore
  read(port: number): number {
    const { devices } = this;
    switch (port) {
      case 0: case 4: case 8: return devices.pins.read(port);
      case 5: devices.catchUp(); return (devices.speech.isActive ? 0b1000 : 0) | devices.speech.state.rate;
      case 10: return devices.countOf(devices.timers.highSpeed) & 15;
      case 11: return devices.countOf(devices.timers.highSpeed) >> 4;
      case 14: return devices.power.status;
      default: return this.latch(port);
    }
  }

  /** What was last written. */
  // prettier-ignore
  latch(port: number): number {
    const { pins, speech, timers, power, sound, watchdog, lcd } = this.devices;
    switch (port) {
      case 4: case 8: return pins.latch(port);
      case 5: return speech.state.rate;
      case 6: return speech.state.latches[(speech.state.nextLatch + 3) & 3];
      case 10: return timers.highSpeed.state.preset & 15;
      case 11: return timers.state.presetHigh;
      case 16: return power.state.stopControl;
      case 17: return sound.state.volume;
      case 19: return power.state.idleControl;
      case 21: return watchdog.state.control;
      case 22: return power.state.speedControl;
      case 23: return sound.state.divisor & 15;
      case 24: return sound.state.divisorHigh;
      case 25: return timers.state.timeBase;
      case 27: return lcd.state.control;
      case 28: return timers.a.state.control;
      case 29: return timers.b.state.control;
      case 30: return sound.state.control;
      case 31: return timers.highSpeed.state.control;
      default: return 0;
    }
  }

  /** These ports, which busy loops write, need not disturb the lazy devices: that is worth ten times the speed there. */
  // prettier-ignore
  write(port: number, value: number): void {
    const { devices, clock } = this;
    switch (port) {
      case 4: case 8: devices.pins.setLatch(port, value); devices.sensePins(); break;
      case 6: devices.speech.shiftAddress(value); break;
      case 11: devices.timers.state.presetHigh = value; break;
      case 14: devices.power.state.wasWokenByTimer = false; break;
      case 21:
        if ((value ^ devices.watchdog.state.control) & 1) clock.endBurst();
        devices.watchdog.write(value, clock.time);
        break;
      case 24: devices.sound.state.divisorHigh = value; break;
      case 27: devices.lcd.state.control = value; break;
      case 30: if (value !== devices.sound.state.control) this.writeTimed(port, value); break;
      default: this.writeTimed(port, value);
    }
  }

  // prettier-ignore
  private writeTimed(port: number, value: number): void {
    const { devices } = this;
    const { speech, timers, power, sound } = devices;
    devices.catchUp();
    switch (port) {
      case 17: sound.state.volume = value; return;
      case 23: sound.setDivisor(value); return;
      case 5: speech.control(value & 7, this.clock.time, power.isFast); break;
      case 10: timers.setPreset(value); break;
      case 16: power.requestStop(value); break;
      case 19: power.requestIdle(value); break;
      case 22: power.selectSpeed(value); break;
      case 25: timers.state.timeBase = value; break;
      case 28: timers.a.state.control = value; break;
      case 29: timers.b.state.control = value; break;
      case 30: sound.state.control = value; break;
      case 31: timers.controlHighSpeed(value); break;
    }
    devices.changed();
  }
}
