import { locate, type Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { LCD } from '../spaces';

export const COLUMNS = 64;
const LINES = 64;
export const RAM_SIZE = (COLUMNS * LINES) / 8;

const DISPLAY_IS_OFF = 0x20;

/**
 * A Hitachi HD61202 column driver: 8 pages of 64 bytes, each byte 8 dots downwards from bit 0.
 *
 * It is never busy. A data access moves to the next column, which wraps within the page.
 */
export class Hd61202 {
  readonly state = { ram: new Uint8Array(RAM_SIZE), isOn: false, page: 0, column: 0, startLine: 0, latch: 0 };

  /** `base` is where its RAM lies in the `lcd` space. */
  constructor(
    private readonly base: number,
    private readonly probe: Probe,
  ) {}

  get status(): number {
    return this.state.isOn ? 0 : DISPLAY_IS_OFF;
  }

  command(value: number): void {
    const { state } = this;
    if ((value & 0xfe) === 0x3e) state.isOn = (value & 1) !== 0;
    else if ((value & 0xc0) === 0x40) state.column = value & 0x3f;
    else if ((value & 0xf8) === 0xb8) state.page = value & 7;
    else if ((value & 0xc0) === 0xc0) state.startLine = value & 0x3f;
  }

  write(value: number): void {
    const offset = this.advance();
    this.probe.written(this.locationOf(offset), this.state.ram[offset], value);
    this.state.ram[offset] = value;
  }

  /** Reads lag by one: each returns the latch, and then refills it. */
  read(): number {
    const { state } = this;
    const { latch } = state;
    const offset = this.advance();
    state.latch = state.ram[offset];
    this.probe.read(this.locationOf(offset), state.latch);
    return latch;
  }

  /** `line` counts from the start line. */
  isDark(column: number, line: number): number {
    const { ram, isOn, startLine } = this.state;
    const shifted = (startLine + line) % LINES;
    return isOn ? (ram[(shifted >> 3) * COLUMNS + column] >> (shifted & 7)) & 1 : 0;
  }

  sourceOf(column: number, line: number): { location: Location; bit: number } {
    const shifted = (this.state.startLine + line) % LINES;
    return { location: this.locationOf((shifted >> 3) * COLUMNS + column), bit: shifted & 7 };
  }

  private advance(): number {
    const { page, column } = this.state;
    this.state.column = (column + 1) % COLUMNS;
    return page * COLUMNS + column;
  }

  private locationOf(offset: number): Location {
    return locate(LCD, this.base + offset);
  }
}
