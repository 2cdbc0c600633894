// Every frame of the run as a bar, whose height is its cycles. Late frames are marked above.
import type { Frame } from '../../../adapter/messages';
import { html } from '../dom';
import { cleared, fill, themeColour } from './canvas';
import type { Run, View } from './messages';

const UNIT_HEIGHT = 36;
const MARK_HEIGHT = 5;
/** A click this many pixels from a late frame means that frame. */
const REACH = 5;

export class Strip {
  readonly element = html('canvas', { class: 'strip', role: 'img', 'aria-label': 'The frames of the whole run' });
  private run: Run | undefined;

  /** `choose` is given the frame that was clicked, if there is one, and the time. */
  constructor(choose: (frame: Frame | undefined, seconds: number) => void) {
    this.element.addEventListener('click', ({ offsetX, offsetY }) => {
      if (!this.run) return;
      const { startSeconds, endSeconds, units } = this.run;
      const distance = ({ start, end }: Frame): number => Math.max(this.xOf(start) - offsetX, offsetX - this.xOf(end));
      const near = (units.at(Math.floor(offsetY / UNIT_HEIGHT))?.frames ?? [])
        .filter((frame) => distance(frame) <= REACH)
        .sort((a, b) => Number(b.isLate) - Number(a.isLate) || distance(a) - distance(b));
      choose(near.at(0), startSeconds + (offsetX / this.element.clientWidth) * (endSeconds - startSeconds));
    });
  }

  draw(run: Run, view: View): void {
    this.run = run;
    const height = UNIT_HEIGHT * run.units.length;
    const context = cleared(this.element, height);
    const [usual, late] = [themeColour('charts-blue'), themeColour('charts-red')];
    run.units.forEach(({ frames, summary }, unit) => {
      const top = unit * UNIT_HEIGHT;
      const most = frames.reduce((sum, { cycles }) => Math.max(sum, cycles), summary.worst?.cycles ?? 1);
      for (const { start, end, cycles, isLate } of frames) {
        const [x, width] = [this.xOf(start), this.xOf(end) - this.xOf(start)];
        const bar = Math.max(1, (cycles / most) * (UNIT_HEIGHT - MARK_HEIGHT - 2));
        fill(context, isLate ? late : usual, 1, x, top + UNIT_HEIGHT - bar, Math.max(1, width - 1), bar);
        if (isLate) fill(context, late, 1, x - 1, top, Math.max(3, width + 1), MARK_HEIGHT);
      }
    });
    const foreground = themeColour('foreground');
    fill(
      context,
      foreground,
      0.25,
      this.xOf(view.from),
      0,
      Math.max(3, this.xOf(view.to) - this.xOf(view.from)),
      height,
    );
    fill(context, foreground, 1, Math.min(this.xOf(run.seconds), this.element.clientWidth - 1), 0, 1, height);
  }

  private xOf(seconds: number): number {
    const { startSeconds = 0, endSeconds = 0 } = this.run ?? {};
    return ((seconds - startSeconds) / (endSeconds - startSeconds || 1)) * this.element.clientWidth;
  }
}
