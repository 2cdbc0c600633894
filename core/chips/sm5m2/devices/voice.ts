// Plays the voice ROM from RC x 256 up to a terminator. Sharp's APCM is not documented: a cell here is a plain level.
import { TICKS_PER_SECOND } from '../timing';

export const TERMINATOR = 0x1f;
export const TOP_LEVEL = TERMINATOR - 1;
/** Samples a second, by RD3. */
export const VOICE_RATES: readonly number[] = [7000, 5000];
export const PHRASE_BOUNDARY = 0x100;

export class Voice {
  readonly state = {
    /** RC. */
    phrase: 0,
    /** RD3. */
    rate: 0,
    /** P33. */
    isSpeaking: false,
    /** In standby. */
    isPaused: false,
    pointer: 0,
    sampleEnd: 0,
    /** Of all the samples played, for the battery estimate. */
    spokenTicks: 0,
  };

  constructor(private readonly rom: Uint8Array) {}

  /** From 0 to 1, and a half in silence. */
  get level(): number {
    return this.isSounding ? Math.min(this.rom[this.state.pointer] / TOP_LEVEL, 1) : 0.5;
  }

  get nextChange(): number {
    return this.isSounding ? this.state.sampleEnd : Infinity;
  }

  private get isSounding(): boolean {
    return this.state.isSpeaking && !this.state.isPaused;
  }

  setSpeaking(isSpeaking: boolean, time: number): void {
    const { state } = this;
    if (isSpeaking === state.isSpeaking) return;
    state.isSpeaking = isSpeaking;
    if (isSpeaking) this.beginSample(state.phrase * PHRASE_BOUNDARY, time);
  }

  setPaused(isPaused: boolean, time: number): void {
    const { state } = this;
    if (state.isPaused && !isPaused && state.isSpeaking) this.beginSample(state.pointer, time);
    state.isPaused = isPaused;
  }

  advanceTo(time: number): void {
    const { state } = this;
    while (this.nextChange <= time) {
      state.spokenTicks += TICKS_PER_SECOND / VOICE_RATES[state.rate];
      this.beginSample((state.pointer + 1) & 0xffff, state.sampleEnd);
    }
  }

  private beginSample(pointer: number, time: number): void {
    const { state } = this;
    state.pointer = pointer;
    state.sampleEnd = time + TICKS_PER_SECOND / VOICE_RATES[state.rate];
    if (this.rom[pointer] === TERMINATOR) state.isSpeaking = false;
  }
}
