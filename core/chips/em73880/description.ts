import type { Battery, MachineDescription } from '../../machine/description';
import { BUTTON_CELLS, plainExterior, type Exterior, type SegmentChip } from '../../machine/segment-lcd';
import { CAUTIONS } from './cautions';
import { TICKS_PER_SECOND } from './devices/divider';
import { INTERRUPTS } from './devices/interrupts';
import { COMMONS, SEGMENTS } from './devices/lcd';
import { MATRIX_PINS, PIN_NAMES } from './devices/pins';
import { REGISTERS } from './registers';
import { LCD_START, SPACES } from './spaces';

/** A row of the keyboard for each port. */
const KEYS = [...'1234'].map((digit) => `Digit${digit}`).concat([...'QWERASDF'].map((letter) => `Key${letter}`));
/** P0 is on a gamepad's face buttons, P4 on its shoulders and P8 on its direction pad. */
const GAMEPAD = [0, 1, 2, 3, 4, 5, 6, 7, 12, 13, 14, 15];

export const CHIP: SegmentChip = {
  segments: SEGMENTS,
  commons: COMMONS,
  pins: PIN_NAMES.map((label, bit) => ({ name: label.toLowerCase(), label, keys: [KEYS[bit]], gamepad: GAMEPAD[bit] })),
  matrix: MATRIX_PINS,
  segmentAddress: (segment) => LCD_START + segment,
};

/** The datasheet's typical currents, with no load. */
function batteryFor(hasCrystal: boolean): Battery {
  const stopped = 0.0001;
  return {
    ...BUTTON_CELLS,
    sleepMilliamps: stopped,
    modes: [
      { title: 'NORMAL', milliamps: 0.7 },
      { title: 'SLOW', milliamps: hasCrystal ? 0.007 : 0.012 },
      { title: 'IDLE', milliamps: hasCrystal ? 0.005 : 0.01 },
      { title: 'STOP', milliamps: stopped },
    ],
  };
}

export function describe(exterior: Exterior = plainExterior(CHIP), hasCrystal = true): MachineDescription {
  return {
    id: 'em73880',
    title: 'ELAN EM73880',
    ticksPerSecond: TICKS_PER_SECOND,
    spaces: SPACES,
    registers: REGISTERS,
    ...exterior,
    switches: [],
    interrupts: INTERRUPTS,
    cautions: CAUTIONS,
    battery: batteryFor(hasCrystal),
  };
}
