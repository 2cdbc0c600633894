import { legendOf } from '../../../adapter/keys/strokes';
import type { Button } from '../../../adapter/messages';
import { html } from '../dom';

/** Which key presses which button. For a keyboard it is folded away. */
export function keyLegend(buttons: readonly Button[]): HTMLElement {
  const { isKeyboard, entries } = legendOf(buttons);
  const items = entries.map(({ keys, label }) => html('li', {}, ...keys.map((key) => html('kbd', {}, key)), label));
  const list = html('ul', { class: 'keys', 'aria-label': 'Keys' }, ...items);
  return isKeyboard
    ? html('details', { class: 'keys' }, html('summary', {}, 'Keys that differ from yours'), list)
    : list;
}
