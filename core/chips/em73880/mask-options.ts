// The choices that a customer made when ordering the chip, as launch settings.
import type { Setting, Settings } from '../definition';
import { InputError } from '../../machine/errors';
import { LAYOUT_SETTING } from '../../machine/segment-lcd';
import { P0_PINS, P8_PINS, PIN_NAMES } from './devices/pins';

export interface MaskOptions {
  readonly hasWatchdog: boolean;
  readonly hasCrystal: boolean;
  /** Sets of pins, a bit for each of `PIN_NAMES`. */
  readonly wakePins: number;
  readonly pullDownPins: number;
}

export const SETTINGS: readonly Setting[] = [
  LAYOUT_SETTING,
  { name: 'watchdog', type: 'flag', summary: 'EM73880 mask option: fit the watchdog. Off if absent.' },
  {
    name: 'wakePins',
    type: 'text',
    summary:
      'EM73880 mask option: the pins that end IDLE and STOP, such as "P0, P8.2", or "none". P0 and P8 if absent.',
  },
  {
    name: 'pullDownPins',
    type: 'text',
    summary: 'EM73880 mask option: the P0 pins that rest low and go high when pressed, such as "P0.0, P0.1".',
  },
  {
    name: 'slowOscillator',
    type: 'text',
    summary: 'EM73880 mask option: the source of the 32,768 Hz clock, which decides the current drawn in standby.',
    choices: ['crystal', 'rc'],
  },
];

export function maskOptions(settings: Settings): MaskOptions {
  return {
    hasWatchdog: settings.watchdog === true,
    hasCrystal: settings.slowOscillator !== 'rc',
    wakePins: pinsOf(settings, 'wakePins', P0_PINS | P8_PINS) ?? P0_PINS | P8_PINS,
    pullDownPins: pinsOf(settings, 'pullDownPins', P0_PINS) ?? 0,
  };
}

/** A list of pins and whole ports. */
function pinsOf(settings: Settings, name: string, allowed: number): number | undefined {
  if (settings[name] === undefined) return undefined;
  const candidates = PIN_NAMES.filter((_, bit) => allowed & (1 << bit));
  let pins = 0;
  for (const word of String(settings[name]).match(/[^\s,]+/g) ?? []) {
    const key = word.toUpperCase();
    const named = candidates.filter((pin) => pin === key || pin.startsWith(`${key}.`));
    if (named.length === 0 && key !== 'NONE') {
      throw new InputError(
        `'${name}' cannot have '${word}'; list any of ${candidates.join(', ')}, a whole port, or none`,
      );
    }
    for (const pin of named) pins |= 1 << PIN_NAMES.indexOf(pin);
  }
  return pins;
}
