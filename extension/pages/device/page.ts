// The whole panel: the units, and below them the controls that they share.
import { checkBox, html, pushButton, setText } from '../dom';
import { drawingsOf } from './drawings';
import { Inspector } from './inspector';
import type { Preferences, Send, Status, ToPage, Unit } from './messages';
import { SoundControl } from './sound-control';
import { SpeedControl } from './speed-control';
import { Timeline } from './timeline';
import type { UnitListener, UnitView } from './unit-view';
import { Units } from './units';

/** In so low a panel the case would be tiny, and would push its switches out of sight. */
const NO_ROOM_FOR_CASE = matchMedia('(max-height: 560px) and (max-aspect-ratio: 2 / 1)');

export class Page implements UnitListener {
  private readonly units: Units;
  private readonly state = html('span', { class: 'state', role: 'status' }, 'Starting');
  private readonly message = html('p', { class: 'notice', role: 'alert' });
  private readonly raw = checkBox('Raw dots', (raw) => this.prefer({ raw }));
  private readonly screenOnly = checkBox('Screen only', (screenOnly) => {
    this.prefer({ screenOnly });
    this.showUnits();
  });
  private readonly keyboard = html('p', { class: 'keyboard' });
  private readonly timeline: Timeline;
  private readonly inspector: Inspector;
  private readonly sound: SoundControl;
  private readonly speed: SpeedControl;
  private readonly controls: HTMLFieldSetElement;
  private readonly again: HTMLButtonElement;

  private described: Unit[] = [];
  private status: Status | undefined;
  private preferences: Preferences = { muted: false, raw: false, screenOnly: false };

  constructor(private readonly send: Send) {
    this.units = new Units(send, this, () => !this.controls.disabled);
    this.timeline = new Timeline(send);
    this.inspector = new Inspector(send);
    this.sound = new SoundControl(send, (muted) => this.prefer({ muted }));
    this.speed = new SpeedControl(send);
    this.again = pushButton('Run again', 'Build the program and start it again', () => this.runAgain());
    this.again.classList.add('again');
    this.raw.element.title = 'Show what the controller drives, without the blur of the slow glass';
    this.screenOnly.element.classList.add('screen-switch');
    this.controls = html('fieldset', { class: 'controls', 'aria-label': 'Controls' }, ...this.makeControls());
    const { stage, legend } = this.units;
    document.body.append(
      stage.element,
      html('footer', {}, this.keyboard, legend, this.message, this.again, this.controls),
    );
    document.addEventListener('pointerdown', () => this.notice(''));
    NO_ROOM_FOR_CASE.addEventListener('change', () => this.showUnits());
    document.addEventListener('keydown', (event) => this.runAgainOnF5(event));
  }

  receive(message: ToPage): void {
    switch (message.type) {
      case 'machine':
        return this.showMachine(message.units, message.preferences);
      case 'frame':
        return this.units.draw(message.frame);
      case 'status':
        this.send({ type: 'acknowledge', serial: message.status.serial });
        return this.showStatus(message.status);
      case 'sound':
        return this.sound.play(message.sound);
      case 'draw':
        return void this.drawLayout(message.unit);
      case 'sought':
        return this.timeline.seekNext();
      case 'dot':
        return this.inspector.describe(message.text);
      case 'notice':
        return this.notice(message.text);
      case 'ended':
        this.inspector.close();
        this.notice('');
        return this.showState('Ended');
    }
  }

  showKeyboard(isHere: boolean): void {
    document.body.classList.toggle('has-keyboard', isHere);
    setText(this.keyboard, isHere ? 'Your keys play the device' : 'Click here to play with the keyboard');
  }

  picked(view: UnitView, cell: number): void {
    if (!this.controls.disabled) this.inspector.open(view, cell);
  }

  notice(text: string): void {
    setText(this.message, text);
  }

  /** VS Code's own F5 would run the active editor's file, which may not be this program. */
  private runAgainOnF5(event: KeyboardEvent): void {
    const { code, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (code !== 'F5' || shiftKey || ctrlKey || metaKey || altKey || document.body.dataset.state !== 'Ended') return;
    event.stopPropagation();
    event.preventDefault();
    this.runAgain();
  }

  /** Leaves the ended state at once, so that a second click or key press starts no second session. */
  private runAgain(): void {
    this.showState('Starting');
    this.send({ type: 'again' });
  }

  private makeControls(): HTMLElement[] {
    const action = (label: string, hint: string, act: (view: UnitView) => void): HTMLElement =>
      pushButton(label, hint, () => this.units.chosen && act(this.units.chosen));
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
      this.screenOnly.element,
    ];
    return [
      this.inspector.element,
      html('div', { class: 'progress' }, this.state, this.timeline.element),
      html('div', { class: 'tools' }, ...tools),
    ];
  }

  private showMachine(units: Unit[], preferences: Preferences): void {
    this.preferences = preferences;
    this.raw.input.checked = preferences.raw;
    this.sound.set(preferences.muted);
    this.inspector.close();
    this.notice('');
    this.units.setRaw(preferences.raw);
    this.screenOnly.input.checked = preferences.screenOnly;
    [this.described, this.status] = [units, undefined];
    this.showUnits();
  }

  private showUnits(): void {
    const { screenOnly } = this.preferences;
    document.body.classList.toggle('screen-only', screenOnly);
    this.units.show(this.described, screenOnly || NO_ROOM_FOR_CASE.matches);
    if (this.status && !this.controls.disabled) this.showStatus(this.status);
  }

  private showStatus(status: Status): void {
    if (status.notice !== this.status?.notice) this.notice(status.notice ?? '');
    this.status = status;
    this.showState(status.running ? 'Running' : 'Paused');
    this.timeline.show(status);
    this.speed.show(status.speed);
    status.units.forEach((unit, index) => this.units.stage.views[index]?.showStatus(unit, status.running));
    if (!status.running) this.inspector.refresh();
  }

  private showState(state: 'Starting' | 'Running' | 'Paused' | 'Ended'): void {
    if (document.body.dataset.state === state) return;
    document.body.dataset.state = state;
    setText(this.state, state);
    this.controls.disabled = state === 'Starting' || state === 'Ended';
  }

  private prefer(change: Partial<Preferences>): void {
    this.preferences = { ...this.preferences, ...change };
    this.send({ type: 'preferences', preferences: this.preferences });
    this.units.setRaw(this.preferences.raw);
  }

  /** If this page cannot, the adapter says so. */
  private async drawLayout(unit: number): Promise<void> {
    const description = this.described.at(unit)?.description;
    this.send({ type: 'drawn', drawings: description && (await drawingsOf(description).catch(() => undefined)) });
  }
}
