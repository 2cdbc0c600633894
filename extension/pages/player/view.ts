// What a player sees: the device, its keys, and a few controls.
import type { Events } from '../../../adapter/messages';
import { html, pushButton, setText } from '../dom';
import type { FromPage, Unit } from '../device/messages';
import { SoundControl } from '../device/sound-control';
import { Units } from '../device/units';
import { filesMenu, type Files } from './files-menu';

export interface Engine extends Files {
  press(name: string, down: boolean): void;
  listen(on: boolean): void;
  restart(): void;
}

export class PlayerView {
  private readonly units: Units;
  private readonly speaker: SoundControl;
  private readonly message = html('p', { class: 'notice', role: 'alert', title: 'Click to dismiss' });

  constructor(engine: Engine) {
    const send = (message: FromPage): void => {
      if (message.type === 'button') engine.press(message.name, message.down);
      else if (message.type === 'request' && message.command === 'pocket/listen') engine.listen(message.args.on);
    };
    this.units = new Units(send, { picked: () => undefined, notice: (text) => this.notice(text) });
    this.speaker = new SoundControl(send, () => undefined);
    this.speaker.set(false);
    const buttons = [
      this.speaker.element,
      pushButton('Restart', 'Start the game again. Its saves stay.', () => engine.restart()),
      ...(document.fullscreenEnabled
        ? [pushButton('Full screen', 'Fill the screen, or leave it', toggleFullScreen)]
        : []),
    ];
    // Otherwise the game's Space or Enter would press the control again.
    for (const button of buttons) button.addEventListener('click', ({ detail }) => detail > 0 && this.units.focus());
    this.message.addEventListener('click', () => setText(this.message, ''));
    const tools = html('div', { class: 'tools' }, ...buttons, ...filesMenu(engine));
    document.body.append(this.units.stage.element, html('footer', {}, this.units.legend, this.message, tools));
  }

  show(unit: Unit): void {
    this.units.show([unit]);
  }

  frame(frame: Events['pocket/frame']): void {
    this.units.draw(frame);
  }

  sound(sound: Events['pocket/sound']): void {
    this.speaker.play(sound);
  }

  /** Each stays until it is dismissed, since it may be about saves. */
  notice(text: string): void {
    const shown = this.message.textContent;
    if (!shown.includes(text)) setText(this.message, `${shown} ${text}`.trim());
  }
}

function toggleFullScreen(): void {
  void (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
}
