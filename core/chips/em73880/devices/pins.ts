// The twelve pins as the bits of one number: a nibble each for P0, P4 and P8, which start at the bit of their name.
import { KeyMatrix, type MatrixPins } from '../../../machine/key-matrix';

export const P0_PINS = 0x00f;
export const P8_PINS = 0xf00;
export const TRGH_PIN = 1 << (4 + 1);
export const TRGB_PIN = 1 << (8 + 1);
export const INT0_PIN = 1 << (8 + 2);
export const TRGA_PIN = 1 << (8 + 3);

/** In the order of their bits. */
export const PIN_NAMES = [0, 4, 8].flatMap((port) => [0, 1, 2, 3].map((bit) => `P${port}.${bit}`));

const LOWER_NAMES = PIN_NAMES.map((name) => name.toLowerCase());
/** P0 has only inputs. */
const FIRST_OUTPUT = 4;
export const MATRIX_PINS: MatrixPins = { outputs: LOWER_NAMES.slice(FIRST_OUTPUT), inputs: LOWER_NAMES };

const ALL_PINS = 0xfff;

/**
 * P0, P4 and P8, with a button on each pin. A button pulls its pin low, or high on a P0 pin that has a pull-down.
 * A pin whose output latch is 0 is low whatever its button does. A key of a matrix acts as its input's button
 * while its output is at the level that the button would give.
 */
export class Pins {
  /** P0 has no latch, and its bits in `latches` stay 1. */
  readonly state = { latches: ALL_PINS, pressed: 0 };
  readonly matrix = new KeyMatrix(MATRIX_PINS);

  constructor(private readonly pullDowns: number) {}

  get levels(): number {
    const { latches, pressed } = this.state;
    const { matrix, pullDowns } = this;
    if (matrix.state.usedOutputs === 0) return latches & ~(pressed ^ pullDowns);
    const high = latches >> FIRST_OUTPUT;
    const scanned = (matrix.reachedFrom(high) & pullDowns) | (matrix.reachedFrom(~high) & ~pullDowns);
    return latches & ~((pressed | scanned) ^ pullDowns);
  }

  /** The pins that are away from their resting level. The edge into this is the one that wakes the chip. */
  get active(): number {
    return (~this.levels ^ this.pullDowns) & ALL_PINS;
  }

  reset(): void {
    this.state.latches = ALL_PINS;
  }

  read(port: number): number {
    return (this.levels >> port) & 15;
  }

  latch(port: number): number {
    return (this.state.latches >> port) & 15;
  }

  setLatch(port: number, value: number): void {
    this.state.latches = (this.state.latches & ~(15 << port)) | (value << port);
  }

  press(pins: number, down: boolean): void {
    const { state } = this;
    state.pressed = down ? state.pressed | pins : state.pressed & ~pins;
  }

  /** Holds the buttons that make a port read as `value`. */
  force(port: number, value: number): void {
    this.press(15 << port, false);
    this.press(((~value << port) ^ this.pullDowns) & (15 << port), true);
  }
}
