// A serial channel (manual 4.5): a shift register, and a generator for its clock.
//
// The register shifts on the edges of its clock *pin*, whoever drives that: the generator, the other unit, or a program
// that toggles the latch. Data goes out on a falling edge and comes in on a rising one.
import { SBR } from '../sfr';

const RESTS_LOW = 0x80;
const OVERRUN = 0x40;
const CONTINUOUS = 0x10;
const START = 0x08;
const MSB_FIRST = 0x04;
const END = 0x02;

export class SerialChannel {
  readonly state = {
    active: false,
    msbFirst: false,
    bitsDone: 0,
    dataOut: true,
    clockPin: true,
    /** Whether the generator is away from its resting level. */
    inPulse: false,
    /** Cycles until the generator's next edge. */
    countdown: 0,
  };

  /** `control` is the address of its SCON; its SBUF follows. */
  constructor(
    private readonly cells: Uint8Array,
    private readonly control: number,
  ) {}

  get isGenerating(): boolean {
    return this.state.active || this.state.inPulse;
  }

  get clockOut(): boolean {
    return this.restsLow === this.state.inPulse;
  }

  /** With a clock that rests low, the first edge is a rising one, so the first bit has to be out already (4.5.7). */
  get dataOut(): boolean {
    return this.restsLow && !this.state.inPulse && this.state.bitsDone === 0 ? this.nextBit() : this.state.dataOut;
  }

  private get restsLow(): boolean {
    return (this.cells[this.control] & RESTS_LOW) !== 0;
  }

  reset(): void {
    this.written();
    this.state.dataOut = true;
  }

  /** Follows a write to its SCON. */
  written(): void {
    const { state } = this;
    const control = this.cells[this.control];
    const active = (control & (START | CONTINUOUS)) !== 0;
    if (active && state.active) return;
    state.active = active;
    state.msbFirst = (control & MSB_FIRST) !== 0;
    state.bitsDone = 0;
    state.inPulse = false;
    state.countdown = this.halfBit();
  }

  /** `cycles` must not pass the generator's next edge. */
  generate(cycles: number): void {
    const { state } = this;
    state.countdown -= cycles;
    if (state.countdown > 0) return;
    state.countdown = this.halfBit();
    state.dataOut = this.dataOut;
    state.inPulse = !state.inPulse;
  }

  sense(clock: boolean, dataIn: boolean): void {
    if (clock === this.state.clockPin) return;
    this.state.clockPin = clock;
    if (clock) this.shiftIn(dataIn ? 1 : 0);
    else this.shiftOut();
  }

  private shiftOut(): void {
    const { cells, control, state } = this;
    const isParking = this.restsLow && !state.active;
    if (cells[control] & END && !isParking) cells[control] |= OVERRUN;
    if (state.active) state.dataOut = this.nextBit();
  }

  private shiftIn(bit: number): void {
    const { cells, control, state } = this;
    if (!state.active) return;
    const buffer = cells[control + 1];
    cells[control + 1] = state.msbFirst ? (buffer << 1) | bit : (buffer >> 1) | (bit << 7);
    state.bitsDone = (state.bitsDone + 1) & 7;
    if (state.bitsDone > 0) return;
    cells[control] = (cells[control] & ~START) | END;
    state.active = (cells[control] & CONTINUOUS) !== 0;
  }

  private nextBit(): boolean {
    return (this.cells[this.control + 1] & (this.state.msbFirst ? 0x80 : 0x01)) !== 0;
  }

  private halfBit(): number {
    return 0x100 - this.cells[SBR];
  }
}
