// The mouse and fingers on a device's buttons.
import type { HeldButtons } from '../../../adapter/keys/held-buttons';

/** A right-click leaves a button down, so that it can be held while stepping. */
export const LATCH = 'latch';

/** A browser ties a finger to the element that it came down on. Set free, a thumb can roll from one arrow to the next. */
export function letFingersSlide(device: HTMLElement): void {
  device.addEventListener('pointerdown', (event) => {
    const [touched] = event.composedPath();
    if (isFinger(event) && touched instanceof Element) touched.releasePointerCapture(event.pointerId);
  });
  device.addEventListener('contextmenu', (event) => isFinger(event) && event.preventDefault());
}

export function listenToPointers(element: GlobalEventHandlers & Element, name: string, held: HeldButtons): void {
  const finger = ({ pointerId }: PointerEvent): string => `finger ${pointerId}`;
  element.addEventListener('pointerenter', (event) => isFinger(event) && held.set(name, finger(event), true));
  element.addEventListener('pointerleave', (event) => held.set(name, finger(event), false));

  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || isFinger(event)) return;
    element.setPointerCapture(event.pointerId);
    held.set(name, 'pointer', true);
    held.set(name, LATCH, false);
  });
  element.addEventListener('lostpointercapture', () => held.set(name, 'pointer', false));
  element.addEventListener('contextmenu', (event) => {
    event.preventDefault();
    // A long touch asks for the menu too.
    if (!isFinger(event)) held.toggle(name, LATCH);
  });
}

function isFinger({ pointerType }: PointerEvent): boolean {
  return pointerType === 'touch';
}
