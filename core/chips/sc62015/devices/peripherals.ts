import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import { IGNORED_WRITE } from '../cautions';
import * as io from '../io';
import { MAPPED_REGISTERS } from '../registers';
import { INTERNAL_SIZE } from '../spaces';
import { Buzzer, type Drive } from './buzzer';
import { Interrupts } from './interrupts';
import { Timers } from './timers';
import { Uart } from './uart';

export const RUNNING = 0;
export const HALTED = 1;
export const POWERED_OFF = 2;

const AME = 0x80;
// SCR
const ISE = 0x80;
const CI_ENABLE = 0x40;
const VDDC = 0x08;
// LCC
const KSD = 0x04;
// SSR
const ONK = 0x08;
const RSF = 0x04;
const CI = 0x02;

/** By the BZ field of SCR; its last two values copy the CI pin. */
const DRIVES: readonly Drive[] = [0, 1, 2000, 4000, 0, 1];

/** What a board connects to the chip's ports. */
export interface Pins {
  /** The levels of KI7 to KI0, given those of KO15 to KO0. */
  keyInputs(strobes: number): number;
  /** The size of the RAM on CE0 that AMC gives, or 0 while the address modify function is off. */
  modifyAddresses(size: number): void;
}

export type InputPin = 'on' | 'irq' | 'ci';

/** All of the chip but its CPU: internal memory's cells, the devices behind the top 17 of them, and standby. */
export class Peripherals {
  readonly cells = new Uint8Array(INTERNAL_SIZE);
  readonly interrupts: Interrupts;
  readonly timers: Timers;
  readonly uart: Uart;
  readonly buzzer: Buzzer;
  /** `ePort` is what the outside drives high. */
  readonly inputs = { on: false, irq: false, ci: false, ePort: new Uint8Array(2) };
  readonly power = { mode: RUNNING };
  readonly state;

  constructor(
    private readonly clock: Clock,
    private readonly probe: Probe,
    private readonly pins: Pins,
  ) {
    const { cells, inputs, power } = this;
    const interrupts = (this.interrupts = new Interrupts(cells, clock));
    const timers = (this.timers = new Timers(cells, clock));
    const uart = (this.uart = new Uart(cells, clock, probe));
    this.buzzer = new Buzzer(clock, probe, () => this.buzzerDrive());
    this.state = { cells, inputs, power, interrupts: interrupts.state, timers: timers.state, uart: uart.state };
  }

  /** The cycle of the next event. */
  get due(): number {
    return Math.min(this.timers.due, this.uart.due);
  }

  /** Between steps: lets what is due happen, and ends standby if there is cause. */
  update(): void {
    this.timers.update();
    this.uart.update();
    const { mode } = this.power;
    if (mode !== RUNNING && this.hasWakingRequest(mode === HALTED)) this.setPower(RUNNING);
  }

  /** HALT or OFF. With a request already waiting, even the slow timer's, it does nothing. */
  sleep(mode: number): void {
    this.timers.update();
    if (this.hasWakingRequest(true)) return;
    this.cells[io.SSR] |= RSF;
    this.setPower(mode);
    this.clock.endBurst();
  }

  /** The RESET pin. Whatever is not named here is kept. */
  reset(): void {
    this.uart.reset();
    this.setPower(RUNNING);
    this.interrupts.setMaskAtOnce(0);
    this.cells[io.SSR] &= ~RSF;
    this.write(io.SCR, 0);
    this.write(io.AMC, this.cells[io.AMC] & ~AME);
  }

  write(address: number, value: number): void {
    switch (address) {
      case io.KI:
      case io.EIL:
      case io.EIH:
      case io.USR:
      case io.RXD:
      case io.SSR:
        return this.refuse(address);
      case io.UCR:
        return this.uart.writeControl(value);
      case io.TXD:
        return this.uart.send(value);
      case io.IMR:
        return this.interrupts.writeMask(value);
      case io.ISR:
        this.cells[address] = value & ~io.IRM;
        this.clock.endBurst();
        return this.sense();
      case io.SCR:
        this.catchUp();
        this.cells[address] = value;
        this.applyClocks();
        return this.sense();
      default:
        this.cells[address] = value;
        if (address === io.AMC) this.applyAddressModify();
        else if (address > io.AMC) this.sense();
    }
  }

  /** The debugger's write. It reaches read-only registers, drives the E port's inputs, and sends nothing. */
  poke(address: number, value: number): void {
    if (address === io.IMR) {
      this.interrupts.setMaskAtOnce(value);
    } else if (address === io.EIL || address === io.EIH) {
      this.inputs.ePort[address - io.EIL] = value;
      this.sense();
    } else if (MAPPED_REGISTERS.get(address)?.access) {
      this.cells[address] = value;
    } else {
      this.write(address, value);
    }
  }

  setInput(pin: InputPin, isHigh: boolean): void {
    this.buzzer.catchUp();
    this.inputs[pin] = isHigh;
    this.sense();
  }

  /** Reads the input pins. A request that comes from a level is made again for as long as the level lasts. */
  sense(): void {
    const { cells, inputs } = this;
    const keys = this.pins.keyInputs(cells[io.LCC] & KSD ? 0 : (cells[io.KOH] << 8) | cells[io.KOL]);
    cells[io.KI] = keys;
    cells[io.EIL] = cells[io.EOL] | inputs.ePort[0];
    cells[io.EIH] = cells[io.EOH] | inputs.ePort[1];
    cells[io.SSR] = (cells[io.SSR] & RSF) | (inputs.on ? ONK : 0) | (inputs.ci && cells[io.SCR] & CI_ENABLE ? CI : 0);
    const requests = (keys ? io.KEYI : 0) | (inputs.on ? io.ONKI : 0) | (inputs.irq ? io.EXI : 0);
    if (requests & ~cells[io.ISR]) this.clock.endBurst();
    cells[io.ISR] |= requests;
  }

  restored(): void {
    this.buzzer.restored();
    this.applyAddressModify();
  }

  private catchUp(): void {
    this.timers.update();
    this.buzzer.catchUp();
  }

  private refuse(address: number): void {
    const name = MAPPED_REGISTERS.get(address)?.name;
    this.probe.caution(IGNORED_WRITE, `${name} is read-only, so this write does nothing`);
  }

  /** The masks play no part in waking. */
  private hasWakingRequest(countsTimer: boolean): boolean {
    const sources = io.ONKI | io.KEYI | (countsTimer ? io.STI : 0) | (this.cells[io.SCR] & ISE ? io.EXI : 0);
    return (this.cells[io.ISR] & sources) !== 0;
  }

  setPower(mode: number): void {
    this.catchUp();
    this.power.mode = mode;
    this.applyClocks();
    this.uart.setClocked(mode === RUNNING);
  }

  private applyClocks(): void {
    const { mode } = this.power;
    this.timers.setClocks(mode === RUNNING, mode !== POWERED_OFF && !(this.cells[io.SCR] & VDDC));
  }

  private applyAddressModify(): void {
    const control = this.cells[io.AMC];
    this.pins.modifyAddresses(control & AME ? ((control & 0x3f) + 1) * 0x800 : 0);
  }

  private buzzerDrive(): Drive {
    const drive = DRIVES.at((this.cells[io.SCR] >> 4) & 7) ?? (this.inputs.ci ? 1 : 0);
    return drive > 1 && this.power.mode === POWERED_OFF ? 0 : drive;
  }
}
