// The host's keys as the device's buttons.
import { buttonFor, strike } from '../../../adapter/keys/strokes';
import { LATCH } from './pointers';
import type { UnitView } from './unit-view';

/** These stay VS Code's, for moving the focus and for running and stepping. */
const RESERVED = /^(Tab|F(5|6|9|10|11))$/;
const MOVES = /^(Arrow|Page|Home$|End$)/;

export function listenToKeyboard(views: () => readonly UnitView[], chosen: () => UnitView | undefined): void {
  const releaseAll = (): void => views().forEach(({ held }) => held.releaseAll(LATCH));

  document.addEventListener('keydown', (event) => {
    const view = chosen();
    const buttons = view?.description.buttons ?? [];
    if (!view || !buttonFor(buttons, event) || !isForDevice(event)) return;
    // VS Code listens on the window, and would act on the key as well.
    event.stopPropagation();
    event.preventDefault();
    // A held key keeps the button that it began with, though SHIFT may change its symbol.
    if (event.repeat && view.held.isHolding(event.code)) return;
    strike(buttons, event, view.held);
  });

  document.addEventListener('keyup', ({ code, key }) => {
    // macOS sends no key-up for a key that was let go while Command was down.
    if (key === 'Meta') releaseAll();
    for (const { held } of views()) held.release(code);
  });

  // The key-ups will go to whatever has the focus now.
  window.addEventListener('blur', releaseAll);
}

function isForDevice(event: KeyboardEvent): boolean {
  const { code, target, ctrlKey, metaKey, altKey } = event;
  const isShortcut =
    (ctrlKey || metaKey || altKey) && !event.getModifierState('AltGraph') && !/^(Control|Alt)/.test(code);
  if (isShortcut || RESERVED.test(code)) return false;
  if (!(target instanceof Element)) return true;
  if (target.matches('select, [type="number"]')) return false;
  if (target.matches('[type="range"]')) return !MOVES.test(code);
  return !(target.matches('button, input, summary') && (code === 'Space' || code === 'Enter'));
}
