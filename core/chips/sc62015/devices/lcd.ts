import type { Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import type { Device } from './external-memory';
import { COLUMNS, Hd61202, RAM_SIZE } from './hd61202';
import { OPEN_BUS } from './pages';

export const WIDTH = 240;
export const HEIGHT = 32;

// The address lines that the drivers see. The two selects are active low.
const READ = 0x1;
const DATA = 0x2;
const NOT_CENTRE = 0x4;
const NOT_OUTER = 0x8;

/** The annunciators from left to right, each with the line that drives it in the centre chip's last column. */
export const ANNUNCIATORS: readonly (readonly [label: string, line: number])[] = [
  ['BUSY', 0],
  ['RUN', 1],
  ['PRO', 2],
  ['DBL', 3],
  ['カナ', 33],
  ['小', 32],
  ['HYP', 34],
  ['CAPS', 35],
  ['2ndF', 36],
  ['DE', 44],
  ['G', 43],
  ['RAD', 42],
  ['E', 41],
  ['PRINT', 40],
  ['BATT', 48],
];

/**
 * The PC-E500's 240 x 32 glass, which is a 120 x 64 one folded in the middle: the right half is the lower 32 lines,
 * mirrored. The outer chip drives the first 64 columns of each half, and the centre chip the other 56.
 */
export class Lcd implements Device {
  readonly outer: Hd61202;
  readonly centre: Hd61202;
  readonly state;

  constructor(probe: Probe) {
    this.outer = new Hd61202(0, probe);
    this.centre = new Hd61202(RAM_SIZE, probe);
    this.state = { outer: this.outer.state, centre: this.centre.state };
  }

  read(address: number): number {
    if (!(address & READ)) return OPEN_BUS;
    let value = OPEN_BUS;
    if (!(address & NOT_OUTER)) value &= address & DATA ? this.outer.read() : this.outer.status;
    if (!(address & NOT_CENTRE)) value &= address & DATA ? this.centre.read() : this.centre.status;
    return value;
  }

  write(address: number, value: number): void {
    if (address & READ) return;
    if (!(address & NOT_OUTER)) send(this.outer, address, value);
    if (!(address & NOT_CENTRE)) send(this.centre, address, value);
  }

  peek(offset: number): number {
    return (offset < RAM_SIZE ? this.outer : this.centre).state.ram[offset % RAM_SIZE];
  }

  poke(offset: number, value: number): void {
    (offset < RAM_SIZE ? this.outer : this.centre).state.ram[offset % RAM_SIZE] = value;
  }

  draw(frame: Uint8Array): void {
    for (let x = 0; x < WIDTH; x++) {
      const folded = fold(x);
      const chip = this.chipAt(folded);
      const top = topLine(x);
      for (let y = 0; y < HEIGHT; y++) frame[y * WIDTH + x] = chip.isDark(folded % COLUMNS, top + y);
    }
    ANNUNCIATORS.forEach(([, line], index) => (frame[WIDTH * HEIGHT + index] = this.centre.isDark(COLUMNS - 1, line)));
  }

  dotSource(cell: number): { location: Location; bit: number } | undefined {
    if (cell >= WIDTH * HEIGHT) {
      const annunciator = ANNUNCIATORS.at(cell - WIDTH * HEIGHT);
      return annunciator && this.centre.sourceOf(COLUMNS - 1, annunciator[1]);
    }
    const x = cell % WIDTH;
    return this.chipAt(fold(x)).sourceOf(fold(x) % COLUMNS, topLine(x) + Math.floor(cell / WIDTH));
  }

  private chipAt(folded: number): Hd61202 {
    return folded < COLUMNS ? this.outer : this.centre;
  }
}

function fold(x: number): number {
  return Math.min(x, WIDTH - 1 - x);
}

function topLine(x: number): number {
  return x < WIDTH / 2 ? 0 : HEIGHT;
}

function send(chip: Hd61202, address: number, value: number): void {
  if (address & DATA) chip.write(value);
  else chip.command(value);
}
