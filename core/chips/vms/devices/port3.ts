// Port 3 (manual 4.1.2, 4.8): the eight buttons. A latch bit of 1 pulls its pin up, and a button pulls it down.
import { P3, P3DDR, P3INT } from '../sfr';

const DETECT = 0x04;
const FLAG = 0x02;

export class Port3 {
  /** A bit for each button that is down. */
  readonly state = { pressed: 0 };

  constructor(private readonly cells: Uint8Array) {}

  /** A pin without its pull-up floats. It is taken to stay high, so only an output can hold it low. */
  get pins(): number {
    const { cells } = this;
    return (cells[P3] | ~cells[P3DDR]) & ~this.state.pressed & 0xff;
  }

  /** The pins on which a button sets the flag. */
  get sensitive(): number {
    const { cells } = this;
    return cells[P3INT] & DETECT ? cells[P3] & ~cells[P3DDR] : 0;
  }

  setButton(bit: number, down: boolean): void {
    const { state } = this;
    state.pressed = down ? state.pressed | (1 << bit) : state.pressed & ~(1 << bit);
    this.update();
  }

  /** The interrupt is by level: its flag cannot be cleared while a button is down. */
  update(): void {
    if (this.state.pressed & this.sensitive) this.cells[P3INT] |= FLAG;
  }
}
