// The host's keys as the device's buttons.
import { LATCH, type UnitView } from './unit-view';

/** These stay VS Code's, for moving the focus and for running and stepping. */
const RESERVED = /^(Tab|F(5|6|9|10|11))$/;
const MOVES = /^(Arrow|Page|Home$|End$)/;

export function listenToKeyboard(views: () => readonly UnitView[], chosen: () => UnitView | undefined): void {
  const releaseAll = (): void => views().forEach(({ held }) => held.releaseAll(LATCH));

  document.addEventListener('keydown', (event) => {
    const view = chosen();
    const button = view?.description.buttons.find(({ keys }) => keys.includes(event.code));
    if (!view || !button || !isForDevice(event)) return;
    // VS Code listens on the window, and would act on the key as well.
    event.stopPropagation();
    event.preventDefault();
    view.held.set(button.name, event.code, true);
  });

  document.addEventListener('keyup', ({ code, key }) => {
    // macOS sends no key-up for a key that was let go while Command was down.
    if (key === 'Meta') releaseAll();
    for (const { description, held } of views()) {
      for (const { name, keys } of description.buttons) if (keys.includes(code)) held.set(name, code, false);
    }
  });

  // The key-ups will go to whatever has the focus now.
  window.addEventListener('blur', releaseAll);
}

function isForDevice({ code, target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  const isShortcut = (ctrlKey || metaKey || altKey) && !/^(Control|Alt)/.test(code);
  if (isShortcut || RESERVED.test(code)) return false;
  if (!(target instanceof Element)) return true;
  if (target.matches('select, [type="number"]')) return false;
  if (target.matches('[type="range"]')) return !MOVES.test(code);
  return !(target.matches('button, input, summary') && (code === 'Space' || code === 'Enter'));
}
