import type { CallStack } from '../../machine/call-stack';
import { Clock } from '../../machine/clock';
import type { MachineDescription } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { NO_NAMES } from '../../machine/instruction-set';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Activity, StateMigration, Machine } from '../../machine/machine';
import { Probe } from '../../machine/probe';
import type { State } from '../../machine/state';
import { takeMarked, type Writes } from '../../machine/write-marks';
import type { Board, BoardDesign } from './boards/board';
import { Cpu } from './cpu/cpu';
import { execute } from './cpu/execute';
import { INSTRUCTION_SET } from './cpu/instruction-set';
import { remarkOn } from './cpu/remark';
import { ExternalMemory } from './devices/external-memory';
import { InternalMemory } from './devices/internal-memory';
import { Peripherals, RUNNING } from './devices/peripherals';
import { registerAccess, type Access } from './register-access';
import { BP } from './io';
import { ADDRESS_MASK, INTERNAL, INTERNAL_SIZE, MEMORY, MEMORY_SIZE } from './spaces';

/** An SC62015 on a board. Fill its memory, and then `reset` it. */
export class Sc62015 implements Machine {
  readonly description: MachineDescription;
  readonly state: State;
  readonly notes: State;
  readonly clock = new Clock(1);
  readonly probe: Probe;
  readonly calls: CallStack;
  readonly dataStack: Machine['dataStack'];
  readonly memory: ExternalMemory;
  migration: StateMigration | undefined = undefined;
  readonly board: Board;
  private readonly peripherals: Peripherals;
  private readonly internal: InternalMemory;
  private readonly cpu: Cpu;
  private readonly registers: ReadonlyMap<string, Access>;

  constructor(design: BoardDesign) {
    const { clock } = this;
    this.description = design.description;
    const probe = (this.probe = new Probe(design.description, clock, () => locate(MEMORY, this.cpu.start)));
    const external = (this.memory = new ExternalMemory(probe));
    const board = (this.board = design.build(external, probe));
    const peripherals = (this.peripherals = new Peripherals(clock, probe, board));
    const internal = (this.internal = new InternalMemory(peripherals, probe));
    const cpu = (this.cpu = new Cpu({ clock, probe, external, internal, peripherals }));
    const calls = (this.calls = cpu.calls);
    this.registers = registerAccess(cpu, board.lcd);
    this.state = {
      clock: clock.state,
      calls: calls.state,
      cpu: cpu.state,
      chip: peripherals.state,
      board: board.state,
    };
    this.dataStack = { pointer: 'U', use: cpu.userStack };
    this.notes = { calls: calls.notes, userStack: cpu.userStack.notes };
  }

  get pc(): Location {
    return locate(MEMORY, this.cpu.state.pc);
  }

  get activity(): Activity {
    if (this.peripherals.power.mode !== RUNNING) return 'halted';
    return this.peripherals.interrupts.accepted < 0 ? 'executing' : 'interrupting';
  }

  burst(endCycle: number): void {
    const { clock, cpu, peripherals } = this;
    const { accepted, isMaskChanging } = peripherals.interrupts;
    clock.beginBurst(isMaskChanging ? clock.cycles : Math.min(endCycle, peripherals.due));
    if (peripherals.power.mode !== RUNNING) clock.idle();
    else if (accepted >= 0) cpu.acceptInterrupt(accepted);
    else execute(cpu);
    clock.endBurst();
    peripherals.update();
  }

  catchUp(): void {
    this.peripherals.buzzer.catchUp();
  }

  restored(): void {
    this.cpu.start = this.cpu.state.pc;
    this.peripherals.restored();
  }

  takeWrites(): Writes {
    return takeMarked([MEMORY, this.memory.marks], [INTERNAL, this.internal.marks]);
  }

  peek(location: Location): number {
    const offset = offsetOf(location);
    if (spaceOf(location) === MEMORY) return this.memory.peek(offset);
    return spaceOf(location) === INTERNAL ? this.peripherals.cells[offset] : (this.board.lcd?.peek(offset) ?? 0);
  }

  isAlias(location: Location): boolean {
    return spaceOf(location) === MEMORY && this.memory.homeOf(offsetOf(location)) !== offsetOf(location);
  }

  readRegister(name: string): number {
    const [read] = this.register(name);
    return read();
  }

  /** A small address means what it does as an operand with no PRE byte: an offset from BP. */
  dataLocation(address: number): Location | undefined {
    if (address < 0 || address >= MEMORY_SIZE) return undefined;
    if (address >= INTERNAL_SIZE) return locate(MEMORY, address);
    return locate(INTERNAL, (this.peripherals.cells[BP] + address) % INTERNAL_SIZE);
  }

  drawScreen(frame: Uint8Array): void {
    this.board.drawScreen(frame, this.peripherals);
  }

  dotSource(cell: number): { location: Location; bit: number } | undefined {
    return this.board.dotSource(cell);
  }

  isSwitchOn(name: string): boolean {
    const { inputs, uart } = this.peripherals;
    if (name === 'irq' || name === 'ci') return inputs[name];
    return name === 'break' ? uart.state.isBreakHeld : name === 'parity-error' && uart.state.hasWrongParity;
  }

  remark(): string | undefined {
    return remarkOn(this.cpu);
  }

  poke(location: Location, value: number): void {
    const offset = offsetOf(location);
    if (spaceOf(location) === MEMORY) this.memory.poke(offset, value);
    else if (spaceOf(location) === INTERNAL) this.peripherals.poke(offset, value & 0xff);
    else this.board.lcd?.poke(offset, value);
    this.peripherals.update();
  }

  writeRegister(name: string, value: number): void {
    const [, write] = this.register(name);
    write(value);
    this.peripherals.update();
  }

  /** The routine's own way of returning tells whether the call is far. */
  call(entry: Location): void {
    const { peripherals, memory } = this;
    const read = (offset: number): number => memory.peek(offset & ADDRESS_MASK);
    const ahead = new Set([offsetOf(entry)]);
    let isFar = false;
    for (const offset of ahead) {
      const { mnemonic, successors, target } = INSTRUCTION_SET.disassemble(read, offset, NO_NAMES);
      isFar = /^retf$/i.test(mnemonic);
      if (isFar || /^ret$/i.test(mnemonic)) break;
      for (const next of successors) ahead.add(next);
      if (target !== undefined && !INSTRUCTION_SET.calls.test(mnemonic)) ahead.add(target);
    }
    if (peripherals.power.mode !== RUNNING) peripherals.setPower(RUNNING);
    this.cpu.interpose(offsetOf(entry), isFar);
    peripherals.update();
  }

  isButtonDown(name: string): boolean {
    return name === 'on' ? this.peripherals.inputs.on : this.board.isKeyDown(name);
  }

  setButton(name: string, down: boolean): void {
    if (name === 'on') this.peripherals.setInput(name, down);
    else this.board.setKey(name, down);
    this.peripherals.sense();
    this.peripherals.update();
  }

  setSwitch(name: string, on: boolean): void {
    const { peripherals } = this;
    if (name === 'irq' || name === 'ci') peripherals.setInput(name, on);
    else if (name === 'break') peripherals.uart.setBreak(on);
    else if (name === 'parity-error') peripherals.uart.state.hasWrongParity = on;
    peripherals.update();
  }

  reset(): void {
    this.peripherals.reset();
    this.cpu.reset();
  }

  receive(text: string): void {
    this.peripherals.uart.receive(text);
  }

  private register(name: string): Access {
    const access = this.registers.get(name);
    if (!access) throw new InputError(`the ${this.description.title} has no register '${name}'`);
    return access;
  }
}
