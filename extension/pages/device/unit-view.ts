// One device: what it is executing, its picture, its buttons and its switches.
import { HeldButtons } from '../../../adapter/keys/held-buttons';
import { keyName } from '../../../adapter/keys/key-names';
import type { Button, Events, MachineDescription } from '../../../adapter/messages';
import { Artwork } from './artwork';
import { bytesOf } from '../base64';
import { checkBox, html, setAttributes, setText, svg } from '../dom';
import { DrawnCase } from './drawn-case';
import type { Send, Status, Unit } from './messages';
import { letFingersSlide, listenToPointers } from './pointers';
import { screenOnly } from './screen-only';
import type { Skin } from './skin';

export interface UnitListener {
  picked(view: UnitView, cell: number): void;
  notice(text: string): void;
}

export class UnitView {
  readonly element: HTMLElement;
  readonly description: MachineDescription;
  readonly skin: Skin;
  readonly held = new HeldButtons((name, down) => this.press(name, down));
  private readonly executing = html('span', { class: 'executing', title: 'What the CPU is executing' });
  private readonly frames = html('span', {
    class: 'frames',
    title: 'Frames a second, and the share of a frame that the program uses. Red while some are late.',
  });
  private readonly switches = new Map<string, HTMLInputElement>();

  constructor(
    readonly unit: number,
    { name, description }: Unit,
    private readonly send: Send,
    private readonly listener: UnitListener,
    isScreenOnly: boolean,
  ) {
    this.description = description;
    this.skin = this.makeSkin(isScreenOnly);
    const device = this.skin.element;
    setAttributes(device, { tabindex: 0, role: 'application', 'aria-label': `${name}: screen and buttons` });
    device.classList.add('device');
    device.addEventListener('click', (event) => this.pick(event));
    letFingersSlide(device);
    for (const button of description.buttons) {
      for (const element of this.skin.buttons.get(button.name) ?? []) this.bind(element, button);
    }
    this.element = html(
      'section',
      { class: 'unit', 'aria-label': name },
      html('header', {}, html('h2', {}, name), this.frames, this.executing),
      device,
      html('fieldset', { class: 'switches', 'aria-label': `Switches of ${name}` }, ...this.makeSwitches()),
    );
  }

  /** Of all that is above and below the picture, in CSS pixels. */
  get captionHeight(): number {
    return this.element.offsetHeight - this.skin.element.offsetHeight + 1;
  }

  /** Artwork may leave out the pins that its toy has no button on. */
  get shownButtons(): readonly Button[] {
    const { buttons } = this.description;
    return this.skin.buttons.size > 0 ? buttons.filter(({ name }) => this.skin.buttons.has(name)) : buttons;
  }

  draw(frame: Events['pocket/frame'], raw: boolean): void {
    const shades = raw ? bytesOf(frame.driven).map((dark) => dark * 255) : bytesOf(frame.shades);
    for (const display of this.skin.displays) display.draw(shades);
  }

  showStatus({ executing, halted, switchesOn, frames }: Status['units'][number], running: boolean): void {
    // A game halts many times a second, which would only flicker.
    setText(this.executing, halted && !running ? `${executing}, halted` : executing);
    setText(this.frames, frames ? `${frames.perSecond.toFixed(0)} fps, ${(frames.load * 100).toFixed(0)}%` : '');
    this.frames.classList.toggle('late', (frames?.late ?? 0) > 0);
    for (const [name, input] of this.switches) input.checked = switchesOn.includes(name);
  }

  mark(cell: number | undefined): void {
    for (const display of this.skin.displays) display.mark(cell);
  }

  private makeSkin(isScreenOnly: boolean): Skin {
    const { artwork } = this.description.face;
    try {
      if (artwork !== undefined) return new Artwork(artwork, this.description);
    } catch (error) {
      this.listener.notice(`The layout is not a valid SVG: ${(error as Error).message}`);
    }
    return new DrawnCase(isScreenOnly ? screenOnly(this.description) : this.description);
  }

  private makeSwitches(): HTMLElement[] {
    return this.description.switches.map(({ name, label }) => {
      const { element, input } = checkBox(label, (on) =>
        this.send({ type: 'request', command: 'pocket/switch', args: { unit: this.unit, name, on } }),
      );
      this.switches.set(name, input);
      return element;
    });
  }

  private bind(element: SVGElement, { name, label, keys }: Button): void {
    setAttributes(element, { role: 'button', 'aria-label': label, 'aria-pressed': 'false', 'data-button': name });
    const shortcut = keys.length > 0 ? ` (${keyName(keys[0])})` : '';
    element.prepend(svg('title', {}, `${label}${shortcut}. Right-click to keep it down.`));
    listenToPointers(element, name, this.held);
    if (keys.length > 0) return;
    // A button that has no key of its own is reached with Tab.
    element.setAttribute('tabindex', '0');
    element.addEventListener('blur', () => this.held.set(name, 'tab', false));
    for (const type of ['keydown', 'keyup'] as const) {
      element.addEventListener(type, (event) => {
        if (event.code !== 'Space' && event.code !== 'Enter') return;
        event.preventDefault();
        event.stopPropagation();
        this.held.set(name, 'tab', type === 'keydown');
      });
    }
  }

  private press(name: string, down: boolean): void {
    for (const element of this.skin.buttons.get(name) ?? []) element.setAttribute('aria-pressed', String(down));
    this.send({ type: 'button', unit: this.unit, name, down });
  }

  private pick(event: MouseEvent): void {
    const cell = this.skin.displays.map((display) => display.cellAt(event)).find((found) => found !== undefined);
    if (cell !== undefined) this.listener.picked(this, cell);
  }
}
