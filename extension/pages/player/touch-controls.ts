// Buttons for thumbs, in place of the small ones on the case: a pad for the left thumb, and the rest for the right.
import type { HeldButtons } from '../../../adapter/keys/held-buttons';
import type { Button } from '../../../adapter/messages';
import { letFingersSlide, listenToPointers } from '../device/pointers';
import { html } from '../dom';

/** By the key that presses it: each direction's class, and its unit vector. */
const DIRECTIONS = {
  ArrowUp: ['up', 0, -1],
  ArrowDown: ['down', 0, 1],
  ArrowLeft: ['left', -1, 0],
  ArrowRight: ['right', 1, 0],
} as const;
/** A thumb presses each direction that is within this angle of it. That leaves a diagonal 30 degrees, and a side 60. */
const REACH = Math.PI / 3;
/** The share of the pad's width, from its centre, in which a thumb presses nothing. */
const DEAD_ZONE = 0.08;

interface Arm {
  readonly name: string;
  readonly x: number;
  readonly y: number;
}

export class TouchControls {
  readonly left = html('div', { class: 'thumb left-thumb' });
  readonly right = html('div', { class: 'thumb right-thumb' });
  private readonly elements = new Map<string, HTMLElement>();

  constructor() {
    for (const side of [this.left, this.right]) letFingersSlide(side);
  }

  show(buttons: readonly Button[], held: HeldButtons): void {
    this.elements.clear();
    const pad = html('div', { class: 'direction-pad' });
    const arms: Arm[] = [];
    for (const [code, [side, x, y]] of Object.entries(DIRECTIONS)) {
      const button = buttons.find(({ keys }) => keys[0] === code);
      if (!button) continue;
      pad.append(this.elementFor(button, `arm ${side}`));
      arms.push({ name: button.name, x, y });
    }
    listenToPad(pad, arms, held);

    const others = buttons.filter(({ name }) => !this.elements.has(name));
    // Beside round buttons, such as A and B, the keys are the ones for the system, such as MODE.
    const isMinor = ({ shape }: Button): boolean => shape !== 'round' && others.some((each) => each.shape === 'round');
    const group = (kind: string, members: readonly Button[]): HTMLElement =>
      html('div', { class: kind }, ...members.map((button) => this.key(button, held)));
    const main = others.filter((button) => !isMinor(button));
    // With no pad, each thumb gets half of the buttons.
    const forLeft = arms.length > 0 ? [] : main.splice(0, Math.floor(main.length / 2));
    this.left.replaceChildren(arms.length > 0 ? pad : group('main-keys', forLeft));
    this.right.replaceChildren(group('minor-keys', others.filter(isMinor)), group('main-keys', main));
  }

  showPress(name: string, down: boolean): void {
    this.elements.get(name)?.setAttribute('aria-pressed', String(down));
  }

  private key(button: Button, held: HeldButtons): HTMLElement {
    const element = this.elementFor(button, button.label.length > 2 ? 'touch-key word' : 'touch-key');
    element.append(button.label);
    listenToPointers(element, button.name, held);
    return element;
  }

  private elementFor({ name, label }: Button, kind: string): HTMLElement {
    const element = html('div', { class: kind, role: 'button', 'aria-label': label, 'data-button': name });
    this.elements.set(name, element);
    this.showPress(name, false);
    return element;
  }
}

/** The pad follows a thumb that has come down on it, even past its edge. */
function listenToPad(pad: HTMLElement, arms: readonly Arm[], held: HeldButtons): void {
  const holder = ({ pointerId }: PointerEvent): string => `pad ${pointerId}`;
  const steer = (event: PointerEvent): void => {
    const { left, top, width, height } = pad.getBoundingClientRect();
    const [across, down] = [event.clientX - left - width / 2, event.clientY - top - height / 2];
    const distance = Math.hypot(across, down);
    for (const { name, x, y } of arms) {
      held.set(name, holder(event), distance > width * DEAD_ZONE && across * x + down * y > distance * Math.cos(REACH));
    }
  };
  pad.addEventListener('pointerdown', (event) => {
    // Or `letFingersSlide` would undo the capture.
    event.stopPropagation();
    pad.setPointerCapture(event.pointerId);
    steer(event);
  });
  pad.addEventListener('pointermove', (event) => pad.hasPointerCapture(event.pointerId) && steer(event));
  for (const type of ['pointerup', 'pointercancel'] as const) {
    pad.addEventListener(type, (event) => held.release(holder(event)));
  }
}
