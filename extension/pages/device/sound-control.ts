// The mute button, and the wait for the click or key press without which a browser plays nothing.
import type { Events } from '../../../adapter/messages';
import { pushButton, setText } from '../dom';
import type { Send } from './messages';
import { Sound } from './sound';

export class SoundControl {
  readonly element = pushButton('', 'Turn the sound on or off', () => this.toggle());
  private sound: Sound | undefined;
  private muted = false;

  constructor(
    private readonly send: Send,
    private readonly onMute: (muted: boolean) => void,
  ) {
    for (const type of ['pointerup', 'keydown']) {
      window.addEventListener(type, ({ target }) => target !== this.element && this.unlock(), { capture: true });
    }
  }

  /** Also tells the adapter, which makes no samples unless someone listens. */
  set(muted: boolean): void {
    this.muted = muted;
    const on = !muted && this.sound !== undefined;
    setText(this.element, on ? 'Mute' : 'Sound on');
    this.send({ type: 'request', command: 'pocket/listen', args: { on } });
  }

  play(sound: Events['pocket/sound']): void {
    if (!this.muted) this.sound?.play(sound);
  }

  private toggle(): void {
    const muted = this.sound !== undefined && !this.muted;
    this.unlock();
    this.set(muted);
    this.onMute(muted);
  }

  private unlock(): void {
    // Some keys, such as Shift and Escape, do not count as a gesture.
    if (this.sound || !navigator.userActivation.hasBeenActive) return;
    this.sound = new Sound(new AudioContext());
    this.set(this.muted);
  }
}
