// What the LCD panel and the exported page share: the units, the keys and gamepads that play them, and their frames.
import type { Events } from '../../../adapter/messages';
import { html } from '../dom';
import { listenToGamepads } from './gamepads';
import { keyLegend } from './key-legend';
import { listenToKeyboard } from './keyboard';
import type { Send, Unit } from './messages';
import { Stage } from './stage';
import { UnitView, type UnitListener } from './unit-view';

export class Units {
  readonly stage = new Stage();
  readonly legend = html('div', { class: 'legend-row' });
  /** The unit that the keyboard and the controls act on. */
  chosen: UnitView | undefined;
  private frames: Events['pocket/frame'][] = [];
  private shown: readonly Unit[] = [];
  private isRaw = false;
  private isDrawDue = false;

  /** While `takesKeys` gives false, keys keep their usual meaning in the page and in VS Code. */
  constructor(
    private readonly send: Send,
    private readonly listener: UnitListener,
    takesKeys: () => boolean,
  ) {
    const views = (): readonly UnitView[] => this.stage.views;
    listenToKeyboard(views, () => (takesKeys() ? this.chosen : undefined));
    listenToGamepads(views, () => this.chosen);
    window.addEventListener('focus', () => {
      if (document.activeElement === document.body) this.focus();
    });
  }

  show(units: readonly Unit[], isScreenOnly = false): void {
    const hadFocus = document.hasFocus();
    for (const { held } of this.stage.views) held.releaseAll();
    if (units !== this.shown) this.frames = [];
    this.shown = units;
    this.drawSoon();
    const views = units.map((unit, index) => new UnitView(index, unit, this.send, this.listener, isScreenOnly));
    for (const view of views) {
      view.element.addEventListener('focusin', () => this.choose(view));
      view.element.addEventListener('click', () => {
        if (!view.element.contains(document.activeElement)) view.skin.element.focus({ preventScroll: true });
      });
    }
    const first = views.at(0);
    this.legend.replaceChildren(...(first ? [keyLegend(first.shownButtons)] : []));
    this.stage.show(views);
    if (!first) return;
    this.choose(first);
    if (hadFocus) this.focus();
  }

  focus(): void {
    this.chosen?.skin.element.focus({ preventScroll: true });
  }

  draw(frame: Events['pocket/frame']): void {
    this.frames[frame.unit] = frame;
    this.drawSoon();
  }

  /** See `Preferences`. */
  setRaw(isRaw: boolean): void {
    this.isRaw = isRaw;
    this.drawSoon();
  }

  private choose(view: UnitView): void {
    this.chosen = view;
    for (const each of this.stage.views) each.element.classList.toggle('chosen', each === view);
  }

  /** Only the newest frames are drawn, however many came since the display's last refresh. */
  private drawSoon(): void {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => {
      this.isDrawDue = false;
      this.frames.forEach((frame) => this.stage.views[frame.unit]?.draw(frame, this.isRaw));
    });
  }
}
