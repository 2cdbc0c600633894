import type { Clock } from '../../../machine/clock';
import type { Probe } from '../../../machine/probe';
import { UART_DATA_LOST } from '../cautions';
import { byteOf, characterOf } from '../notation';
import { ISR, RXD, RXRI, TXD, TXRI, UCR, USR } from '../io';
import { CYCLES_PER_SECOND, NEVER } from './time';

// UCR
const BOE = 0x80;
const NO_PARITY = 0x08;
const ODD_PARITY = 0x04;
const SEVEN_BITS = 0x02;
const TWO_STOP_BITS = 0x01;

// USR
const RXR = 0x20;
const TXE = 0x10;
const TXR = 0x08;
const FE = 0x04;
const OE = 0x02;
const PE = 0x01;

const SLOWEST_BAUD = 300;
const BACKLOG = 0x4000;
const QUESTION_MARK = 0x3f;

/**
 * The UART, with a terminal on its line that always uses the same speed and format.
 *
 * What the terminal has to send waits until the UART is running, and then arrives with no gaps.
 */
export class Uart {
  readonly state = {
    isClocked: true,
    /** When the transmitter next finishes a character or takes one from TXD. */
    sendDue: NEVER,
    sending: 0,
    receiveDue: NEVER,
    /** A ring of what the terminal has yet to send. */
    backlog: new Uint8Array(BACKLOG),
    backlogStart: 0,
    backlogLength: 0,
    /** The terminal holds the line low; the receiver sees that as one character. */
    isBreakHeld: false,
    isBreakUnseen: false,
    hasWrongParity: false,
  };

  constructor(
    private readonly cells: Uint8Array,
    private readonly clock: Clock,
    private readonly probe: Probe,
  ) {}

  get due(): number {
    return Math.min(this.state.sendDue, this.state.receiveDue);
  }

  update(): void {
    const now = this.clock.cycles;
    while (this.state.sendDue <= now) this.advanceTransmitter();
    while (this.state.receiveDue <= now) this.finishReceiving();
  }

  writeControl(value: number): void {
    this.update();
    this.cells[UCR] = value;
    if (this.isRunning) this.listen(this.clock.cycles);
    else this.abandon('the UART is turned off');
    this.clock.endBurst();
  }

  /** HALT and OFF stop the UART's clock, and clear its status. */
  setClocked(isClocked: boolean): void {
    this.update();
    this.state.isClocked = isClocked;
    if (isClocked) this.listen(this.clock.cycles);
    else this.abandon('the main clock stops');
  }

  reset(): void {
    this.cells[UCR] = 0;
    this.state.isClocked = true;
    this.clear();
  }

  send(value: number): void {
    const { cells, state } = this;
    this.update();
    cells[TXD] = value;
    if (!this.isRunning) return this.lost('TXD is written while the UART is off; set a baud rate in UCR first');
    if (!(cells[USR] & TXR)) this.lost('TXD is written before the last character has left it; wait for TXR in USR');
    cells[USR] &= ~TXR;
    if (state.sendDue !== NEVER) return;
    // An idle transmitter takes the character "after 1 or 2 bits" (manual, USR): here, at the second bit boundary.
    const now = this.clock.cycles;
    state.sendDue = now - (now % this.bitTime) + 2 * this.bitTime;
    this.clock.endBurst();
  }

  /** RXD has been read. */
  acknowledge(): void {
    this.cells[USR] &= ~RXR;
  }

  receive(text: string): void {
    const { state } = this;
    for (const character of text) {
      if (state.backlogLength === BACKLOG) {
        this.lost(`at most ${BACKLOG} typed characters can wait for the UART; the rest are dropped`);
        break;
      }
      state.backlog[(state.backlogStart + state.backlogLength++) % BACKLOG] = byteOf(character) ?? QUESTION_MARK;
    }
    this.listen(this.clock.cycles);
  }

  setBreak(isHeld: boolean): void {
    if (isHeld && !this.state.isBreakHeld) this.state.isBreakUnseen = true;
    this.state.isBreakHeld = isHeld;
    this.listen(this.clock.cycles);
  }

  private get rate(): number {
    return (this.cells[UCR] >> 4) & 7;
  }

  private get isRunning(): boolean {
    return this.state.isClocked && this.rate !== 0;
  }

  private get bitTime(): number {
    return (CYCLES_PER_SECOND / SLOWEST_BAUD) >> (Math.max(this.rate, 1) - 1);
  }

  private get characterTime(): number {
    const control = this.cells[UCR];
    const bits = 1 + (control & SEVEN_BITS ? 7 : 8) + (control & NO_PARITY ? 0 : 1) + (control & TWO_STOP_BITS ? 2 : 1);
    return bits * this.bitTime;
  }

  private get dataMask(): number {
    return this.cells[UCR] & SEVEN_BITS ? 0x7f : 0xff;
  }

  private advanceTransmitter(): void {
    const { cells, state } = this;
    const hasSent = !(cells[USR] & TXE) && !(cells[UCR] & BOE);
    if (hasSent) this.probe.report({ kind: 'output', text: characterOf(state.sending) });
    if (cells[USR] & TXR) {
      cells[USR] |= TXE;
      state.sendDue = NEVER;
      return;
    }
    state.sending = cells[TXD] & this.dataMask;
    state.sendDue += this.characterTime;
    cells[USR] = (cells[USR] | TXR) & ~TXE;
    cells[ISR] |= TXRI;
  }

  /** Starts on the terminal's next character, if there is one and the receiver is free. */
  private listen(from: number): void {
    const { state } = this;
    const hasMore = state.isBreakUnseen || (state.backlogLength > 0 && !state.isBreakHeld);
    if (hasMore && this.isRunning && state.receiveDue === NEVER) state.receiveDue = from + this.characterTime;
  }

  private finishReceiving(): void {
    const { cells, state } = this;
    const hasParity = !(cells[UCR] & NO_PARITY);
    let errors = cells[USR] & RXR ? OE : 0;
    if (errors) this.lost('a character arrived before the last one was read from RXD');
    if (state.isBreakUnseen) {
      state.isBreakUnseen = false;
      cells[RXD] = 0;
      errors |= FE | (hasParity && cells[UCR] & ODD_PARITY ? PE : 0);
    } else {
      cells[RXD] = state.backlog[state.backlogStart] & this.dataMask;
      state.backlogStart = (state.backlogStart + 1) % BACKLOG;
      state.backlogLength--;
      if (hasParity && state.hasWrongParity) errors |= PE;
    }
    cells[USR] = (cells[USR] & (TXE | TXR)) | RXR | errors;
    cells[ISR] |= RXRI;
    const end = state.receiveDue;
    state.receiveDue = NEVER;
    this.listen(end);
  }

  private abandon(cause: string): void {
    if (this.state.sendDue !== NEVER) this.lost(`${cause} while a character is being sent; wait for TXR, then TXE`);
    this.clear();
  }

  private clear(): void {
    this.cells[USR] = TXE | TXR;
    this.state.sendDue = this.state.receiveDue = NEVER;
  }

  private lost(message: string): void {
    this.probe.caution(UART_DATA_LOST, message);
  }
}
