// An exported page in a browser's tab, with a visitor's verbs. Puppeteer drives it, since it can drive a stock Firefox.
import assert from 'node:assert/strict';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { dotsOn } from '../support/lcd';
import { findBrowser, findFirefox } from '../support/paths.mjs';
import { eventually, PATIENCE_MS } from '../support/waiting';

/** The VMS's buttons, as bits of port 3. */
export const [UP, DOWN, LEFT, RIGHT, A, B] = [1, 2, 4, 8, 16, 32];

export const BROWSERS: Record<string, () => Promise<Browser>> = {
  Chromium: () =>
    puppeteer.launch({
      executablePath: findBrowser(),
      timeout: PATIENCE_MS,
      args: ['--no-sandbox', '--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND'],
    }),
  Firefox: () =>
    puppeteer.launch({
      browser: 'firefox',
      executablePath: findFirefox(),
      extraPrefsFirefox: { 'network.dns.disabled': true },
      timeout: PATIENCE_MS,
    }),
};

export class Tab {
  constructor(readonly page: Page) {}

  /** Waits for the page's text, in the element that matches. */
  says(pattern: RegExp, selector = '.notice') {
    return eventually(async () => assert.match(await this.textOf(selector), pattern));
  }

  async textOf(selector: string) {
    return (await this.page.$$eval(selector, (all) => all.map((each) => each.textContent))).join('\n');
  }

  async click(label: string) {
    await this.page.locator(`button::-p-text(${label})`).click();
  }

  rows(width = 48, height = 32) {
    return this.page.$eval('canvas', dotsOn, [width, height]);
  }

  /** The tally game shows its count on the top row, and the buttons that are down on the next. */
  shows(count: number, buttons = 0) {
    const byteOf = (row: string) => parseInt(row.slice(0, 8).replaceAll('#', '1').replaceAll('.', '0'), 2);
    return eventually(async () => assert.deepEqual((await this.rows()).slice(0, 2).map(byteOf), [count, buttons]));
  }

  /** Holds a key until something has happened. A press of a set length may fall in a stall of the host. */
  async holdKey(key: Parameters<Page['keyboard']['down']>[0], until: () => Promise<unknown>) {
    await this.page.keyboard.down(key);
    await until();
    await this.page.keyboard.up(key);
  }

  /** Counts one more. A press counts only once the game is running, which it shows by answering another button. */
  async countsTo(count: number) {
    await this.holdKey('ArrowUp', () => this.shows(count - 1, UP));
    await this.shows(count - 1);
    await this.holdKey('a', () => this.shows(count, A));
    await this.shows(count);
  }

  /** Waits for 30 of the browser's frames. The game's timers share its thread, so they run too unless it is paused. */
  async runsAWhile() {
    await this.page.evaluate(
      '(async () => { for (let n = 0; n < 30; n++) await new Promise(requestAnimationFrame); })()',
    );
  }

  /** Opens Files, which also stores a pending save, and reads what a link would download. */
  async download(name: string) {
    // The page's policy allows no fetch, not even of its own blobs.
    await this.page.evaluate(`{
      const { createObjectURL } = URL;
      window.blobs = {};
      URL.createObjectURL = (blob) => {
        const url = createObjectURL(blob);
        blobs[url] = blob;
        return url;
      };
      undefined;
    }`);
    await this.click('Files');
    const bytes = await this.page.evaluate(
      `blobs[document.querySelector('a[download="${name}"]').href].arrayBuffer().then((all) => [...new Uint8Array(all)])`,
    );
    await this.click('Close');
    return Uint8Array.from(bytes as number[]);
  }

  async loadSaves(path: string) {
    await (await this.page.$('input[type="file"]'))!.uploadFile(path);
  }

  boxesOf(selector: string) {
    return this.page.$$eval(selector, (all) => all.map((each) => each.getBoundingClientRect().toJSON() as DOMRect));
  }

  /** The point midway between the centres of these buttons. */
  async between(...names: string[]): Promise<[x: number, y: number]> {
    const boxes = await this.boxesOf(names.map((name) => `.thumb [data-button="${name}"]`).join());
    const mean = (values: number[]) => Math.round(values.reduce((sum, value) => sum + value) / values.length);
    return [mean(boxes.map(({ x, width }) => x + width / 2)), mean(boxes.map(({ y, height }) => y + height / 2))];
  }
}
