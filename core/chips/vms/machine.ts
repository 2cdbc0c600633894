// The Dreamcast VMS: an LC8670 with its devices, wired to the debugger's seam.
import { isSame } from '../../machine/bytes';
import { CallStack } from '../../machine/call-stack';
import { Clock } from '../../machine/clock';
import { allRegisters, locationText } from '../../machine/description';
import { hex } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Activity, Machine } from '../../machine/machine';
import { Probe } from '../../machine/probe';
import type { State } from '../../machine/state';
import type { Writes } from '../../machine/write-marks';
import { Bus } from './cpu/bus';
import { Control } from './cpu/control';
import { Cpu } from './cpu/cpu';
import { createCells, cellOf, isXram, locationOf, SLOW } from './cpu/memory-map';
import { Program, ROM_ORIGIN } from './cpu/program';
import { RegisterWatch } from './cpu/register-watch';
import { realStack } from './cpu/stack';
import { FORM_OF_OPCODE } from './cpu/table';
import { BUTTONS, DESCRIPTION, POINTERS } from './description';
import { Connector } from './devices/connector';
import { FlashChip, PAGE_SIZE } from './devices/flash';
import { NONE } from './devices/interrupts';
import type { Maple } from './devices/maple';
import { RC_FREQUENCY } from './devices/oscillators';
import { Peripherals } from './devices/peripherals';
import { VmsMigration } from './migration';
import { Inspector } from './inspector';
import { P7, PCON, SFR_START, SP, STACK_START } from './sfr';
import { FLASH, RAM1, ROM, SFR, WRAM, XRAM } from './spaces';

export interface VmsOptions {
  /** 64 KB. The machine takes a copy. */
  readonly rom: Uint8Array;
  /** 128 KB. The machine takes a copy. */
  readonly flash: Uint8Array;
  /** In hertz. */
  readonly rcFrequency?: number;
  /** For the built-in ROM: the only addresses at which a game can enter it. */
  readonly romEntries?: ReadonlySet<number>;
  /** Fills RAM bank 0 before the first instruction. */
  readonly seedRam?: (ram0: Uint8Array) => void;
}

const REGISTERS = new Map(allRegisters(DESCRIPTION).map((register) => [register.name, register]));

export class VmsMachine implements Machine {
  readonly description = DESCRIPTION;
  readonly clock = new Clock(1);
  readonly probe: Probe = new Probe(DESCRIPTION, this.clock, () => this.program.state.instruction);
  readonly calls: CallStack;
  readonly state: State;
  readonly notes: State;
  readonly connector: Connector;
  readonly migration: VmsMigration;
  private readonly cells = createCells();
  private readonly program: Program;
  private readonly devices: Peripherals;
  private readonly flashChip: FlashChip;
  private readonly inspector: Inspector;
  private readonly bus: Bus;
  private readonly cpu: Cpu;
  private readonly registerWatch: RegisterWatch;

  constructor({ rom, flash, rcFrequency = RC_FREQUENCY, romEntries, seedRam }: VmsOptions) {
    const { cells, clock, probe } = this;
    const calls = (this.calls = new CallStack(probe, realStack(cells)));
    const program = (this.program = new Program(rom, flash, probe));
    const devices = (this.devices = new Peripherals(cells, clock, probe, rcFrequency, () =>
      inspector.timekeeping.losingTick(),
    ));
    const parts = { cells, clock, probe, calls, program, devices };
    const inspector: Inspector = (this.inspector = new Inspector({ ...parts, checksRom: romEntries !== undefined }));
    this.flashChip = new FlashChip(cells, program, probe, devices);
    this.migration = new VmsMigration(program, devices, calls, romEntries && rom);
    this.connector = new Connector(devices);
    this.bus = new Bus(cells, program, devices, inspector, probe, calls);
    const control = new Control({ ...parts, flash: this.flashChip, inspector, romEntries });
    this.cpu = new Cpu(program, this.bus, control, clock, calls, probe, devices);
    this.registerWatch = new RegisterWatch(cells, probe);
    this.state = {
      clock: clock.state,
      calls: calls.state,
      cells,
      program: program.state,
      devices: devices.state,
      flashChip: this.flashChip.state,
      connector: this.connector.state,
      inspector: inspector.state,
      heritage: this.migration.state,
    };
    this.notes = { calls: calls.notes, inspector: inspector.notes, unset: devices.workRam.unset.notes };
    cells[SP] = STACK_START - 1;
    seedRam?.(cells.subarray(0, SFR_START));
    this.reset();
  }

  /** The live bytes of both banks. Change them only through `poke`. */
  get flash(): Uint8Array {
    return this.program.state.flash;
  }

  get maple(): Maple {
    return this.devices.maple;
  }

  get pc(): Location {
    return this.program.state.origin + this.program.state.pc;
  }

  get activity(): Activity {
    if (this.devices.interrupts.state.accepted !== NONE) return 'interrupting';
    return this.cells[PCON] === 0 ? 'executing' : 'halted';
  }

  burst(endCycle: number): void {
    const { clock, devices, inspector } = this;
    const { dueAt } = inspector;
    const watchesRegisters = this.registerWatch.begin();
    // A request that stands now will be sampled by the very next step.
    const isSingleStep = watchesRegisters || devices.interrupts.choose() !== NONE;
    const end = Math.min(endCycle, devices.dueAt, dueAt === Infinity ? endCycle : clock.cycleAt(dueAt));
    clock.beginBurst(isSingleStep ? 0 : end);
    devices.beginBurst();
    this.bus.selectView();

    if (devices.interrupts.state.accepted !== NONE) this.enterInterrupt();
    else if (this.cells[PCON] === 0) this.cpu.run();
    else clock.idle();

    clock.endBurst();
    devices.endBurst();
    if (watchesRegisters) this.registerWatch.end();
    if (dueAt !== Infinity && clock.time >= dueAt) inspector.passTime();
    if (this.migration.state.awaitsRom) this.migration.handOver();
  }

  catchUp(): void {
    this.devices.catchUp();
  }

  restored(): void {
    this.program.restored();
    this.migration.restored();
    this.connector.restored();
    this.devices.reschedule();
  }

  takeWrites(): Writes {
    return this.bus.takeWrites();
  }

  peek(location: Location): number {
    switch (spaceOf(location)) {
      case ROM:
      case FLASH:
        return this.program.peek(location);
      case SFR:
        return this.devices.peek(cellOf(location));
      case WRAM:
        return this.devices.workRam.bytes[offsetOf(location)];
      default:
        return this.cells[cellOf(location)];
    }
  }

  poke(location: Location, value: number): void {
    const byte = value & 0xff;
    switch (spaceOf(location)) {
      case ROM:
        return this.program.poke(location, byte);
      case FLASH:
        this.maple.overtake();
        return this.program.poke(location, byte);
      case SFR:
        return this.pokeRegister(cellOf(location), byte);
      case WRAM:
        return this.devices.workRam.poke(offsetOf(location), byte);
      default:
        if (spaceOf(location) !== XRAM || isXram(offsetOf(location))) this.cells[cellOf(location)] = byte;
    }
  }

  readRegister(name: string): number {
    const { location, access } = REGISTERS.get(name) ?? {};
    if (location === undefined) return this.program.state.pc;
    return access === 'write-only' ? this.cells[cellOf(location)] : this.peek(location);
  }

  writeRegister(name: string, value: number): void {
    const { location, access } = REGISTERS.get(name) ?? {};
    if (name === 'PC') this.program.state.pc = value & 0xffff;
    else if (location === undefined) return;
    else if (access === 'write-only') this.devices.store(cellOf(location), value & 0xff);
    else this.poke(location, value);
  }

  dataLocation(address: number, code: Location): Location | undefined {
    if (address < 0 || address > 0x1ff) return undefined;
    // A game's variables stay in bank 1 while the BIOS is at work in bank 0.
    if (address < SFR_START && spaceOf(code) === FLASH && this.program.inRom) return locate(RAM1, address);
    const cell = this.bus.cellAt(address);
    return cell === SLOW ? undefined : locationOf(cell);
  }

  pointedAt(pointer: string): Location | undefined {
    const { bus } = this;
    const j = POINTERS.indexOf(pointer);
    return this.dataLocation(((j & 2) << 7) | this.cells[bus.cellAt(bus.pointerAddress(j))], this.pc);
  }

  remark(): string | undefined {
    const opcode = this.peek(this.pc);
    if (!FORM_OF_OPCODE[opcode].operands.includes('@Rj')) return undefined;
    const pointer = POINTERS[opcode & 3];
    const location = this.pointedAt(pointer);
    const target = location && `${locationText(DESCRIPTION, location)} = 0x${hex(this.peek(location))}`;
    return `${pointer} is ${target ?? 'in no XRAM bank'}`;
  }

  /** Whether a console may have put something else in this page of flash than it held `atLaunch`. */
  isDownloaded(location: Location, atLaunch: Uint8Array): boolean {
    if (!this.maple.state.hasBeenDocked || spaceOf(location) !== FLASH) return false;
    const start = offsetOf(location) & -PAGE_SIZE;
    return !isSame(this.flash.subarray(start, start + PAGE_SIZE), atLaunch.subarray(start, start + PAGE_SIZE));
  }

  drawScreen(frame: Uint8Array): void {
    this.devices.lcd.draw(frame);
  }

  dotSource(cell: number): { location: Location; bit: number } | undefined {
    return this.devices.lcd.sourceOf(cell);
  }

  powerUsage(): number[] {
    return this.devices.oscillators.usage();
  }

  call(entry: Location): void {
    if (this.cells[PCON] !== 0) this.devices.poke(PCON, 0);
    this.cpu.interpose(entry & 0xffff);
  }

  isButtonDown(name: string): boolean {
    const bit = BUTTONS.findIndex((button) => button.name === name);
    return ((this.devices.port3.state.pressed >> bit) & 1) === 1;
  }

  setButton(name: string, down: boolean): void {
    const bit = BUTTONS.findIndex((button) => button.name === name);
    if (bit >= 0) this.devices.port3.setButton(bit, down);
    if (name === 'mode') this.inspector.leaving.modeButton(down);
  }

  isSwitchOn(name: string): boolean {
    return this.connector.isSwitchOn(name);
  }

  setSwitch(name: string, on: boolean): void {
    this.connector.setSwitch(name, on);
    if (name === 'docked') this.inspector.leaving.docking(on);
    this.migration.handOver();
  }

  takeMessage(frame: readonly number[]): void {
    this.maple.receive(frame);
  }

  reset(): void {
    const { program } = this;
    this.devices.reset();
    this.flashChip.reset();
    this.calls.truncate(0);
    this.inspector.reset();
    program.select(ROM_ORIGIN);
    program.state.pc = 0;
    this.migration.handOver();
  }

  private enterInterrupt(): void {
    const { devices } = this;
    const source = devices.interrupts.begin();
    this.cpu.enterInterrupt(source);
    // Accepting samples requests as an instruction does, so a higher one comes before the handler's first.
    if (!this.migration.state.hasPresentTiming) devices.holdOffInterrupts();
    if (this.cells[PCON] !== 0) devices.store(PCON, 0);
    this.inspector.enteredInterrupt(source);
    this.probe.interrupted(source);
  }

  private pokeRegister(address: number, value: number): void {
    if (address === P7) return this.connector.forcePins(value);
    const top = this.cells[SP];
    this.devices.poke(address, value);
    if (address === SP) this.calls.repoint(top);
  }
}

/** Plugs two units together. */
export function link(first: VmsMachine, second: VmsMachine): void {
  first.connector.attach(second.connector);
}
