// All the devices behind the SFRs, and their timing against the CPU.
//
// Devices are lazy. They stand at `syncedAt`, and jump forward when a register is touched or when `dueAt` comes: the
// next cycle at which one of them requests an interrupt or moves a serial pin. No burst runs past `dueAt`.
//
// Requests are sampled one cycle before an instruction ends, so before its write. A burst ends as soon as one could
// be accepted, so only its last instruction needs a sample.
import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import { INCE, statusWord } from '../cpu/memory-map';
import * as sfr from '../sfr';
import { BaseTimer } from './base-timer';
import { Buzzer } from './buzzer';
import { LONG, NEVER, type Counter } from './counter';
import { Interrupts, NONE } from './interrupts';
import { Lcd } from './lcd';
import { Maple } from './maple';
import { HOLD, Oscillators } from './oscillators';
import { PolledRegisters } from './polled-registers';
import { Port1 } from './port1';
import { Port3 } from './port3';
import { DOCKED, Port7 } from './port7';
import { ABSENT, HOLDS_OFF, LIVE, POLLED, STORED_BITS, TIMED, WRITE_ONLY } from './register-traits';
import { Timer0 } from './timer0';
import { Timer1 } from './timer1';
import { WorkRam } from './work-ram';

export class Peripherals {
  readonly interrupts: Interrupts;
  readonly oscillators: Oscillators;
  readonly timer0: Timer0;
  readonly timer1: Timer1;
  readonly baseTimer: BaseTimer;
  readonly port1: Port1;
  readonly port3: Port3;
  readonly port7: Port7;
  readonly lcd: Lcd;
  readonly workRam: WorkRam;
  readonly maple: Maple;
  readonly polled: PolledRegisters;
  readonly state;
  dueAt = 0;
  private readonly buzzer: Buzzer;
  /** Whether the step that ends this burst has had its sample. */
  private sampled = true;

  constructor(
    private readonly cells: Uint8Array,
    private readonly clock: Clock,
    probe: Probe,
    rcFrequency: number,
    onLostTick: () => void,
  ) {
    this.interrupts = new Interrupts(cells);
    this.oscillators = new Oscillators(cells, clock, rcFrequency);
    this.timer0 = new Timer0(cells);
    this.timer1 = new Timer1(cells);
    this.baseTimer = new BaseTimer(cells, clock, this.timer0.prescaler, onLostTick);
    this.port1 = new Port1(cells, this.timer1);
    this.port3 = new Port3(cells);
    this.port7 = new Port7(cells, this.timer0);
    this.lcd = new Lcd(cells);
    this.workRam = new WorkRam(cells, probe);
    this.maple = new Maple(cells, this.workRam);
    this.polled = new PolledRegisters(cells, clock);
    this.buzzer = new Buzzer(this.timer1, this.port1, clock, probe);
    this.state = {
      syncedAt: 0,
      interrupts: this.interrupts.state,
      power: this.oscillators.state,
      timer0: this.timer0.state,
      timer1: this.timer1.state,
      baseTimer: this.baseTimer.state,
      serial: this.port1.state,
      port3: this.port3.state,
      port7: this.port7.state,
      lcd: this.lcd.state,
      workRam: this.workRam.bytes,
      maple: this.maple.state,
    };
  }

  get isDocked(): boolean {
    return (this.port7.state.pins & DOCKED) !== 0;
  }

  /** SP and all memory survive a reset (5.4.2). */
  reset(): void {
    const { cells, port1 } = this;
    this.catchUp();
    this.lcd.changingMode(0);
    cells.fill(0, sfr.SFR_START, sfr.SP).fill(0, sfr.SP + 1, sfr.XRAM_START);
    for (const device of [this.interrupts, this.timer0, this.timer1, port1.channel0, port1.channel1]) device.reset();
    this.baseTimer.written();
    port1.settle();
    this.updatePower();
    this.reschedule();
  }

  beginBurst(): void {
    this.sampled = false;
    this.polled.forget();
  }

  endBurst(): void {
    this.sample();
    if (this.dueAt <= this.clock.cycles) this.advanceTo(this.clock.cycles);
  }

  /** Drops this step's sample: one more instruction runs before any interrupt. */
  holdOffInterrupts(): void {
    this.sampled = true;
    this.interrupts.state.accepted = NONE;
    this.clock.endBurst();
  }

  /** Between steps only. */
  catchUp(): void {
    this.advanceTo(this.clock.cycles);
    this.buzzer.sound(this.clock.cycles);
  }

  /** A program's read, in the first of its instruction's `cycles`. */
  read(address: number, cycles: number, modifies: boolean): number {
    if (address === sfr.VTRBF) return this.workRam.read();
    if (LIVE[address]) {
      const now = this.clock.cycles;
      if (cycles === 1 && this.dueAt <= now) this.sample();
      this.advanceTo(now - cycles + 1);
    }
    if (modifies && (address === sfr.P1 || address === sfr.P3)) return this.cells[address];
    // T1LR and T1HR share their addresses with the counters, which only a plain read sees.
    if (WRITE_ONLY[address] !== undefined && (modifies || !LIVE[address])) return 0xff;
    const value = this.content(address) | ABSENT[address];
    if (POLLED[address]) this.polled.remember(address, value, Math.min(this.dueAt, this.nextChangeOf(address)));
    return value;
  }

  /** A program's write, as its instruction ends. */
  write(address: number, value: number): void {
    if (address === sfr.VTRBF) return this.workRam.write(value);
    if (HOLDS_OFF[address]) this.holdOffInterrupts();
    if (!TIMED[address] || this.changesOnlyInce(address, value)) return this.storePlain(address, value);
    this.sample();
    this.storeTimed(address, value);
    this.limitBurst();
  }

  /** What a write to this address replaces. */
  latch(address: number): number {
    return address === sfr.VTRBF || address === sfr.PSW ? this.content(address) : this.cells[address];
  }

  /** The debugger's read. It sees into write-only registers, and sees absent bits as 0. */
  peek(address: number): number {
    if (LIVE[address]) this.advanceTo(this.clock.cycles);
    return ABSENT[address] === 0xff ? 0xff : this.content(address);
  }

  /** The debugger's write, which reaches the counters and moves no address. */
  poke(address: number, value: number): void {
    const counter = this.counterAt(address);
    if (address === sfr.VTRBF) this.workRam.poke(this.workRam.address, value);
    else if (counter === undefined) this.store(address, value);
    else {
      this.catchUp();
      counter.state.count = value;
      this.reschedule();
    }
  }

  store(address: number, value: number): void {
    if (TIMED[address]) this.storeTimed(address, value);
    else this.storePlain(address, value);
  }

  /** Plugs in or pulls out a controller, a battery or another unit. Between steps only. */
  connect(port7Pins: number, peer: Peripherals | undefined): void {
    this.catchUp();
    if (port7Pins & DOCKED && !this.isDocked) this.maple.dock();
    this.port7.setPins(port7Pins);
    this.port1.peer = peer?.port1;
    this.port1.settle();
    this.updatePower();
    this.reschedule();
  }

  updatePower(): void {
    this.oscillators.update(this.isDocked);
  }

  reschedule(): void {
    const { syncedAt } = this.state;
    const cycles = Math.min(
      this.timer0.cyclesUntilRequest(),
      this.timer1.cyclesUntilRequest(),
      this.baseTimer.cyclesUntilRequest(syncedAt),
      this.port1.cyclesUntilEdge(),
    );
    this.dueAt = syncedAt + Math.min(this.cells[sfr.PCON] & HOLD ? NEVER : cycles, this.port7.cyclesUntilEdge());
  }

  /** Programs switch work RAM's stepping on and off all the time, and no device follows that bit. */
  private changesOnlyInce(address: number, value: number): boolean {
    return address === sfr.VSEL && ((this.cells[address] ^ value) & ~ABSENT[address] & ~INCE) === 0;
  }

  /** After a write that has changed what a device will do: the burst goes on only as far as nothing else happens. */
  private limitBurst(): void {
    const { clock, interrupts } = this;
    if (clock.budget <= 0) return;
    if (interrupts.state.accepted !== NONE || interrupts.choose() !== NONE) return clock.endBurst();
    if (this.dueAt < clock.state.burstEnd) clock.beginBurst(this.dueAt);
    this.beginBurst();
  }

  /** The first cycle at which a polled register that has just been read could read differently. */
  private nextChangeOf(address: number): number {
    const { syncedAt } = this.state;
    switch (address) {
      case sfr.T0CNT:
        return syncedAt + this.timer0.cyclesUntilFlag();
      case sfr.T1CNT:
        return syncedAt + this.timer1.cyclesUntilFlag();
      case sfr.BTCR:
        return syncedAt + this.baseTimer.cyclesUntilFlag(syncedAt);
      case sfr.T0L:
      case sfr.T0H:
        // The check for a torn read must see every read of a 16-bit counter.
        return this.cells[sfr.T0CNT] & LONG ? syncedAt : syncedAt + this.timer0.prescaler.stepsUntil(1);
      default:
        // Buttons and the connector change only between bursts.
        return this.dueAt;
    }
  }

  private storePlain(address: number, value: number): void {
    if (address === sfr.MCR) this.lcd.changingMode(value);
    this.cells[address] = value & STORED_BITS[address];
  }

  private storeTimed(address: number, value: number): void {
    const now = this.clock.cycles;
    this.advanceTo(now);
    this.interrupts.writing(address, value);
    this.cells[address] = value & ~ABSENT[address];
    this.follow(address);
    this.buzzer.sound(now);
    this.reschedule();
  }

  private follow(address: number): void {
    switch (address) {
      case sfr.OCR:
      case sfr.PCON:
        return this.updatePower();
      case sfr.T0CNT:
      case sfr.T0PRR:
      case sfr.T0LR:
      case sfr.T0HR:
        return this.timer0.written(address);
      case sfr.T1CNT:
      case sfr.T1L:
      case sfr.T1LC:
      case sfr.T1H:
      case sfr.T1HC:
        return this.timer1.written();
      case sfr.BTCR:
        return this.baseTimer.written();
      case sfr.SCON0:
      case sfr.SCON1:
        (address === sfr.SCON0 ? this.port1.channel0 : this.port1.channel1).written();
        return this.port1.settle();
      case sfr.P1:
      case sfr.P1DDR:
      case sfr.P1FCR:
      case sfr.VSEL:
        return this.port1.settle();
      case sfr.P3:
      case sfr.P3DDR:
      case sfr.P3INT:
        return this.port3.update();
      case sfr.I01CR:
        return this.port7.written();
      case sfr.MPLESW:
      case sfr.MPLERST:
        return this.maple.written();
    }
  }

  private content(address: number): number {
    switch (address) {
      case sfr.PSW:
        return statusWord(this.cells);
      case sfr.P1:
        return this.port1.pins;
      case sfr.P3:
        return this.port3.pins;
      case sfr.P7:
        return this.port7.state.pins;
      case sfr.VTRBF:
        return this.workRam.bytes[this.workRam.address];
      default:
        return this.counterAt(address)?.state.count ?? this.cells[address];
    }
  }

  private counterAt(address: number): Counter | undefined {
    if (address === sfr.T0L || address === sfr.T0H) return address === sfr.T0L ? this.timer0.low : this.timer0.high;
    if (address === sfr.T1L || address === sfr.T1H) return address === sfr.T1L ? this.timer1.low : this.timer1.high;
    return undefined;
  }

  private sample(): void {
    if (this.sampled) return;
    this.sampled = true;
    const now = this.clock.cycles;
    if (this.dueAt < now) this.advanceTo(now - 1);
    this.interrupts.sample();
  }

  private advanceTo(cycle: number): void {
    const from = this.state.syncedAt;
    const cycles = (cycle - from) | 0;
    if (cycles <= 0) return;
    this.state.syncedAt = cycle;
    if (!(this.cells[sfr.PCON] & HOLD)) {
      this.baseTimer.advance(from, cycle, this.timer0.advance(cycles));
      this.buzzer.play(from, cycles);
      this.port1.advance(cycles);
    }
    this.port7.advance(cycles);
    if (cycle >= this.dueAt) this.reschedule();
  }
}
