// What a player sees: the device, its keys, and a few controls.
import { isKeyboard } from '../../../adapter/keys/strokes';
import type { Events } from '../../../adapter/messages';
import { keyLegend } from '../device/key-legend';
import type { FromPage, Unit } from '../device/messages';
import { SoundControl } from '../device/sound-control';
import { Units } from '../device/units';
import { html, pushButton, setText } from '../dom';
import { FilesMenu, type Files } from './files-menu';
import { TouchControls } from './touch-controls';
import { WakeHint } from './wake-hint';

export interface Engine extends Files {
  press(name: string, down: boolean): void;
  listen(on: boolean): void;
  restart(): void;
  /** Called when `isPaused` has changed. */
  pauseChanged(): void;
}

/** A touch screen, or a window so small that the case's own buttons would be hard to hit. */
const NEEDS_LARGE_BUTTONS = matchMedia('(pointer: coarse), (max-width: 500px), (max-height: 500px)');
const MUTED_KEY = 'pocket-debug muted';

export class PlayerView {
  private readonly units: Units;
  private readonly speaker: SoundControl;
  private readonly files: FilesMenu;
  private readonly touch = new TouchControls();
  private readonly wakeHint = new WakeHint();
  private readonly message = html('p', { class: 'notice', role: 'alert', title: 'Click to dismiss' });
  private shown: readonly Unit[] = [];

  /** `chosenButtons` are the names of the only buttons to show, if the author has chosen some. */
  constructor(
    private readonly engine: Engine,
    private readonly chosenButtons: readonly string[] | undefined,
  ) {
    const send = (message: FromPage): void => this.receive(message);
    this.units = new Units(
      send,
      { picked: () => undefined, notice: (text) => this.notice(text) },
      () => !this.files.dialog.open,
    );
    this.speaker = new SoundControl(send, storeMuted);
    this.speaker.set(wasMuted());
    this.files = new FilesMenu(engine);
    this.files.dialog.addEventListener('close', () => this.filesToggled());
    this.message.addEventListener('click', () => this.notice(''));
    NEEDS_LARGE_BUTTONS.addEventListener('change', () => this.layOut());
    const { stage, legend } = this.units;
    document.body.append(
      html('div', { class: 'centre' }, stage.element, this.wakeHint.element, this.message, legend),
      this.touch.left,
      this.touch.right,
      html('footer', { class: 'tools' }, ...this.makeTools()),
      this.files.dialog,
    );
  }

  get isPaused(): boolean {
    return document.hidden || this.files.dialog.open;
  }

  show(unit: Unit): void {
    this.shown = [unit];
    this.wakeHint.reset(unit.description.buttons);
    this.layOut();
  }

  frame(frame: Events['pocket/frame']): void {
    this.units.draw(frame);
    this.wakeHint.see(frame);
  }

  sound(sound: Events['pocket/sound']): void {
    this.speaker.play(sound);
  }

  /** It stays until it is dismissed or replaced, since it may be about saves. */
  notice(text: string): void {
    setText(this.message, text);
  }

  private makeTools(): HTMLElement[] {
    const buttons = [
      this.speaker.element,
      pushButton('Restart', 'Start the game again. Its saves stay.', () => this.engine.restart()),
      ...(document.fullscreenEnabled
        ? [pushButton('Full screen', 'Fill the screen, or leave it', toggleFullScreen)]
        : []),
    ];
    // Otherwise the game's Space or Enter would press the control again.
    for (const button of buttons) button.addEventListener('click', ({ detail }) => detail > 0 && this.units.focus());
    const openFiles = (): void => {
      this.files.dialog.showModal();
      // Pausing stores any pending save, which the list must show.
      this.filesToggled();
      this.files.refresh();
    };
    return [...buttons, pushButton('Files', 'Download the game or its saves, or restore earlier ones', openFiles)];
  }

  private layOut(): void {
    const { chosenButtons, units } = this;
    const all = this.shown[0].description.buttons;
    const buttons = all.filter(({ name }) => chosenButtons?.includes(name) ?? true);
    // A whole keyboard has no room for large keys, and stays on its case.
    const isCaseBetter = isKeyboard(buttons) || (!NEEDS_LARGE_BUTTONS.matches && (!chosenButtons || !isKeyboard(all)));
    document.body.classList.toggle('touch-layout', !isCaseBetter);
    units.show(this.shown, !isCaseBetter);
    if (chosenButtons) units.legend.replaceChildren(keyLegend(buttons));
    if (units.chosen) this.touch.show(isCaseBetter ? [] : buttons, units.chosen.held);
  }

  private filesToggled(): void {
    if (this.files.dialog.open) this.units.chosen?.held.releaseAll();
    else this.units.focus();
    this.engine.pauseChanged();
  }

  private receive(message: FromPage): void {
    if (message.type === 'request' && message.command === 'pocket/listen') this.engine.listen(message.args.on);
    if (message.type !== 'button') return;
    this.touch.showPress(message.name, message.down);
    this.engine.press(message.name, message.down);
  }
}

function toggleFullScreen(): void {
  void (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}

function wasMuted(): boolean {
  try {
    return localStorage.getItem(MUTED_KEY) === 'true';
  } catch {
    return false;
  }
}

function storeMuted(isMuted: boolean): void {
  try {
    localStorage.setItem(MUTED_KEY, String(isMuted));
  } catch {
    // Without storage, the choice lasts until the page is closed.
  }
}
