import type { Speed } from '../../../adapter/messages';
import { html } from '../dom';
import type { Send } from './messages';

const SPEEDS: readonly Speed[] = [0.1, 0.25, 0.5, 1, 2, 4, 10, 'max'];

const optionFor = (speed: Speed): HTMLOptionElement =>
  html('option', { value: speed }, speed === 'max' ? 'Max' : `${speed}×`);

export class SpeedControl {
  readonly element = html('select', { 'aria-label': 'Speed', title: 'Speed' }, ...SPEEDS.map(optionFor));
  private shown: Speed | undefined;

  constructor(send: Send) {
    this.element.addEventListener('change', () => {
      const { value } = this.element;
      send({ type: 'request', command: 'pocket/speed', args: { speed: value === 'max' ? value : Number(value) } });
    });
  }

  show(speed: Speed): void {
    if (speed === this.shown) return;
    this.shown = speed;
    // A launch can ask for any speed.
    if (![...this.element.options].some(({ value }) => value === String(speed))) this.element.append(optionFor(speed));
    this.element.value = String(speed);
  }
}
