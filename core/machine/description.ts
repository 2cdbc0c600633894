// A machine as plain JSON data. The variables view, the panel, hover text and `--dump` are all drawn from it.
import { hex } from './format';
import { offsetOf, spaceOf, type Location } from './location';

export interface MachineDescription {
  /** The value of the `machine` attribute. */
  readonly id: string;
  readonly title: string;
  /** The unit of emulated time, chosen so that the machine's crystals have whole periods. */
  readonly ticksPerSecond: number;
  readonly spaces: readonly Space[];
  /** The first group is the CPU's and starts with `PC`; the others are devices. */
  readonly registers: readonly RegisterGroup[];
  /** The spaces that one data address can mean, by a bank switch. A program's variables are usually in the first. */
  readonly banks?: readonly number[];
  /** Operands that name memory indirectly, such as `@R0`. */
  readonly pointers?: readonly string[];
  /** The maker's name for going from one code space to another, such as `CHANGE`. */
  readonly spaceSwitch?: string;
  readonly screen: Screen;
  readonly face: Face;
  readonly buttons: readonly Button[];
  readonly switches: readonly Switch[];
  readonly interrupts: readonly InterruptSource[];
  readonly cautions: readonly CautionRule[];
  readonly battery?: Battery;
}

export interface Space {
  readonly name: string;
  readonly title: string;
  /** In cells. A cell of fewer than 8 bits still takes a byte in dumps and memory views. */
  readonly size: number;
  readonly cellBits: number;
  /** What a stack frame says of code that runs here, such as `ROM`. Absent where code cannot run. */
  readonly codeLabel?: string;
  /** Where `codeLabel` gives way to `ROM`, in a space that has both. */
  readonly romStart?: number;
  /** Whether it is where a user's program keeps its variables, and so where to search for one. */
  readonly holdsVariables?: boolean;
  /** Whether a program can put code of its own making here. */
  readonly takesNewCode?: boolean;
  /** The address that programs use for offset 0, where that is not 0. */
  readonly base?: number;
}

export interface RegisterGroup {
  readonly title: string;
  readonly registers: readonly Register[];
}

export interface Register {
  readonly name: string;
  readonly summary: string;
  readonly bits: number;
  /** For a memory-mapped register. */
  readonly location?: Location;
  /** As programs see it. The debugger can read and write every register. */
  readonly access?: 'read-only' | 'write-only';
  readonly fields?: readonly BitField[];
}

export interface BitField {
  readonly name: string;
  readonly summary: string;
  /** The lowest bit. */
  readonly bit: number;
  /** 1 if absent. */
  readonly width?: number;
  /** What each value means, from 0 up. */
  readonly meanings?: readonly string[];
}

/** A frame has a cell for each dot, row by row, and then one for each indicator. */
export interface Screen {
  /** With `segments`, a row is a common and a column is a segment. */
  readonly kind: 'dots' | 'segments';
  readonly width: number;
  readonly height: number;
  readonly indicators: readonly Indicator[];
  /** Seconds that the glass takes to go 63% of the way to a new picture. */
  readonly responseTime: number;
}

/** In face units, from the top left corner of the case. */
export type Box = readonly [x: number, y: number, width: number, height: number];

export interface Indicator {
  readonly label: string;
  readonly box: Box;
  /** An SVG path in a 16 x 16 square, filled even-odd. Without one, the label is drawn. */
  readonly path?: string;
  /** For pictures: rows of `#` and `.` with spaces between. Without them, the label is written in capitals. */
  readonly dots?: string;
}

/** The case, as the panel draws it. */
export interface Face {
  readonly width: number;
  readonly height: number;
  readonly cornerRadius: number;
  /** The window, which holds the dots and the indicators. */
  readonly glass: Box;
  readonly dots: Box;
  /** The text of a user's SVG, which replaces the drawn case. Not to be trusted. */
  readonly artwork?: string;
}

export interface Button {
  /** Lower case; what `--press` takes. */
  readonly name: string;
  readonly label: string;
  readonly shape: 'round' | 'key' | 'up' | 'down' | 'left' | 'right';
  readonly box: Box;
  /** `KeyboardEvent.code` values. The first is the one shown. */
  readonly keys: readonly string[];
  /** On a keyboard, the symbols that it types, alone and with SHIFT. They press it from wherever the host has them. */
  readonly symbols?: readonly [plain: string, shifted: string];
  /** A button index of the standard gamepad. */
  readonly gamepad?: number;
  /** Whether it turns the screen back on when the unit is asleep. */
  readonly wakes?: boolean;
}

/** A condition outside the machine that stays as it is set, such as a low battery. */
export interface Switch {
  readonly name: string;
  readonly label: string;
  /** While it is on, the unit hangs upside down. */
  readonly turnsScreen?: boolean;
}

export interface InterruptSource {
  /** Short and lower case; what the interrupt filter's condition takes. */
  readonly name: string;
  readonly title: string;
}

export interface CautionRule {
  readonly rule: string;
  readonly title: string;
  /** Where the maker says so, such as `manual 4.6.2`. */
  readonly reference: string;
}

export interface Battery {
  readonly milliampHours: number;
  /** The share of the calculated life that is safe to quote. */
  readonly margin: number;
  /** Drawn while the unit is put away. */
  readonly sleepMilliamps: number;
  /** In the order of `Machine.powerUsage`. */
  readonly modes: readonly { readonly title: string; readonly milliamps: number }[];
  /** Conditions that multiply the current of any mode. */
  readonly factors?: readonly { readonly title: string; readonly times: number }[];
}

export function frameLength({ width, height, indicators }: Screen): number {
  return width * height + indicators.length;
}

export function allRegisters(description: MachineDescription): Register[] {
  return description.registers.flatMap((group) => group.registers);
}

export function contains(description: MachineDescription, location: Location): boolean {
  return offsetOf(location) < (description.spaces[spaceOf(location)]?.size ?? 0);
}

/** The address as programs write it, in as many hex digits as its space needs. */
export function addressText(description: MachineDescription, location: Location): string {
  const { size, base = 0 } = description.spaces[spaceOf(location)];
  const address = base + offsetOf(location);
  // A second bank above 64 KB does not widen the addresses in the first.
  const widest = size === 0x20000 ? 0xffff : base + size - 1;
  return hex(address, hex(widest).length);
}

/** `flash[0x0480]`, which is also an expression for the content. */
export function locationText(description: MachineDescription, location: Location): string {
  return `${description.spaces[spaceOf(location)].name}[0x${addressText(description, location)}]`;
}
