import type { Button, MachineDescription, Register, RegisterGroup } from '../../machine/description';
import { BUTTONS, FACE, INDICATORS } from './boards/face';
import { CAUTIONS } from './cautions';
import { HEIGHT, WIDTH } from './devices/lcd';
import { CYCLES_PER_SECOND } from './devices/time';
import { INTERRUPTS, REGISTER_GROUPS } from './registers';
import { CHIP_SPACES, INTERNAL, LCD_SPACE, MEMORY, ROM_START } from './spaces';

const CHIP = {
  ticksPerSecond: CYCLES_PER_SECOND,
  interrupts: INTERRUPTS,
  cautions: CAUTIONS,
  switches: [
    { name: 'irq', label: 'IRQ pin' },
    { name: 'ci', label: 'Tape input' },
    { name: 'break', label: 'Serial break' },
    { name: 'parity-error', label: 'Wrong parity' },
  ],
};

const driverRegisters = (chip: string): Register[] => [
  { name: `${chip}_ON`, bits: 1, summary: 'The display is on' },
  { name: `${chip}_PAGE`, bits: 3, summary: 'The page of the next data access' },
  { name: `${chip}_COLUMN`, bits: 6, summary: 'The column of the next data access' },
  { name: `${chip}_START`, bits: 6, summary: 'The RAM line at the top of the glass' },
];

const LCD_DRIVERS: RegisterGroup = { title: 'LCD drivers', registers: ['OUTER', 'CENTRE'].flatMap(driverRegisters) };

export const PC_E500: MachineDescription = {
  ...CHIP,
  id: 'pc-e500',
  title: 'Sharp PC-E500',
  spaces: [{ ...CHIP_SPACES[MEMORY], romStart: ROM_START }, CHIP_SPACES[INTERNAL], LCD_SPACE],
  registers: [...REGISTER_GROUPS, LCD_DRIVERS],
  screen: { kind: 'dots', width: WIDTH, height: HEIGHT, indicators: INDICATORS, responseTime: 0.06 },
  face: FACE,
  buttons: BUTTONS,
};

const keyInput = (pin: number): Button => ({
  name: `ki${pin}`,
  label: `KI${pin}`,
  shape: 'key',
  box: [16 + 36 * (7 - pin), 64, 32, 24],
  keys: [`Digit${pin}`],
});

export const BARE_CHIP: MachineDescription = {
  ...CHIP,
  id: 'sc62015',
  title: 'Sharp SC62015 (ESR-L)',
  spaces: CHIP_SPACES,
  registers: REGISTER_GROUPS,
  screen: { kind: 'dots', width: 16, height: 1, indicators: [], responseTime: 0.02 },
  face: { width: 360, height: 104, cornerRadius: 8, glass: [16, 16, 328, 36], dots: [20, 24, 320, 20] },
  buttons: [
    ...[7, 6, 5, 4, 3, 2, 1, 0].map(keyInput),
    { name: 'on', label: 'ON', shape: 'key', box: [312, 64, 32, 24], keys: ['Escape'] },
  ],
};
