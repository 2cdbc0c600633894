// Maps the host's keys to the device's buttons, for pages and for the terminal.
import type { Button } from '../messages';
import type { HeldButtons } from './held-buttons';
import { keyName } from './key-names';

/** As a `KeyboardEvent` has it. */
export interface Stroke {
  readonly code: string;
  readonly key: string;
  readonly shiftKey: boolean;
}

/** With more buttons than this, the device has a keyboard. */
const FEW = 14;

export function isKeyboard(buttons: readonly Button[]): boolean {
  return buttons.length > FEW;
}

export function buttonFor(buttons: readonly Button[], stroke: Stroke): Button | undefined {
  return buttons.find((button) => types(button, stroke)) ?? buttons.find(({ keys }) => keys.includes(stroke.code));
}

/** Holds the stroke's button until its `code` is released. */
export function strike(buttons: readonly Button[], stroke: Stroke, held: HeldButtons): void {
  const button = buttonFor(buttons, stroke);
  if (!button) return;
  // A symbol may need SHIFT on one keyboard and not on the other.
  const shift = types(button, stroke) && buttons.find(({ keys }) => keys.includes('ShiftLeft'));
  if (shift && button.symbols?.[1] === stroke.key) held.set(shift.name, stroke.code, true);
  else if (shift && stroke.shiftKey) held.drop(shift.name);
  held.set(button.name, stroke.code, true);
}

export interface Legend {
  /** For a keyboard, a key that has the same name on the host's is left out. */
  readonly isKeyboard: boolean;
  /** The arrows of a pad come together, with no label. */
  readonly entries: readonly { keys: string[]; label: string }[];
}

export function legendOf(buttons: readonly Button[]): Legend {
  const cap = ({ keys }: Button): string => keyName(keys[0]);
  // A label may go on to name what the key gives with SHIFT.
  const isObvious = (button: Button): boolean =>
    Boolean(button.symbols?.[0]) || cap(button).toLowerCase() === button.label.split(' ')[0].toLowerCase();
  const keyed = buttons.filter(({ keys }) => keys.length > 0);
  const hasKeyboard = isKeyboard(keyed);
  const shown = keyed.filter((button) => !hasKeyboard || !isObvious(button));
  const arrows = shown.filter(({ shape, keys }) => shape !== 'round' && shape !== 'key' && keys[0].startsWith('Arrow'));
  const others = shown.filter((button) => !arrows.includes(button));
  const pad = arrows.length > 0 ? [{ keys: arrows.map(cap), label: '' }] : [];
  return {
    isKeyboard: hasKeyboard,
    entries: [...pad, ...others.map((button) => ({ keys: [cap(button)], label: button.label }))],
  };
}

function types({ symbols }: Button, { key }: Stroke): boolean {
  return key !== '' && symbols?.includes(key) === true;
}
