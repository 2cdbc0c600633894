// The PC-E500's keys: how they are wired, and how to type with them.
import type { Press } from '../../definition';
import { InputError } from '../../../machine/errors';

/** A row for each strobe from KO0, and in it a name for each input from KI0. */
export const KEY_MATRIX: readonly (readonly string[])[] = [
  'updown q menu a basic z shift ctrl',
  'w e s d x c caps ans',
  'r t f g v b space down',
  'y u h j n m up left',
  'i o k l comma semicolon right enter',
  'rcl hyp hex exp 7 4 1 0',
  'sto sin deg power 8 5 2 sign',
  'clear cos ln root 9 6 3 point',
  'swap tan log square divide multiply minus plus',
  'rparen fse reciprocal lparen del bs ins equals',
  'p 2ndf pf5 pf4 pf3 pf2 pf1',
  'off',
].map((row) => row.split(' '));

/** The keys whose character is not their name. */
export const PLAIN: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ' ': 'space',
    '\n': 'enter',
    '\b': 'bs',
    ',': 'comma',
    ';': 'semicolon',
    '.': 'point',
    '/': 'divide',
    '*': 'multiply',
    '-': 'minus',
    '+': 'plus',
    '=': 'equals',
    '(': 'lparen',
    ')': 'rparen',
  }),
);

/** The character that each key gives with SHIFT. */
export const SHIFTED: ReadonlyMap<string, string> = new Map(
  'q! w" e# r$ t% y& u\' i< o> p@ a[ s] d{ f} g\\ h| j~ k_ l^ comma? semicolon:'
    .split(' ')
    .map((pair) => [pair.slice(0, -1), pair.slice(-1)]),
);

// In seconds. A ROM scans the keys every 16 ms, and must see each one down and then up.
const KEY_PERIOD = 0.1;
const KEY_DOWN = 0.05;
const SHIFT_MARGIN = 0.02;

/** CAPS is taken to be on, as it is after a reset, and is left so. */
export function type(text: string): Press[] {
  const presses: Press[] = [];
  let strokes = 0;
  const strike = (button: string, isShifted = false): void => {
    const start = ++strokes * KEY_PERIOD;
    if (isShifted)
      presses.push({ button: 'shift', start: start - SHIFT_MARGIN, duration: KEY_DOWN + 2 * SHIFT_MARGIN });
    presses.push({ button, start, duration: KEY_DOWN });
  };
  let isCapsOn = true;
  for (const character of text.replace(/\r\n?/g, '\n')) {
    if (/[a-z]/i.test(character) && isCapsOn !== /[A-Z]/.test(character)) {
      strike('caps');
      isCapsOn = !isCapsOn;
    }
    const plain = /[a-z\d]/i.test(character) ? character.toLowerCase() : PLAIN.get(character);
    const button = plain ?? [...SHIFTED].find(([, shifted]) => shifted === character)?.[0];
    if (button === undefined) throw new InputError(`the PC-E500 has no key for ${JSON.stringify(character)}`);
    strike(button, plain === undefined);
  }
  if (!isCapsOn) strike('caps');
  return presses;
}
