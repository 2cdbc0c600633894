// The whole panel: the units, and below them the controls that they share.
import type { Events } from '../../../adapter/messages';
import { checkBox, html, pushButton, setText } from './dom';
import { listenToGamepads } from './gamepads';
import { Inspector } from './inspector';
import { keyLegend } from './key-legend';
import { listenToKeyboard } from './keyboard';
import type { Preferences, Send, Status, ToPage, Unit } from './messages';
import { SoundControl } from './sound-control';
import { SpeedControl } from './speed-control';
import { Stage } from './stage';
import { Timeline } from './timeline';
import { UnitView, type UnitListener } from './unit-view';

export class Page implements UnitListener {
  private readonly stage = new Stage();
  private readonly legend = html('div', { class: 'legend-row' });
  private readonly state = html('span', { class: 'state', role: 'status' }, 'Starting');
  private readonly message = html('p', { class: 'notice', role: 'alert' });
  private readonly raw = checkBox('Raw dots', (raw) => this.prefer({ raw }));
  private readonly timeline: Timeline;
  private readonly inspector: Inspector;
  private readonly sound: SoundControl;
  private readonly speed: SpeedControl;
  private readonly controls: HTMLFieldSetElement;
  private readonly again: HTMLButtonElement;

  private preferences: Preferences = { muted: false, raw: false };
  private frames: Events['pocket/frame'][] = [];
  private isDrawDue = false;
  /** The unit that the keyboard and the controls act on. */
  private chosen: UnitView | undefined;

  constructor(private readonly send: Send) {
    this.timeline = new Timeline(send);
    this.inspector = new Inspector(send);
    this.sound = new SoundControl(send, (muted) => this.prefer({ muted }));
    this.speed = new SpeedControl(send);
    this.again = pushButton('Run again', 'Build the program and start it again', () => send({ type: 'again' }));
    this.again.classList.add('again');
    this.raw.element.title = 'Show what the controller drives, without the blur of the slow glass';
    this.controls = html('fieldset', { class: 'controls', 'aria-label': 'Controls' }, ...this.makeControls());
    document.body.append(this.stage.element, html('footer', {}, this.legend, this.message, this.again, this.controls));

    const views = (): readonly UnitView[] => this.stage.views;
    listenToKeyboard(views, () => this.chosen);
    listenToGamepads(views, () => this.chosen);
    window.addEventListener('focus', () => {
      if (document.activeElement === document.body) this.chosen?.skin.element.focus({ preventScroll: true });
    });
    document.addEventListener('pointerdown', () => this.notice(''));
  }

  receive(message: ToPage): void {
    switch (message.type) {
      case 'machine':
        return this.showMachine(message.units, message.preferences);
      case 'frame':
        this.frames[message.frame.unit] = message.frame;
        return this.drawSoon();
      case 'status':
        return this.showStatus(message.status);
      case 'sound':
        return this.sound.play(message.sound);
      case 'sought':
        return this.timeline.seekNext();
      case 'dot':
        return this.inspector.describe(message.text);
      case 'notice':
        return this.notice(message.text);
      case 'ended':
        this.inspector.close();
        return this.showState('Ended');
    }
  }

  chose(view: UnitView): void {
    this.chosen = view;
    for (const each of this.stage.views) each.element.classList.toggle('chosen', each === view);
  }

  picked(view: UnitView, cell: number): void {
    if (!this.controls.disabled) this.inspector.open(view, cell);
  }

  notice(text: string): void {
    setText(this.message, text);
  }

  private makeControls(): HTMLElement[] {
    const action = (label: string, hint: string, act: (view: UnitView) => void): HTMLElement =>
      pushButton(label, hint, () => this.chosen && act(this.chosen));
    const tools = [
      this.speed.element,
      this.sound.element,
      action('Reset', 'Reset the unit', ({ unit }) =>
        this.send({ type: 'request', command: 'pocket/reset', args: { unit } }),
      ),
      action('PNG', 'Save the screen', ({ unit }) => this.send({ type: 'save', what: 'png', unit })),
      action('GIF', 'Save the last few seconds', ({ unit }) => this.send({ type: 'save', what: 'gif', unit })),
      action('Inspect', 'Find the memory behind a dot. Or just click one.', (view) =>
        this.inspector.openByKeyboard(view),
      ),
      this.raw.element,
    ];
    return [
      this.inspector.element,
      html('div', { class: 'progress' }, this.state, this.timeline.element),
      html('div', { class: 'tools' }, ...tools),
    ];
  }

  private showMachine(units: Unit[], preferences: Preferences): void {
    const hadFocus = document.hasFocus();
    this.preferences = preferences;
    this.raw.input.checked = preferences.raw;
    this.sound.set(preferences.muted);
    this.inspector.close();
    this.notice('');
    this.frames = [];
    const views = units.map((unit, index) => new UnitView(index, unit, this.send, this));
    const [first] = views as (UnitView | undefined)[];
    this.legend.replaceChildren(...(first ? [keyLegend(first.shownButtons)] : []));
    this.stage.show(views);
    if (!first) return;
    this.chose(first);
    if (hadFocus) first.skin.element.focus();
  }

  private showStatus(status: Status): void {
    this.showState(status.running ? 'Running' : 'Paused');
    this.timeline.show(status);
    this.speed.show(status.speed);
    status.units.forEach((unit, index) => this.stage.views[index]?.showStatus(unit, status.running));
    if (!status.running) this.inspector.refresh();
  }

  private showState(state: 'Running' | 'Paused' | 'Ended'): void {
    if (document.body.dataset.state === state) return;
    document.body.dataset.state = state;
    setText(this.state, state);
    this.controls.disabled = state === 'Ended';
  }

  private prefer(change: Partial<Preferences>): void {
    this.preferences = { ...this.preferences, ...change };
    this.send({ type: 'preferences', preferences: this.preferences });
    this.drawSoon();
  }

  /** Only the newest frames are drawn, however many came since the display's last refresh. */
  private drawSoon(): void {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => {
      this.isDrawDue = false;
      this.frames.forEach((frame) => this.stage.views[frame.unit]?.draw(frame, this.preferences.raw));
    });
  }
}
