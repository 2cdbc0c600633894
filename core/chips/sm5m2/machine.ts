import type { CallStack } from '../../machine/call-stack';
import { Clock } from '../../machine/clock';
import { allRegisters, type MachineDescription } from '../../machine/description';
import { hex } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Activity, StateMigration, Machine } from '../../machine/machine';
import { Probe } from '../../machine/probe';
import type { State } from '../../machine/state';
import { takeMarked, type Writes } from '../../machine/write-marks';
import { Cpu } from './cpu/cpu';
import { decode } from './cpu/table';
import { CHIP } from './description';
import { createPeripherals, oscillatorPeriod, setPin, type Peripherals } from './devices/peripherals';
import { portName } from './devices/ports';
import { isRam, segmentAddress } from './devices/ram';
import type { MaskOptions } from './mask-options';
import { registerAccess, type Access } from './register-access';
import { RAM, RESET_ENTRY, ROM, SPACES, stepOn, type Roms } from './spaces';

/** The chip, at the moment after power-on when its CPU starts. Between bursts, every device is up to date. */
export class Sm5m2 implements Machine {
  readonly state: State;
  readonly notes: State;
  readonly clock: Clock;
  readonly probe: Probe;
  readonly calls: CallStack;
  readonly migration: StateMigration = {
    additions: { 2: ['matrix.', 'power.', 'voice.spokenTicks'] },
    // Version 1 did not count power, so the count starts now.
    renew: () => void (this.devices.standby.power.since ||= this.clock.time),
  };
  private readonly cpu: Cpu;
  private readonly devices: Peripherals;
  /** By space. */
  private readonly memories: readonly Uint8Array[];
  private readonly registers: Readonly<Partial<Record<string, Access>>>;

  constructor(
    readonly description: MachineDescription,
    roms: Roms,
    options: MaskOptions,
  ) {
    const clock = (this.clock = new Clock(2 * oscillatorPeriod(options)));
    const probe = (this.probe = new Probe(description, clock, () => locate(ROM, this.cpu.current)));
    const devices = (this.devices = createPeripherals(roms, options, clock, probe));
    const cpu = (this.cpu = new Cpu(roms.rom, devices, clock, probe));
    const calls = (this.calls = cpu.calls);
    this.memories = [roms.rom, devices.ram.cells, roms.melody, roms.voice];
    this.registers = registerAccess(cpu, devices);
    this.state = {
      clock: clock.state,
      calls: calls.state,
      cpu: cpu.state,
      stack: cpu.stack.state,
      roms: { ...roms },
      ram: devices.ram.cells,
      interrupts: devices.interrupts.state,
      divider: devices.divider.state,
      ports: devices.ports.state,
      matrix: devices.ports.matrix.state,
      power: devices.standby.power,
      standby: devices.standby.state,
      sound: devices.sound.state,
      melody: devices.sound.melody.state,
      voice: devices.sound.voice.state,
    };
    this.notes = { calls: calls.notes, unset: devices.ram.unset.notes };
  }

  get pc(): Location {
    return locate(ROM, this.cpu.state.pc);
  }

  get activity(): Activity {
    if (!this.devices.standby.isRunning) return 'halted';
    if (this.cpu.isSkipping) return 'skipping';
    return this.devices.interrupts.isDue ? 'interrupting' : 'executing';
  }

  burst(endCycle: number): void {
    const { clock, cpu, activity } = this;
    const { divider, standby, interrupts } = this.devices;
    clock.beginBurst(Math.min(endCycle, clock.cycleAt(Math.min(divider.nextEvent, standby.nextEvent))));
    if (activity === 'halted') {
      clock.idle();
    } else if (activity === 'interrupting') {
      cpu.enterInterrupt();
    } else {
      // A request that is being held off is looked at again after each step.
      if (interrupts.isRequested) clock.endBurst();
      cpu.run();
    }
    clock.endBurst();
    this.settle();
  }

  catchUp(): void {
    this.devices.sound.update();
  }

  restored(): void {
    this.cpu.current = this.cpu.state.pc;
  }

  takeWrites(): Writes {
    return takeMarked([RAM, this.devices.ram.marks]);
  }

  peek(location: Location): number {
    return this.memories[spaceOf(location)][offsetOf(location)] ?? 0;
  }

  readRegister(name: string): number {
    return this.registers[name]?.[0]() ?? 0;
  }

  dataLocation(address: number): Location | undefined {
    return address >= 0 && isRam(address) ? locate(RAM, address) : undefined;
  }

  drawScreen(frame: Uint8Array): void {
    const { ram, ports } = this.devices;
    frame.fill(0);
    if (!ports.isLcdOn) return;
    for (let segment = 0; segment < CHIP.segments; segment++) {
      const nibble = ram.cells[segmentAddress(segment)];
      for (let common = 0; common < CHIP.commons; common++) {
        frame[common * CHIP.segments + segment] = (nibble >> common) & 1;
      }
    }
  }

  dotSource(cell: number): { location: Location; bit: number } | undefined {
    if (cell < 0 || cell >= CHIP.segments * CHIP.commons) return undefined;
    return { location: locate(RAM, segmentAddress(cell % CHIP.segments)), bit: Math.floor(cell / CHIP.segments) };
  }

  isSwitchOn(): boolean {
    return false;
  }

  remark(): string | undefined {
    const { b, state } = this.cpu;
    const rom = this.memories[ROM];
    const uses = this.activity === 'executing' && decode(rom[state.pc], rom[stepOn(state.pc, 1)])?.uses;
    if (uses === 'ram') return `M is ram[0x${hex(b)}]`;
    return uses === 'port' ? `BL selects ${portName(state.bl) ?? 'no port'}` : undefined;
  }

  powerUsage(): number[] {
    return this.devices.standby.usage;
  }

  poke(location: Location, value: number): void {
    const space = spaceOf(location);
    if (space === RAM) this.devices.ram.poke(offsetOf(location), value);
    else this.memories[space][offsetOf(location)] = value & ((1 << SPACES[space].cellBits) - 1);
  }

  writeRegister(name: string, value: number): void {
    const register = allRegisters(this.description).find((known) => known.name === name);
    if (!register) return;
    const { nesting } = this.cpu.stack.state;
    this.registers[name]?.[1](value & ((1 << register.bits) - 1));
    this.calls.repoint(nesting);
    this.devices.standby.gateClocks();
    this.settle();
  }

  call(entry: Location): void {
    this.devices.standby.end();
    this.cpu.interpose(offsetOf(entry));
  }

  isButtonDown(name: string): boolean {
    const pin = CHIP.pins.findIndex((known) => known.name === name);
    const { state, matrix } = this.devices.ports;
    return pin >= 0 ? ((state.pressed >> pin) & 1) === 1 : matrix.isDown(name);
  }

  setButton(name: string, down: boolean): void {
    const pin = CHIP.pins.findIndex((known) => known.name === name);
    if (pin >= 0) setPin(this.devices, pin, down);
    else this.devices.ports.matrix.press(name, down);
    this.settle();
  }

  setSwitch(): void {
    // The chip has none.
  }

  /** RAM, A, X, B, SB and C are undefined after reset, and here keep their values. */
  reset(): void {
    const { ports, interrupts, standby, divider } = this.devices;
    // First, so that the time in standby counts at the current that the ports had set.
    standby.reset();
    ports.reset();
    interrupts.reset();
    standby.gateClocks();
    divider.count = 0;
    this.cpu.restart(RESET_ENTRY);
    this.cpu.stack.setDepth(0);
    this.calls.truncate(0);
  }

  /** Does what has become due by now. */
  private settle(): void {
    const { divider, sound, standby } = this.devices;
    divider.update();
    sound.update();
    if (standby.mustReset) this.reset();
    const address = standby.update();
    if (address === undefined) return;
    this.cpu.restart(address);
    this.cpu.checkEntry('The end of standby');
  }
}
