// Plays the melody ROM on pin F. A step is: bit 5 long, bit 4 upper octave, bits 3-0 the note (datasheet, table 3).
import { FAST_COUNT, type Divider } from './divider';

export const LONG = 0x20;
export const UPPER_OCTAVE = 0x10;
export const REST = 0;
export const STOP = 1;
/** The codes run down the scale, from do to do sharp. */
export const HIGHEST_NOTE = 2;
export const LOWEST_NOTE = 13;

/** 62.5 ms, in crystal clocks. */
const SHORT_STEP = 2048;
const PITCH = 0x1f;

/** Crystal clocks in each of four half-periods of the upper octave. Their unevenness tunes the note. */
const HALF_PERIODS: readonly (readonly number[])[] = [
  [7, 8, 8, 8], // do
  [8, 8, 8, 9], // si
  [8, 9, 9, 9],
  [9, 9, 9, 10], // la
  [9, 10, 10, 10],
  [10, 11, 10, 11], // sol
  [11, 11, 11, 11],
  [11, 12, 12, 12], // fa
  [12, 13, 12, 13], // mi
  [13, 13, 13, 14],
  [14, 14, 14, 14], // re
  [14, 15, 15, 15],
];

/** For each pitch, the pin's level at each clock of the wave. Empty for silence. */
const WAVES = Array.from({ length: PITCH + 1 }, (_, pitch) =>
  (HALF_PERIODS[(pitch & 15) - HIGHEST_NOTE] ?? []).flatMap((clocks, half) =>
    Array<number>(pitch & UPPER_OCTAVE ? clocks : 2 * clocks).fill(1 - (half & 1)),
  ),
);

/** Times in `state` are the divider's clocks, so the melody pauses when that does. */
export class Melody {
  readonly state = { isPlaying: false, hasEnded: false, pointer: 0, stepEnd: 0, pitch: REST, waveStart: 0 };

  constructor(
    private readonly rom: Uint8Array,
    private readonly divider: Divider,
  ) {}

  setPlaying(isPlaying: boolean): void {
    if (isPlaying === this.state.isPlaying) return;
    this.state.isPlaying = isPlaying;
    this.state.pitch = REST;
    this.preset(this.state.pointer);
  }

  /** Steps are counted in 128-clock ticks of the divider, so the first is up to 4 ms short. */
  preset(pointer: number): void {
    const { divider, state } = this;
    state.pointer = pointer;
    if (!state.isPlaying) return;
    state.stepEnd = divider.clocks - (divider.count % FAST_COUNT);
    this.beginStep(divider.clocks);
  }

  advanceTo(time: number): void {
    const { state } = this;
    while (state.isPlaying && state.stepEnd <= this.divider.clocksAt(time)) {
      state.pointer = (state.pointer + 1) & 0xff;
      this.beginStep(state.stepEnd);
    }
  }

  levelAt(time: number): number {
    const wave = WAVES[this.state.pitch];
    return wave.length === 0 ? 0 : wave[(this.divider.clocksAt(time) - this.state.waveStart) % wave.length];
  }

  /** When the pin may next change. */
  changeAfter(time: number): number {
    const { isPlaying, pitch, waveStart, stepEnd } = this.state;
    if (!isPlaying) return Infinity;
    const wave = WAVES[pitch];
    if (wave.length === 0) return this.divider.timeOf(stepEnd);
    const now = this.divider.clocksAt(time);
    const phase = (now - waveStart) % wave.length;
    const edge = wave.indexOf(1 - wave[phase], phase);
    return this.divider.timeOf(Math.min(stepEnd, now - phase + (edge < 0 ? wave.length : edge)));
  }

  /** The first step with note E or F between the pointer and the next stop code. */
  findUndefinedNote(): number | undefined {
    for (let count = 0; count < this.rom.length; count++) {
      const step = (this.state.pointer + count) & 0xff;
      if ((this.rom[step] & 15) === STOP) break;
      if ((this.rom[step] & 15) > LOWEST_NOTE) return step;
    }
    return undefined;
  }

  private beginStep(clocks: number): void {
    const { state } = this;
    const code = this.rom[state.pointer];
    state.stepEnd += code & LONG ? 2 * SHORT_STEP : SHORT_STEP;
    // A stop code only raises RD1: the melody goes on until the program clears RD0.
    if ((code & 15) === STOP) state.hasEnded = true;
    // Equal steps join into one long note.
    if ((code & PITCH) !== state.pitch) state.waveStart = clocks;
    state.pitch = code & PITCH;
  }
}
