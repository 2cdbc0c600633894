// Standard gamepads as the device's buttons.
import type { UnitView } from './unit-view';

const STICK_THRESHOLD = 0.5;
/** The left stick does as the directional pad does: its buttons, each with an axis and a direction. */
const STICK: Partial<Record<number, readonly [axis: number, sign: number]>> = {
  12: [1, -1],
  13: [1, 1],
  14: [0, -1],
  15: [0, 1],
};

/** With a gamepad for each unit, each has its own. Otherwise they all play the chosen unit. */
export function listenToGamepads(views: () => readonly UnitView[], chosen: () => UnitView | undefined): void {
  let isPolling = false;

  function poll(): void {
    const pads = navigator.getGamepads().filter((pad) => pad !== null);
    const oneEach = views().length > 1 && pads.length >= views().length;
    for (const view of views()) {
      const own = oneEach ? [pads[view.unit]] : view === chosen() ? pads : [];
      for (const { name, gamepad } of view.description.buttons) {
        view.held.set(name, 'gamepad', gamepad !== undefined && own.some((pad) => isPressed(pad, gamepad)));
      }
    }
    isPolling = pads.length > 0;
    if (isPolling) requestAnimationFrame(poll);
  }

  window.addEventListener('gamepadconnected', () => {
    if (!isPolling) poll();
  });
}

function isPressed({ buttons, axes }: Gamepad, index: number): boolean {
  const stick = STICK[index];
  return buttons[index]?.pressed || (stick !== undefined && axes[stick[0]] * stick[1] > STICK_THRESHOLD);
}
