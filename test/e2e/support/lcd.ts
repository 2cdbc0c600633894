// The LCD panel, as a user sees and works it.
import assert from 'node:assert/strict';
import type { Frame, Locator } from 'playwright-core';
import { eventually } from './waiting';

/** Runs in the page. Gives the dots as the canvas has them, a string a row, with `#` for dark. */
export function dotsOn(canvas: HTMLCanvasElement, [columns, rows]: number[]) {
  const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
  const [across, down] = [canvas.width / columns, canvas.height / rows];
  return Array.from({ length: rows }, (_, y) =>
    Array.from({ length: columns }, (_, x) => {
      const pixel = Math.floor((y + 0.4) * down) * canvas.width + Math.floor((x + 0.4) * across);
      return data[pixel * 4 + 3] > 128 ? '#' : '.';
    }).join(''),
  );
}

export class Lcd {
  constructor(readonly frame: Frame) {}

  unit(index = 0) {
    return this.frame.locator('.unit').nth(index);
  }

  button(name: string, unit = 0) {
    return this.unit(unit).locator(`[data-button="${name}"]`);
  }

  control(name: string) {
    return this.frame.getByRole('button', { name, exact: true });
  }

  /** Clicks beside the device's name, which gives it the keyboard and presses nothing. */
  async focus(unit = 0) {
    await this.unit(unit).locator('h2').click();
    await this.unit(unit).locator('.device').focus();
  }

  /** Keeps the first click from turning sound on. On a slow host its events queue up, and every other message waits. */
  async staySilent() {
    await this.frame.evaluate(
      `void Object.defineProperty(navigator.userActivation, 'hasBeenActive', { value: false })`,
    );
  }

  async is(state: 'Running' | 'Paused' | 'Ended') {
    await this.frame.locator(`body[data-state="${state}"]`).waitFor();
  }

  async isExecuting(code: RegExp) {
    await eventually(async () => assert.match(await this.unit().locator('.executing').innerText(), code));
  }

  /** Emulated seconds since launch. */
  async seconds() {
    const [, minutes, seconds] = /^(\d+):([\d.]+)/.exec(await this.frame.locator('.time').innerText())!;
    return Number(minutes) * 60 + Number(seconds);
  }

  /** Waits for this much emulated time, however long the host takes over it. */
  async runsFor(seconds: number) {
    const until = (await this.seconds()) + seconds;
    await eventually(async () => assert.ok((await this.seconds()) >= until));
  }

  /** Holds a button with the mouse until something has happened. A press of a set length may fall in a stall of the host. */
  async hold(button: Locator, until: () => Promise<unknown>) {
    await button.hover();
    await this.frame.page().mouse.down();
    await until();
    await this.frame.page().mouse.up();
  }

  async rows(width = 48, height = 32, unit = 0) {
    return this.unit(unit).locator('canvas').evaluate(dotsOn, [width, height]);
  }

  /** The cells of the segments and indicators that are dark. */
  async darkCells() {
    const cells = await this.unit()
      .locator('[data-cell]')
      .evaluateAll((shapes) =>
        shapes.filter((shape) => Number(shape.style.opacity) > 0.5).map((shape) => Number(shape.dataset.cell)),
      );
    return [...new Set(cells)].sort((a, b) => a - b);
  }

  async clickDot(x: number, y: number, width = 48, height = 32) {
    const canvas = this.unit().locator('canvas');
    const box = (await canvas.boundingBox())!;
    await canvas.click({ position: { x: ((x + 0.5) * box.width) / width, y: ((y + 0.5) * box.height) / height } });
  }
}
