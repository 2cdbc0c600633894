// Says how to wake a unit whose screen has gone off.
import { keyName } from '../../../adapter/keys/key-names';
import type { Button, Events } from '../../../adapter/messages';
import { bytesOf } from '../base64';
import { html, setText } from '../dom';

/** The screen is blank for a moment at every start, too. */
const BLANK_MS = 1000;

export class WakeHint {
  readonly element = html('p', { class: 'wake-hint', role: 'status' });
  private text = '';
  private timer: ReturnType<typeof setTimeout> | undefined;

  reset(buttons: readonly Button[]): void {
    const button = buttons.find(({ wakes }) => wakes);
    this.text = button ? `Asleep? Press ${button.label} (${keyName(button.keys[0])}) to wake it.` : '';
    this.hide();
  }

  /** A unit that is awake shows an indicator at least. */
  see({ driven }: Events['pocket/frame']): void {
    if (bytesOf(driven).includes(1)) this.hide();
    else this.timer ??= setTimeout(() => setText(this.element, this.text), BLANK_MS);
  }

  private hide(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    setText(this.element, '');
  }
}
