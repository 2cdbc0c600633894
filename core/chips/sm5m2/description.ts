import type { Battery, MachineDescription } from '../../machine/description';
import { BUTTON_CELLS, plainExterior, type SegmentChip } from '../../machine/segment-lcd';
import { CAUTIONS } from './cautions';
import { MATRIX_PINS } from './devices/ports';
import { segmentAddress } from './devices/ram';
import { REGISTER_GROUPS } from './registers';
import { SPACES } from './spaces';
import { TICKS_PER_SECOND } from './timing';

export const CHIP: SegmentChip = {
  segments: 34,
  commons: 4,
  // In the order of their bits in `Ports.state.pressed`.
  pins: [
    { name: 'p1.0', label: 'P1.0', keys: ['ArrowLeft'], gamepad: 14 },
    { name: 'p1.1', label: 'P1.1', keys: ['ArrowRight'], gamepad: 15 },
    { name: 'p1.2', label: 'P1.2', keys: ['ArrowUp'], gamepad: 12 },
    { name: 'p1.3', label: 'P1.3', keys: ['ArrowDown'], gamepad: 13 },
    { name: 'p2.0', label: 'P2.0', keys: ['KeyA'], gamepad: 0 },
    { name: 'p2.1', label: 'P2.1', keys: ['KeyB'], gamepad: 1 },
    { name: 'p2.2', label: 'P2.2', keys: ['KeyC'], gamepad: 2 },
    { name: 'inta', label: 'INTA', keys: ['KeyI'], gamepad: 9 },
  ],
  matrix: MATRIX_PINS,
  segmentAddress,
};

/** The datasheet's typical currents, in the order of `Standby.usage`. It names no battery. */
export function batteryFor(hasRcOscillator: boolean): Battery {
  const titles = [
    'Running',
    'Speaking',
    'Standby',
    'Standby with no LCD bias',
    'Standby with no divider',
    'Crystal stopped',
  ];
  const microamps = hasRcOscillator ? [110, 120, 15, 4, 3, 3] : [40, 50, 30, 26, 26, 4];
  const modes = titles.map((title, mode) => ({ title, milliamps: microamps[mode] / 1000 }));
  return { ...BUTTON_CELLS, sleepMilliamps: Math.min(...microamps) / 1000, modes };
}

export const DESCRIPTION: MachineDescription = {
  id: 'sm5m2',
  title: 'Sharp SM5M2',
  ticksPerSecond: TICKS_PER_SECOND,
  spaces: SPACES,
  registers: REGISTER_GROUPS,
  ...plainExterior(CHIP),
  switches: [],
  // In order of priority.
  interrupts: [
    { name: 'inta', title: 'INTA pin' },
    { name: 'divider', title: 'Divider overflow' },
  ],
  cautions: CAUTIONS,
  battery: batteryFor(false),
};
