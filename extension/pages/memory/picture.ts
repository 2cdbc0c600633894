// The bits from the cursor on, as dots.
import { checkBox, html } from '../dom';

const MAX_DOTS = 512;
const MAX_SCALE = 8;
const LEAST_ROWS = 32;

export class Picture {
  private readonly canvas = html('canvas', { role: 'img', 'aria-label': 'The bits from the cursor on' });
  private readonly frame = html('div', { class: 'frame' }, this.canvas);
  private readonly across = html('input', { type: 'number', min: 1, max: MAX_DOTS, value: 8 });
  private readonly upright: ReturnType<typeof checkBox>;
  readonly element: HTMLElement;

  constructor(onChange: () => void) {
    this.upright = checkBox('Upright cells', onChange);
    this.upright.element.title = 'Each cell is a column of dots, with its lowest bit at the top';
    this.across.addEventListener('input', onChange);
    const options = html('div', { class: 'bar' }, html('label', {}, 'Width', this.across), this.upright.element);
    this.element = html('aside', { class: 'picture' }, options, this.frame);
  }

  /** As many rows as there is room for. */
  get shape(): { width: number; height: number; isUpright: boolean } {
    const width = Math.min(Math.max(Math.floor(this.across.valueAsNumber) || 1, 1), MAX_DOTS);
    const rows = Math.floor(this.frame.clientHeight / this.scaleFor(width));
    return { width, height: Math.min(Math.max(rows, LEAST_ROWS), MAX_DOTS), isUpright: this.upright.input.checked };
  }

  show(rows: readonly string[]): void {
    const { canvas } = this;
    [canvas.width, canvas.height] = [rows[0]?.length ?? 0, rows.length];
    canvas.style.width = `${canvas.width * this.scaleFor(canvas.width)}px`;
    const context = canvas.getContext('2d');
    if (!context) return;
    context.fillStyle = getComputedStyle(canvas).color;
    rows.forEach((row, y) => {
      for (const { index, 0: run } of row.matchAll(/#+/g)) context.fillRect(index, y, run.length, 1);
    });
  }

  private scaleFor(width: number): number {
    return Math.min(Math.max(Math.floor(this.frame.clientWidth / width), 1), MAX_SCALE);
  }
}
