// Everything on the chip but the CPU, wired together.
import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import type { MaskOptions } from '../mask-options';
import type { Roms } from '../spaces';
import { CRYSTAL_PERIOD, RC_PERIOD } from '../timing';
import { Divider } from './divider';
import { Interrupts } from './interrupts';
import { Melody } from './melody';
import { Ports } from './ports';
import { Ram } from './ram';
import { Sound } from './sound';
import { Standby, type Devices } from './standby';
import { Voice } from './voice';

export const INTA_PIN = 7;

export interface Peripherals extends Devices {
  readonly standby: Standby;
}

export function oscillatorPeriod({ hasRcOscillator }: MaskOptions): number {
  return hasRcOscillator ? RC_PERIOD : CRYSTAL_PERIOD;
}

export function createPeripherals(roms: Roms, options: MaskOptions, clock: Clock, probe: Probe): Peripherals {
  const interrupts = new Interrupts(clock, probe);
  const divider = new Divider(clock, interrupts, options.dividerRate);
  const sound = new Sound(new Melody(roms.melody, divider), new Voice(roms.voice), clock, probe);
  const ports = new Ports(clock, probe, interrupts, divider, sound, oscillatorPeriod(options));
  const others = { ram: new Ram(probe), interrupts, divider, sound, ports };
  return { ...others, standby: new Standby(others, clock, probe, options) };
}

/** Holds a pin high from outside, or lets it go. `pin` is its bit in `Ports.state.pressed`. */
export function setPin({ ports, standby }: Peripherals, pin: number, isHigh: boolean): void {
  const before = ports.state.pressed;
  ports.state.pressed = isHigh ? before | (1 << pin) : before & ~(1 << pin);
  if (pin === INTA_PIN && ports.state.pressed > before) standby.intaRose();
}
