// The flame chart and its lanes: drawing them, and choosing in them by pointer or keyboard.
import type { Span } from '../../../adapter/messages';
import { html } from '../dom';
import { cleared, fill, themeColour } from './canvas';
import type { View } from './messages';
import { LANE_COLOURS, LATE_FRAME, spanText, type Row } from './rows';

const ROW_HEIGHT = 16;
/** The room for the lanes' names. */
const GUTTER = 76;
/** In pixels: how near a click must be to a span, and how far the pointer must move for a drag. */
const REACH = 3;
const NARROWEST_NAMED = 14;
const ZOOM_A_WHEEL_PIXEL = 1.004;
const PAN_SHARE = 0.25;

export interface ChartListener {
  /** Multiplies the view's length, and keeps the time `at` in its place. */
  zoom(factor: number, at: number): void;
  pan(seconds: number): void;
  seek(seconds: number): void;
  describe(text: string): void;
}

export class Chart {
  readonly canvas = html('canvas', {
    class: 'chart',
    tabindex: 0,
    role: 'application',
    'aria-label': 'Flame chart. Arrow keys choose a span, Enter goes to it, + and - zoom, Shift with an arrow pans.',
  });
  readonly element = html('div', { class: 'scroller' }, this.canvas);
  private shown = { rows: [] as readonly Row[], view: { from: 0, to: 1 }, now: 0 };
  /** What the keyboard has chosen. */
  private cursor: { row: Row; seconds: number } | undefined;
  private drag: { x: number; y: number; hasMoved: boolean } | undefined;

  constructor(private readonly listener: ChartListener) {
    const { canvas } = this;
    canvas.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    canvas.addEventListener('pointerdown', ({ clientX, clientY, pointerId }) => {
      this.drag = { x: clientX, y: clientY, hasMoved: false };
      canvas.setPointerCapture(pointerId);
    });
    canvas.addEventListener('pointermove', (event) => this.pointerMoved(event));
    canvas.addEventListener('pointerup', (event) => this.pointerUp(event));
    canvas.addEventListener('pointercancel', () => (this.drag = undefined));
    canvas.addEventListener('keydown', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.keyDown(event)) event.preventDefault();
    });
  }

  get columns(): number {
    return Math.max(1, this.canvas.clientWidth - GUTTER);
  }

  draw(rows: readonly Row[], view: View, now: number): void {
    this.shown = { rows, view, now };
    const height = Math.max(1, rows.length) * ROW_HEIGHT;
    const context = cleared(this.canvas, height);
    const [foreground, faint] = [themeColour('foreground'), themeColour('descriptionForeground')];
    const hasUnits = rows.some(({ unit }) => unit > 0);
    rows.forEach((row, index) => {
      const y = index * ROW_HEIGHT;
      if (row.depth === 0) {
        fill(context, faint, 0.2, 0, y, this.canvas.clientWidth, 1);
        context.fillStyle = faint;
        context.fillText(hasUnits ? `${row.unit + 1}: ${row.lane}` : row.lane, 0, y + ROW_HEIGHT / 2);
      }
      this.drawRow(context, row, y);
    });
    if (now >= view.from && now <= view.to) fill(context, foreground, 1, this.xOf(now) - 1, 0, 1, height);
  }

  private drawRow(context: CanvasRenderingContext2D, row: Row, y: number): void {
    const { view } = this.shown;
    const [usual, late, foreground] = [`charts-${LANE_COLOURS[row.lane]}`, 'charts-red', 'foreground'].map(themeColour);
    const chosen = this.cursor?.row === row ? this.spanAt(row, this.cursor.seconds) : undefined;
    for (const span of row.spans) {
      if (span.end < view.from || span.start > view.to) continue;
      const x = this.xOf(Math.max(span.start, view.from));
      const width = this.xOf(Math.min(span.end, view.to)) - x;
      const box = [x, y + 1, Math.max(1, width - 1), ROW_HEIGHT - 1] as const;
      // Text must be legible on a wide span, and a narrow one must still be seen.
      fill(context, span.name === LATE_FRAME ? late : usual, width > REACH ? 0.4 : 0.9, ...box);
      context.strokeStyle = themeColour('focusBorder');
      if (span === chosen) context.strokeRect(...box);
      if (width < NARROWEST_NAMED) continue;
      context.save();
      context.beginPath();
      context.rect(...box);
      context.clip();
      context.fillStyle = foreground;
      context.fillText(span.name, x + 3, y + ROW_HEIGHT / 2 + 1);
      context.restore();
    }
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const { deltaX, deltaY, shiftKey, offsetX } = event;
    if (shiftKey) this.element.scrollTop += deltaY || deltaX;
    else if (Math.abs(deltaX) > Math.abs(deltaY)) this.listener.pan(deltaX * this.secondsAPixel);
    else this.listener.zoom(ZOOM_A_WHEEL_PIXEL ** deltaY, this.secondsAt(offsetX));
  }

  private pointerMoved({ clientX: x, clientY: y, offsetX, offsetY }: PointerEvent): void {
    const { drag } = this;
    if (!drag) return this.describe(this.rowAt(offsetY), this.secondsAt(offsetX));
    if (!drag.hasMoved && Math.hypot(x - drag.x, y - drag.y) <= REACH) return;
    this.element.scrollTop += drag.y - y;
    this.listener.pan((drag.x - x) * this.secondsAPixel);
    this.drag = { x, y, hasMoved: true };
  }

  private pointerUp({ offsetX, offsetY }: PointerEvent): void {
    const isClick = this.drag?.hasMoved === false && offsetX >= GUTTER;
    this.drag = undefined;
    if (!isClick) return;
    const [row, seconds] = [this.rowAt(offsetY), this.secondsAt(offsetX)];
    const span = row && this.spanAt(row, seconds);
    // No pointer can hit the inside of a span that is a pixel or two wide.
    const isInside = !span || (seconds >= span.start && seconds < span.end - REACH * this.secondsAPixel);
    this.choose(row, isInside ? seconds : span.start);
    this.listener.seek(isInside ? seconds : span.start);
  }

  /** Returns whether the key has a meaning here. */
  private keyDown({ key, shiftKey }: KeyboardEvent): boolean {
    const { rows, view } = this.shown;
    const row = this.cursor?.row ?? rows.at(0);
    const middle = (view.from + view.to) / 2;
    const wanted = this.cursor?.seconds ?? middle;
    const seconds = wanted >= view.from && wanted <= view.to ? wanted : middle;
    if (!row) return false;
    switch (key) {
      case 'ArrowLeft':
      case 'ArrowRight': {
        const isRight = key === 'ArrowRight';
        const inView = row.spans.filter(({ start }) => start >= view.from && start <= view.to);
        const next = isRight
          ? inView.find(({ start }) => start > seconds)
          : inView.findLast(({ start }) => start < seconds);
        if (next && !shiftKey) this.choose(row, next.start);
        else this.listener.pan((isRight ? 1 : -1) * PAN_SHARE * (view.to - view.from));
        return true;
      }
      case 'ArrowUp':
      case 'ArrowDown': {
        const index = Math.max(0, Math.min(rows.length - 1, rows.indexOf(row) + (key === 'ArrowUp' ? -1 : 1)));
        this.choose(rows[index], seconds);
        const { scrollTop, clientHeight } = this.element;
        this.element.scrollTop = Math.max(
          (index + 1) * ROW_HEIGHT - clientHeight,
          Math.min(scrollTop, index * ROW_HEIGHT),
        );
        return true;
      }
      case '+':
      case '=':
      case '-':
        this.listener.zoom(key === '-' ? 2 : 1 / 2, seconds);
        return true;
      case 'Enter':
        this.listener.seek(seconds);
        return true;
      default:
        return false;
    }
  }

  private choose(row: Row | undefined, seconds: number): void {
    this.cursor = row && { row, seconds };
    this.describe(row, seconds);
    this.draw(this.shown.rows, this.shown.view, this.shown.now);
  }

  private describe(row: Row | undefined, seconds: number): void {
    const span = row && this.spanAt(row, seconds);
    const place = row ? `${row.lane}: nothing at ${seconds.toFixed(4)} s.` : '';
    this.listener.describe(span ? spanText(row, span) : place);
  }

  private spanAt({ spans }: Row, seconds: number): Span | undefined {
    const reach = REACH * this.secondsAPixel;
    return (
      spans.findLast(({ start, end }) => seconds >= start && seconds < end) ??
      spans.find(({ start, end }) => seconds >= start - reach && seconds < end + reach)
    );
  }

  private rowAt(y: number): Row | undefined {
    return this.shown.rows[Math.floor(y / ROW_HEIGHT)];
  }

  private get secondsAPixel(): number {
    return (this.shown.view.to - this.shown.view.from) / this.columns;
  }

  private secondsAt(x: number): number {
    return this.shown.view.from + Math.max(0, x - GUTTER) * this.secondsAPixel;
  }

  private xOf(seconds: number): number {
    return GUTTER + (seconds - this.shown.view.from) / this.secondsAPixel;
  }
}
