import type { Speaker } from '../../../machine/speaker';
import { SPEECH_SIZE } from '../spaces';
import { FC, NEVER, TICKS_PER_SECOND } from './divider';
import { SPI, type Interrupts } from './interrupts';
import { RESTING_LEVEL } from './sound';

/** A phrase starts at a multiple of this. */
export const PHRASE_ALIGNMENT = 64;
export const END_OF_PHRASE = 0x00;
const SILENCE = 0x80;

const OFF = 7;
/** By the low three bits of P5, in ticks. */
const SAMPLE_PERIODS = [3, 4, 6, 8, 9, 12].map((divisor) => divisor * 64 * FC);
export const SAMPLE_RATES = SAMPLE_PERIODS.map((period) => TICKS_PER_SECOND / period);

/**
 * The speech unit: P5 and P6. The real codec is not documented, so the ROM holds a format of our own: a byte a sample,
 * with 80h for silence, up to a 00h or the end of the ROM. Reading the terminator takes a sample's time too.
 */
export class Speech {
  readonly state = {
    rom: new Uint8Array(SPEECH_SIZE),
    rate: OFF,
    /** The four nibbles written to P6, and which of them is next. */
    latches: new Uint8Array(4),
    nextLatch: 0,
    startAddress: 0,
    startTime: 0,
    endTime: NEVER,
  };

  constructor(private readonly interrupts: Interrupts) {}

  /** ACT. */
  get isActive(): boolean {
    return this.state.endTime !== NEVER;
  }

  /** Where the next phrase will start. */
  get address(): number {
    const { latches } = this.state;
    return (latches[0] | (latches[1] << 4) | (latches[2] << 8)) * PHRASE_ALIGNMENT;
  }

  set address(address: number) {
    for (let index = 0; index < 3; index++)
      this.state.latches[index] = ((address / PHRASE_ALIGNMENT) >> (4 * index)) & 15;
  }

  reset(): void {
    Object.assign(this.state, { rate: OFF, nextLatch: 0, endTime: NEVER });
    this.state.latches.fill(0);
  }

  /** P6. */
  shiftAddress(nibble: number): void {
    const { state } = this;
    state.latches[state.nextLatch] = nibble;
    state.nextLatch = (state.nextLatch + 1) & 3;
  }

  /** P5. A rate starts a phrase, even in the middle of another. */
  control(rate: number, now: number, hasFastClock: boolean): void {
    const { state } = this;
    state.rate = rate;
    state.nextLatch = 0;
    if (rate >= SAMPLE_PERIODS.length || !hasFastClock) return this.stop();
    state.startAddress = this.address;
    state.startTime = now;
    this.findEnd(now);
  }

  stop(): void {
    if (this.isActive) this.interrupts.raise(SPI);
    this.state.endTime = NEVER;
  }

  poke(address: number, value: number, now: number): void {
    this.state.rom[address] = value;
    if (this.isActive) this.findEnd(now);
  }

  /** Only while it is active, and up to `endTime`. */
  play(speaker: Speaker, from: number, to: number): void {
    const { rom, rate, startAddress, startTime } = this.state;
    for (let index = this.samplesBy(from); index <= this.samplesBy(to); index++) {
      const time = Math.max(from, startTime + index * SAMPLE_PERIODS[rate]);
      const sample = rom[startAddress + index] ?? END_OF_PHRASE;
      speaker.setLevel(time, sample === END_OF_PHRASE ? RESTING_LEVEL : sample / (2 * SILENCE));
    }
  }

  private samplesBy(time: number): number {
    return Math.floor((time - this.state.startTime) / SAMPLE_PERIODS[this.state.rate]);
  }

  private findEnd(now: number): void {
    const { state } = this;
    const playing = state.startAddress + this.samplesBy(now);
    const found = state.rom.indexOf(END_OF_PHRASE, playing);
    const end = found < 0 ? Math.max(playing, SPEECH_SIZE) : found;
    state.endTime = state.startTime + (end + 1 - state.startAddress) * SAMPLE_PERIODS[state.rate];
  }
}
