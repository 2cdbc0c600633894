// The rules of the LCD controller and its memory (4.6).
import { hex } from '../../../machine/format';
import { isXram, NO_XRAM } from '../cpu/memory-map';
import { DISPLAY_ON, isValidStart } from '../devices/lcd';
import { CNR, TDR, VCCR, XBNK, XRAM_START } from '../sfr';
import { Check } from './check';

const LINE_LENGTH = 0x05;
const FEWEST_LINES = 0x20;
/** Programs restart the scan by zeroing both registers for a moment. This is a few frames. */
const GLITCH_SECONDS = 0.05;

export class Display extends Check {
  readonly notes = {
    /** XRAM has been used on the quartz clock since the game last chose a clock. */
    hasUsedQuartz: false,
    /** The BIOS has lost a write in a call from the game. One mistake affects every call, so it is reported once. */
    hasLostInCall: false,
    /** When wrong timing will have shown, or 0, and the instruction that set it. */
    deadline: 0,
    changedAt: 0,
    /** The timing is wrong, but the LCD is off. */
    isUnseen: false,
  };

  reset(): void {
    this.notes.hasUsedQuartz = this.notes.hasLostInCall = this.notes.isUnseen = false;
    this.notes.deadline = 0;
  }

  choosingClock(): void {
    if (!this.parts.program.inRom) this.notes.hasUsedQuartz = false;
  }

  /** One missing switch of the clock is one caution. With the LCD off, the CPU has XRAM to itself (4.6.3). */
  usingXramOnQuartz(): void {
    if (this.notes.hasUsedQuartz || !(this.parts.cells[VCCR] & DISPLAY_ON)) return;
    this.notes.hasUsedQuartz = true;
    this.warn(
      'xram-on-quartz',
      'From here on XRAM is used on the quartz clock with the LCD on, which the manual forbids. Switch OCR to the RC oscillator first.',
    );
  }

  /** Sega's own samples write through the holes between lines. */
  droppedWrite(address: number): void {
    const bank = this.parts.cells[XBNK];
    if (!isXram(address - XRAM_START + (bank === NO_XRAM ? 0 : bank * 0x80))) return;
    const cause = bank === NO_XRAM ? 'XBNK is 3, and there is no such bank' : 'VCCR bit 6 shuts the CPU out of XRAM';
    if (!this.parts.program.inRom || !this.isInGame())
      return this.warn('xram-write-lost', `This write is lost: ${cause}.`);
    if (this.notes.hasLostInCall) return;
    this.notes.hasLostInCall = true;
    this.warn('xram-write-lost', `The BIOS cannot show its icon during this call: ${cause}.`, this.gameSite());
  }

  settingStart(value: number): void {
    if (isValidStart(value) || !this.wants('forbidden-stad')) return;
    this.warn(
      'forbidden-stad',
      `STAD = ${hex(value)}h points outside XRAM. It must be 82h at most, and not end in 6, 7, E or F.`,
    );
  }

  /** Before CNR and TDR take these values. */
  settingTiming(characters: number, lines: number): void {
    const { notes } = this;
    const { program } = this.parts;
    if (characters === LINE_LENGTH && lines >= FEWEST_LINES) {
      notes.deadline = 0;
      notes.isUnseen = false;
    } else if (notes.deadline === 0 && !program.inRom) {
      notes.changedAt = program.state.instruction;
      this.allowGlitch();
    }
  }

  settingPower(value: number): void {
    if (this.notes.isUnseen && value & DISPLAY_ON) this.allowGlitch();
  }

  passTime(): void {
    if (!this.hasCome(this.notes.deadline)) return;
    const { cells } = this.parts;
    this.notes.deadline = 0;
    this.notes.isUnseen = !(cells[VCCR] & DISPLAY_ON);
    if (this.notes.isUnseen) return;
    this.warn(
      'lcd-timing',
      `CNR = ${hex(cells[CNR])}h and TDR = ${hex(cells[TDR])}h garble a real LCD. Leave them as the BIOS sets them, at 05h and 20h.`,
      this.notes.changedAt,
    );
  }

  private allowGlitch(): void {
    this.notes.deadline = this.timeIn(GLITCH_SECONDS);
    this.parts.clock.endBurst();
  }
}
