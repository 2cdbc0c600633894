// The dot matrix, on a canvas with a whole number of pixels to each dot.
import type { Box, Screen } from '../../../adapter/messages';
import { html } from '../dom';
import { opacityOf, type Display } from './skin';

const INK = '#16201a';
const MARK = '#e5341d';

export class Dots implements Display {
  readonly element = html('canvas', { class: 'dots' });
  private shades: Uint8Array = new Uint8Array();
  private marked: number | undefined;
  private pitch = { x: 1, y: 1 };

  constructor(private readonly screen: Screen) {}

  /** In device pixels. Where the pitch is not whole, it draws larger and the browser scales that down evenly. */
  place(box: Box): void {
    const [left, top, width, height] = box.map(Math.round);
    for (const [name, pixels] of Object.entries({ left, top, width, height })) {
      this.element.style.setProperty(name, `${pixels / devicePixelRatio}px`);
    }
    const whole = (pitch: number): number => Math.max(Math.ceil(pitch - 0.01), 1);
    this.pitch = { x: whole(width / this.screen.width), y: whole(height / this.screen.height) };
    this.element.width = this.pitch.x * this.screen.width;
    this.element.height = this.pitch.y * this.screen.height;
    this.draw(this.shades);
  }

  draw(shades: Uint8Array): void {
    this.shades = shades;
    const context = this.element.getContext('2d');
    if (!context) return;
    const { width, height } = this.screen;
    const { x, y } = this.pitch;
    // Less than a pixel comes out as a paler line.
    const gap = x < 3 ? 0 : Math.min(x / 10, Math.max(Math.floor(x / 10), 1));
    context.clearRect(0, 0, this.element.width, this.element.height);
    context.fillStyle = INK;
    for (let cell = 0; cell < width * height; cell++) {
      context.globalAlpha = opacityOf(shades[cell] ?? 0);
      context.fillRect((cell % width) * x, Math.floor(cell / width) * y, x - gap, y - gap);
    }
    if (this.marked === undefined) return;
    context.globalAlpha = 1;
    context.strokeStyle = MARK;
    context.lineWidth = 2;
    context.strokeRect(
      (this.marked % width) * x - 1,
      Math.floor(this.marked / width) * y - 1,
      x - gap + 2,
      y - gap + 2,
    );
  }

  cellAt({ target, offsetX, offsetY }: MouseEvent): number | undefined {
    if (target !== this.element) return undefined;
    const { width, height } = this.element.getBoundingClientRect();
    const index = (share: number, count: number): number => Math.min(Math.max(Math.floor(share * count), 0), count - 1);
    return index(offsetY / height, this.screen.height) * this.screen.width + index(offsetX / width, this.screen.width);
  }

  mark(cell: number | undefined): void {
    this.marked = cell !== undefined && cell < this.screen.width * this.screen.height ? cell : undefined;
    this.draw(this.shades);
  }
}
