// The run's history, as a slider that goes to any moment of it.
import { html, setText } from '../dom';
import type { Send, Status } from './messages';

const STEPS = 1000;

export function timeText(seconds: number): string {
  const milliseconds = Math.floor(seconds * 1000);
  const minutes = Math.floor(milliseconds / 60_000);
  const rest = ((milliseconds % 60_000) / 1000).toFixed(3).padStart(6, '0');
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}:${rest}`;
}

export class Timeline {
  readonly element: HTMLElement;
  private readonly slider = html('input', { type: 'range', min: 0, max: STEPS, 'aria-label': 'Timeline' });
  private readonly time = html('span', { class: 'time' });
  private readonly start = html('span', { class: 'start', title: 'History begins here' });
  private status: Status | undefined;
  private isDragging = false;
  /** Only one seek runs at a time. Of the positions chosen meanwhile, the newest is sought next. */
  private isSeeking = false;
  private wanted: number | undefined;

  constructor(private readonly send: Send) {
    this.element = html('div', { class: 'timeline' }, this.start, this.slider, this.time);
    this.slider.addEventListener('pointerdown', () => (this.isDragging = true));
    for (const type of ['pointerup', 'pointercancel']) window.addEventListener(type, () => (this.isDragging = false));
    this.slider.addEventListener('input', () => {
      const { startSeconds = 0, endSeconds = 0 } = this.status ?? {};
      this.wanted = startSeconds + (this.slider.valueAsNumber / STEPS) * (endSeconds - startSeconds);
      if (!this.isSeeking) this.seekNext();
    });
  }

  show(status: Status): void {
    this.status = status;
    const { seconds, startSeconds, endSeconds } = status;
    setText(this.start, startSeconds > 0 ? timeText(startSeconds) : '');
    // Both times are always shown, or the slider would change its length under the pointer.
    setText(this.time, `${timeText(seconds)} / ${timeText(endSeconds)}`);
    this.slider.setAttribute('aria-valuetext', `${seconds.toFixed(1)} of ${endSeconds.toFixed(1)} seconds`);
    if (this.isDragging || this.isSeeking) return;
    const span = endSeconds - startSeconds;
    this.slider.valueAsNumber = span > 0 ? Math.round(((seconds - startSeconds) / span) * STEPS) : STEPS;
  }

  /** Called when the last seek has finished. */
  seekNext(): void {
    const seconds = this.wanted;
    this.wanted = undefined;
    this.isSeeking = seconds !== undefined;
    if (seconds !== undefined) this.send({ type: 'seek', seconds });
  }
}
