import type { Button } from '../../../adapter/messages';
import { html } from './dom';
import { keyName } from './key-names';

/** With more buttons than this, the device has a keyboard. */
const FEW = 14;

/** Which key presses which button. For a keyboard it is folded away, and leaves out the keys that are obvious. */
export function keyLegend(buttons: readonly Button[]): HTMLElement {
  const keyed = buttons.filter(({ keys }) => keys.length > 0);
  if (keyed.length <= FEW) return list(keyed);
  // A label may go on to name what the key gives with SHIFT.
  const unlike = keyed.filter(
    ({ keys, label, symbols }) => !symbols?.[0] && keyName(keys[0]).toLowerCase() !== label.split(' ')[0].toLowerCase(),
  );
  return html('details', { class: 'keys' }, html('summary', {}, 'Keys that differ from yours'), list(unlike));
}

function list(buttons: readonly Button[]): HTMLElement {
  const cap = ({ keys }: Button): HTMLElement => html('kbd', {}, keyName(keys[0]));
  const arrows = buttons.filter(
    ({ shape, keys }) => shape !== 'round' && shape !== 'key' && keys[0].startsWith('Arrow'),
  );
  const others = buttons.filter((button) => !arrows.includes(button));
  return html(
    'ul',
    { class: 'keys', 'aria-label': 'Keys' },
    ...(arrows.length > 0 ? [html('li', {}, ...arrows.map(cap))] : []),
    ...others.map((button) => html('li', {}, cap(button), button.label)),
  );
}
