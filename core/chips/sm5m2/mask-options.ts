// What a customer chose when ordering the chip.
import type { Setting, Settings } from '../definition';

export interface MaskOptions {
  /** The CPU runs from the 70 kHz RC oscillator. The crystal still drives the divider. */
  readonly hasRcOscillator: boolean;
  /** Divider overflows a second. */
  readonly dividerRate: number;
  readonly resetOnP1: boolean;
}

export const MASK_SETTINGS: readonly Setting[] = [
  {
    name: 'oscillator',
    type: 'text',
    choices: ['crystal', 'rc'],
    summary: 'What clocks the SM5M2: its 32,768 Hz crystal (the default) or its 70 kHz RC oscillator.',
  },
  {
    name: 'dividerRate',
    type: 'number',
    choices: [1, 2],
    summary: "How many times a second the SM5M2's divider overflows. 1 if absent.",
  },
  { name: 'resetOnP1', type: 'flag', summary: 'The SM5M2 resets when all four P1 pins are high.' },
];

export function maskOptionsOf({ oscillator, dividerRate = 1, resetOnP1 }: Settings): MaskOptions {
  return { hasRcOscillator: oscillator === 'rc', dividerRate: Number(dividerRate), resetOnP1: resetOnP1 === true };
}
