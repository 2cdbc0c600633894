// The CPU's way to data memory and the stack. Most accesses are a lookup in the current view; the rest come through the
// slow path, which serves the devices, the debugger's watches and the cautions.
import type { CallStack } from '../../../machine/call-stack';
import type { Probe } from '../../../machine/probe';
import type { Writes } from '../../../machine/write-marks';
import { XRAM_LOCKED } from '../devices/lcd';
import { isOnQuartz } from '../devices/oscillators';
import type { Peripherals } from '../devices/peripherals';
import type { Inspector } from '../inspector';
import { OCR, PSW, SFR_START, SP, STACK_LIMIT, STACK_START, VCCR, XBNK, XRAM_START } from '../sfr';
import { FirstWrites } from './first-writes';
import {
  Access,
  applyWatches,
  isXram,
  locationOf,
  NO_XRAM,
  RAM1_CELLS,
  RAMBK0,
  SLOW,
  statusWord,
  viewOf,
  VIEWS,
  WATCHED_VIEW,
  XRAM_BANK_SIZE,
  XRAM_CELLS,
} from './memory-map';
import type { Program } from './program';

export class Bus {
  readonly views = VIEWS.slice();
  view = WATCHED_VIEW;
  /** Made by the first `takeWrites`. */
  private firstWrites: FirstWrites | undefined = undefined;
  /** The probe's, as `views` reflects them. The debugger replaces them to change them. */
  private watches: Probe['watches'] = undefined;
  private hasFastPath = true;

  constructor(
    readonly cells: Uint8Array,
    private readonly program: Program,
    private readonly devices: Peripherals,
    private readonly inspector: Inspector,
    private readonly probe: Probe,
    private readonly calls: CallStack,
  ) {}

  get ramBank(): number {
    return (this.cells[PSW] & RAMBK0) >> 1;
  }

  /** Call it before each burst, and when a register that it reads has changed. */
  selectView(): void {
    const { cells } = this;
    const xramBank = cells[VCCR] & XRAM_LOCKED || isOnQuartz(cells[OCR]) ? NO_XRAM : cells[XBNK];
    if (this.watches !== this.probe.watches) {
      this.watches = this.probe.watches;
      this.hasFastPath = applyWatches(this.views, this.watches);
      this.firstWrites?.guard();
    }
    this.view = this.hasFastPath ? viewOf(this.ramBank, xramBank, !this.program.inRom) : WATCHED_VIEW;
  }

  /** `cycles` is the length of the instruction, which reads in the first of them. */
  read(address: number, cycles: number, modifies: boolean): number {
    const cell = this.views[this.view + address];
    return cell >= 0 ? this.cells[cell] : this.readSlowly(address, cycles, modifies);
  }

  write(address: number, value: number): void {
    const cell = this.views[this.view + Access.Write + address];
    if (cell >= 0) this.cells[cell] = value;
    else this.writeSlowly(address, value);
  }

  /** The stack, the registers and work RAM are written in other ways too, so they are left out. */
  takeWrites(): Writes {
    this.firstWrites ??= new FirstWrites(this.views);
    return this.firstWrites.take();
  }

  /** The address in @Rj: R0 and R1 point into RAM, and R2 and R3 above it (3.4.1). */
  indirect(j: number): number {
    return ((j & 2) << 7) | this.read(this.pointerAddress(j), 1, false);
  }

  pointerAddress(j: number): number {
    return ((this.cells[PSW] >> 1) & 0xc) | j;
  }

  push(value: number): void {
    const { cells } = this;
    const top = cells[SP] + 1;
    if (top > STACK_LIMIT || this.watches !== undefined) this.notePush(top, value);
    cells[top & 0xff] = value;
    cells[SP] = top;
  }

  pop(): number {
    const { cells } = this;
    const top = cells[SP];
    if (top < STACK_START || this.watches !== undefined) this.notePop(top);
    cells[SP] = top - 1;
    return cells[top];
  }

  /** The cell that an address names with the banks now selected, or SLOW if there is none. */
  cellAt(address: number): number {
    if (address < SFR_START) return this.ramBank * RAM1_CELLS + address;
    if (address < XRAM_START) return address;
    const bank = this.cells[XBNK];
    return bank === NO_XRAM ? SLOW : XRAM_CELLS + bank * XRAM_BANK_SIZE + address - XRAM_START;
  }

  private readSlowly(address: number, cycles: number, modifies: boolean): number {
    const cell = this.cellAt(address);
    let value: number;
    if (address < SFR_START) value = this.cells[cell];
    else if (address >= XRAM_START) value = this.reachesXram(cell) ? this.cells[cell] : 0xff;
    else if (address === PSW) value = statusWord(this.cells);
    else {
      value = this.devices.read(address, cycles, modifies);
      this.inspector.readRegister(address, modifies);
    }
    if (this.watches !== undefined && cell !== SLOW) this.probe.read(locationOf(cell), value);
    return value;
  }

  private writeSlowly(address: number, value: number): void {
    const cell = this.cellAt(address);
    if (address >= XRAM_START && !this.reachesXram(cell)) return this.inspector.display.droppedWrite(address);
    const isRegister = address >= SFR_START && address < XRAM_START;
    if (this.watches !== undefined) {
      this.probe.written(locationOf(cell), isRegister ? this.devices.latch(address) : this.cells[cell], value);
    }
    if (isRegister) return this.writeRegister(address, value);
    if (cell < STACK_START) this.inspector.writingSystemRam(cell);
    this.cells[cell] = value;
    this.firstWrites?.note(cell, this.view + Access.Write + address);
  }

  private writeRegister(address: number, value: number): void {
    this.inspector.writingRegister(address, value);
    const top = this.cells[SP];
    this.devices.write(address, value);
    if (address === SP) this.calls.repoint(top);
    else this.selectView();
  }

  private reachesXram(cell: number): boolean {
    if (cell === SLOW || !isXram(cell - XRAM_CELLS)) return false;
    if (this.cells[VCCR] & XRAM_LOCKED) return false;
    if (isOnQuartz(this.cells[OCR])) this.inspector.display.usingXramOnQuartz();
    return true;
  }

  private notePush(top: number, value: number): void {
    this.inspector.pushing(top);
    this.probe.written(locationOf(top & 0xff), this.cells[top & 0xff], value);
  }

  private notePop(top: number): void {
    this.inspector.popping(top);
    this.probe.read(locationOf(top), this.cells[top]);
  }
}
