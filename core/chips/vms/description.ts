import type { Battery, Button, Indicator, MachineDescription } from '../../machine/description';
import { CAUTIONS } from './cautions';
import { REGISTER_GROUPS } from './registers';
import { RAM0, RAM1, SPACES } from './spaces';

/** A quartz period is 15,625 ticks, and a cycle at 6 MHz is 512. */
export const TICKS_PER_SECOND = 512e6;

/** Indexes into the battery's modes. */
export const POWER_MODES = { quartz: 0, rc: 1, ceramic: 2, haltedOnQuartz: 3, haltedOnFastClock: 4, docked: 5 };
/** Indexes into its factors. */
export const POWER_FACTORS = { rcLeftOn: 0, divideBy6: 1, flashWrite: 2 };

export const BATTERY: Battery = {
  milliampHours: 174,
  margin: 0.9,
  sleepMilliamps: 0.06,
  // The manual gives no figure for 6 MHz, nor for a HALT with a fast oscillator running: both count as RC.
  modes: [
    { title: 'Quartz clock', milliamps: 0.61 },
    { title: 'RC clock', milliamps: 2.6 },
    { title: '6 MHz clock', milliamps: 2.6 },
    { title: 'Halted on the quartz clock', milliamps: 0.06 },
    { title: 'Halted on a fast clock', milliamps: 2.6 },
    { title: 'Docked', milliamps: 0 },
  ],
  // 20.3.3, 20.3.1, and the table of battery life in chapter 1.
  factors: [
    { title: 'RC left running on the quartz clock', times: 1.1 },
    { title: 'Dividing by 6', times: 1.2 },
    { title: 'Writing flash', times: 25 },
  ],
};

// The face is in tenths of a millimetre; the case measures 47 by 80 mm.
const ICONS: Indicator[] = [
  {
    label: 'File',
    dots: '######... #....##.. #....###. #......#. #.####.#. #......#. #.####.#. #......#. ########.',
    box: [93, 392, 34, 34],
    path: 'M2 1h8l4 4v10H2zM3.5 2.5v11h9V6H9V2.5zM5 7.5h6v1.3H5zM5 10.5h6v1.3H5z',
  },
  {
    label: 'Game',
    dots: '....#.... ...###... ..#####.. .#######. ######### ######### .##.#.##. ....#.... ..#####..',
    box: [176, 392, 34, 34],
    path: 'M8 .5C6 3.5 1.5 6 1.5 9.3a3.1 3.1 0 0 0 5.7 1.7c-.1 2-.8 3.2-2.2 4.5h6c-1.4-1.3-2.1-2.5-2.2-4.5a3.1 3.1 0 0 0 5.7-1.7C14.5 6 10 3.5 8 .5z',
  },
  {
    label: 'Clock',
    dots: '..#####.. .#.....#. #...#...# #...#...# #...###.# #.......# #.......# .#.....#. ..#####..',
    box: [260, 392, 34, 34],
    path: 'M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1zM8 2.6a5.4 5.4 0 1 1 0 10.8A5.4 5.4 0 0 1 8 2.6zM7.2 4h1.6v3.2H12v1.6H7.2z',
  },
  {
    label: 'Flash access',
    dots: '..#####.. .###.###. ####.#### ####.#### ####.#### ######### ####.#### .#######. ..#####..',
    box: [343, 392, 34, 34],
    path: 'M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1zM6.8 3.4h2.4l-.4 6H7.2zM7 10.6h2v2H7z',
  },
];

/** In the order of their bits in port 3. */
export const BUTTONS: readonly Button[] = [
  { name: 'up', label: 'Up', shape: 'up', box: [96, 526, 52, 56], keys: ['ArrowUp'], gamepad: 12 },
  { name: 'down', label: 'Down', shape: 'down', box: [96, 634, 52, 56], keys: ['ArrowDown'], gamepad: 13 },
  { name: 'left', label: 'Left', shape: 'left', box: [40, 582, 56, 52], keys: ['ArrowLeft'], gamepad: 14 },
  { name: 'right', label: 'Right', shape: 'right', box: [148, 582, 56, 52], keys: ['ArrowRight'], gamepad: 15 },
  { name: 'a', label: 'A', shape: 'round', box: [250, 608, 82, 82], keys: ['KeyA', 'KeyZ'], gamepad: 0 },
  { name: 'b', label: 'B', shape: 'round', box: [350, 584, 82, 82], keys: ['KeyB', 'KeyX'], gamepad: 1 },
  { name: 'mode', label: 'MODE', shape: 'key', box: [334, 506, 84, 40], keys: ['KeyM'], gamepad: 9 },
  { name: 'sleep', label: 'SLEEP', shape: 'key', box: [236, 506, 84, 40], keys: ['KeyS'], gamepad: 8, wakes: true },
];

export const POINTERS = ['@R0', '@R1', '@R2', '@R3'];

export const DESCRIPTION: MachineDescription = {
  id: 'vms',
  title: 'Dreamcast VMS',
  ticksPerSecond: TICKS_PER_SECOND,
  spaceSwitch: 'CHANGE',
  spaces: SPACES,
  banks: [RAM1, RAM0],
  registers: REGISTER_GROUPS,
  pointers: POINTERS,
  screen: { kind: 'dots', width: 48, height: 32, indicators: ICONS, responseTime: 0.06 },
  face: { width: 470, height: 760, cornerRadius: 84, glass: [51, 136, 368, 300], dots: [67, 152, 336, 224] },
  buttons: BUTTONS,
  switches: [
    { name: 'low-battery', label: 'Low battery' },
    { name: 'docked', label: 'Docked in a controller', turnsScreen: true },
    { name: 'unplugged', label: 'Link unplugged' },
    { name: 'id0', label: 'Pin ID0 (P72) high' },
  ],
  // In the order of their vectors.
  interrupts: [
    { name: 'int0', title: 'INT0 (docking)' },
    { name: 'int1', title: 'INT1 (low battery)' },
    { name: 't0l', title: 'INT2 or timer 0 low' },
    { name: 'base', title: 'INT3 or base timer' },
    { name: 't0h', title: 'Timer 0 high' },
    { name: 't1', title: 'Timer 1' },
    { name: 'sio0', title: 'Serial channel 0' },
    { name: 'sio1', title: 'Serial channel 1' },
    { name: 'maple', title: 'Maple bus' },
    { name: 'p3', title: 'Buttons (port 3)' },
  ],
  cautions: CAUTIONS,
  battery: BATTERY,
};
