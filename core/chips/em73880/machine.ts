import type { CallStack } from '../../machine/call-stack';
import { Clock } from '../../machine/clock';
import { allRegisters, type MachineDescription } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { hex } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Activity, Machine } from '../../machine/machine';
import { Probe } from '../../machine/probe';
import type { State } from '../../machine/state';
import { takeMarked, type Writes } from '../../machine/write-marks';
import { WATCHDOG_RESET } from './cautions';
import { Cpu } from './cpu/cpu';
import { decode, isBranch } from './cpu/disassembler';
import { Peripherals } from './devices/peripherals';
import { NEVER, TICKS_PER_SECOND } from './devices/divider';
import { COMMONS, SEGMENTS } from './devices/lcd';
import { PIN_NAMES } from './devices/pins';
import { Ports } from './devices/ports';
import { FAST_CYCLE, SLOW } from './devices/power';
import type { Roms } from './formats/image';
import { Memory } from './memory';
import type { MaskOptions } from './mask-options';
import { registerAccess, type Access } from './register-access';
import { LCD_START, RAM, ROM, SPACES, TABLES } from './spaces';

export class Em73880 implements Machine {
  readonly clock = new Clock(FAST_CYCLE);
  readonly probe: Probe;
  readonly calls: CallStack;
  readonly state: State;
  readonly notes: State;
  readonly migration = { additions: { 2: ['devices.matrix.'] } };
  private readonly devices: Peripherals;
  private readonly memory: Memory;
  private readonly cpu: Cpu;
  private readonly registers: ReadonlyMap<string, Access>;

  constructor(
    readonly description: MachineDescription,
    options: MaskOptions,
    roms: Roms,
  ) {
    const { clock } = this;
    const probe = (this.probe = new Probe(description, clock, () => locate(ROM, this.cpu.current)));
    const devices = (this.devices = new Peripherals(options, clock, probe));
    const memory = (this.memory = new Memory(devices, probe));
    const ports = new Ports(devices, clock, probe);
    const cpu = (this.cpu = new Cpu(memory, ports, devices, clock, probe));
    this.calls = memory.stack.calls;
    this.registers = registerAccess(cpu, memory, ports, devices);
    this.state = {
      clock: clock.state,
      cpu: cpu.state,
      flags: cpu.flags,
      memory: memory.state,
      stack: memory.stack.state,
      calls: this.calls.state,
      devices: devices.state,
    };
    this.notes = { calls: this.calls.notes, unset: memory.unset.notes };
    memory.state.rom.set(roms.program);
    devices.speech.state.rom.set(roms.speech);
    this.reset();
  }

  get pc(): Location {
    return locate(ROM, this.cpu.state.pc);
  }

  get activity(): Activity {
    const { power, interrupts } = this.devices;
    if (!power.isAwake) return 'halted';
    return interrupts.pending === 0 ? 'executing' : 'interrupting';
  }

  burst(endCycle: number): void {
    const { clock, cpu, devices } = this;
    const { power, interrupts, watchdog } = devices;
    // Accepting a request clears its latch, which can bring the next event forward.
    const source = power.isAwake && interrupts.pending !== 0 ? interrupts.accept() : undefined;
    const { nextEvent } = devices;
    clock.beginBurst(nextEvent === NEVER ? endCycle : Math.min(endCycle, clock.cycleAt(nextEvent)));
    if (source !== undefined) cpu.runInterrupt(source);
    else if (power.isAwake) cpu.run();
    else clock.idle();
    clock.endBurst();
    devices.catchUp();
    const { time } = clock;
    if (time >= watchdog.expiry) this.watchdogReset();
    else if (time >= power.state.wakeTime) power.wakeByTimer();
  }

  catchUp(): void {
    this.devices.catchUp();
  }

  restored(): void {
    this.cpu.current = this.cpu.state.pc;
  }

  takeWrites(): Writes {
    return takeMarked([RAM, this.memory.marks]);
  }

  peek(location: Location): number {
    const offset = offsetOf(location);
    const space = spaceOf(location);
    if (space === RAM) return this.memory.peek(offset);
    return (space === ROM ? this.memory : this.devices.speech).state.rom[offset];
  }

  readRegister(name: string): number {
    return this.register(name).read();
  }

  dataLocation(address: number): Location | undefined {
    return address >= 0 && address < SPACES[RAM].size ? locate(RAM, address) : undefined;
  }

  drawScreen(frame: Uint8Array): void {
    this.devices.lcd.draw(frame, this.memory.state.ram, this.devices.power.isClocked);
  }

  dotSource(cell: number): { location: Location; bit: number } | undefined {
    if (cell < 0 || cell >= SEGMENTS * COMMONS) return undefined;
    return { location: locate(RAM, LCD_START + (cell % SEGMENTS)), bit: Math.floor(cell / SEGMENTS) };
  }

  isSwitchOn(): boolean {
    return false;
  }

  remark(): string | undefined {
    const { cpu, memory } = this;
    const { rom, dp } = memory.state;
    const form = decode((offset) => rom[offset], cpu.state.pc)?.form;
    if (!form) return undefined;
    if (isBranch(form)) return cpu.flags.sf ? 'taken: SF = 1' : 'not taken: SF = 0';
    if (form.effect.includes('RAM[HL]')) return `ram[0x${hex(cpu.hl)}] = 0x${hex(memory.peek(cpu.hl), 1)}`;
    return form.mnemonic.startsWith('LDAX') ? `rom[0x${hex(TABLES + dp)}] = 0x${hex(rom[TABLES + dp])}` : undefined;
  }

  powerUsage(): number[] {
    return this.devices.power.usage;
  }

  poke(location: Location, value: number): void {
    const offset = offsetOf(location);
    const space = spaceOf(location);
    if (space === RAM) this.memory.poke(offset, value & 15);
    else if (space === ROM) this.memory.state.rom[offset] = value;
    else this.devices.speech.poke(offset, value, this.clock.time);
  }

  writeRegister(name: string, value: number): void {
    const bits = allRegisters(this.description).find((register) => register.name === name)?.bits ?? 0;
    this.register(name).write(value & ((1 << bits) - 1));
    this.devices.changed();
  }

  call(entry: Location): void {
    const { devices } = this;
    if (!devices.power.isAwake) devices.power.enter(SLOW);
    devices.changed();
    this.cpu.interpose(offsetOf(entry));
  }

  isButtonDown(name: string): boolean {
    const bit = PIN_NAMES.indexOf(name.toUpperCase());
    const { state, matrix } = this.devices.pins;
    return bit >= 0 ? ((state.pressed >> bit) & 1) === 1 : matrix.isDown(name);
  }

  setButton(name: string, down: boolean): void {
    const bit = PIN_NAMES.indexOf(name.toUpperCase());
    const { pins } = this.devices;
    if (bit >= 0) pins.press(1 << bit, down);
    else if (!pins.matrix.press(name, down)) throw new InputError(`the EM73880 has no pin '${name}'`);
    this.devices.changed();
  }

  setSwitch(name: string): void {
    throw new InputError(`the EM73880 has no switch '${name}'`);
  }

  reset(): void {
    this.devices.reset();
    this.cpu.reset();
  }

  private register(name: string): Access {
    const access = this.registers.get(name);
    if (!access) throw new InputError(`the EM73880 has no register '${name}'`);
    return access;
  }

  private watchdogReset(): void {
    const seconds = this.devices.watchdog.timeout / TICKS_PER_SECOND;
    const message = `the watchdog was not cleared for ${seconds} s, and has reset the chip; write P21 with bit 3 clear`;
    this.probe.caution(WATCHDOG_RESET.rule, message, this.pc);
    this.reset();
  }
}
