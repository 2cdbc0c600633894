import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BrowserContext, BrowserContextOptions, Page } from 'playwright-core';
import { shell } from '../adapter/cli/command';
import { ROOT } from '../support/files';
import { vscode } from './hooks';
import { Lcd } from './support/lcd';
import { eventually, PATIENCE_MS } from './support/waiting';

const TALLY = readFileSync(join(__dirname, 'fixtures/tally/main.s'), 'utf8');
const PHONE = { viewport: { width: 390, height: 664 }, isMobile: true, hasTouch: true, deviceScaleFactor: 2 };
/** The VMS's buttons, as bits of port 3. */
const [UP, LEFT, A, B] = [1, 4, 16, 32];

describe('an exported page', () => {
  let context: BrowserContext | undefined;
  let troubles: string[];

  /** Every request but that for a page, and every uncaught error, fails the test. */
  async function visit(file: string, options: BrowserContextOptions = {}, first?: () => void) {
    if (!context) troubles = [];
    context ??= await vscode.page.context().browser()!.newContext(options);
    const page = await context.newPage();
    const url = pathToFileURL(file).href;
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('request', (request) => request.url() !== url && troubles.push(request.url()));
    page.on('pageerror', ({ message }) => troubles.push(message));
    if (first) await page.addInitScript(first);
    await page.goto(url);
    return { page, lcd: new Lcd(page.mainFrame()) };
  }

  afterEach(async () => {
    await context?.close();
    context = undefined;
    assert.deepEqual(troubles, []);
  });

  function tally() {
    const sh = shell();
    const exportAs = (source: string) => {
      writeFileSync(join(sh.folder, 'main.s'), source);
      sh.ok('build main.s -o tally.html');
    };
    exportAs(TALLY);
    return { sh, file: join(sh.folder, 'tally.html'), exportAs };
  }

  const shows = (lcd: Lcd, presses: number, buttons = 0) =>
    eventually(async () => {
      const rows = (await lcd.rows()).map((row) =>
        parseInt(
          row.slice(0, 8).replace(/./g, (dot) => (dot === '#' ? '1' : '0')),
          2,
        ),
      );
      assert.deepEqual(rows.slice(0, 2), [presses, buttons]);
    });

  /** A press counts once the game is running, which it shows by answering another button. */
  async function count(page: Page, lcd: Lcd, presses: number) {
    for (const [key, shown, bit] of [
      ['ArrowUp', presses - 1, UP],
      ['KeyA', presses, A],
    ] as const) {
      await page.keyboard.down(key);
      await shows(lcd, shown, bit);
      await page.keyboard.up(key);
      await shows(lcd, shown);
    }
  }

  async function download(page: Page, name: string) {
    await page.getByRole('button', { name: 'Files' }).click();
    const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name }).click()]);
    await page.getByRole('button', { name: 'Close' }).click();
    return new Uint8Array(readFileSync(await file.path()));
  }

  it('plays by keys, and keeps a save through a reload, a restart and a newer build', async () => {
    const { sh, file, exportAs } = tally();
    const { page, lcd } = await visit(file);
    await count(page, lcd, 1);
    await page.reload();
    await count(page, lcd, 2);
    await lcd.control('Restart').click();
    await count(page, lcd, 3);
    exportAs(TALLY.replace('; room', '.string 700 "new"'));
    await page.reload();
    await count(page, lcd, 4);
    assert.equal(await page.locator('.notice').textContent(), '');
    sh.ok('build main.s');
    assert.deepEqual(await download(page, 'tally.vms'), sh.bytes('main.vms'));
  });

  it('plays by touch, with two fingers and with a thumb that slides', async () => {
    const { page, lcd } = await visit(tally().file, PHONE);
    const devTools = await page.context().newCDPSession(page);
    const touch = async (type: 'touchStart' | 'touchMove' | 'touchEnd', ...names: string[]) => {
      const boxes = await Promise.all(names.map(async (name) => (await lcd.button(name).boundingBox())!));
      const touchPoints = boxes.map(({ x, y, width, height }, id) => ({ id, x: x + width / 2, y: y + height / 2 }));
      await devTools.send('Input.dispatchTouchEvent', { type, touchPoints });
    };
    await touch('touchStart', 'up');
    await shows(lcd, 0, UP);
    await touch('touchMove', 'left');
    await shows(lcd, 0, LEFT);
    await touch('touchStart', 'left', 'a');
    await shows(lcd, 1, LEFT | A);
    await touch('touchEnd');
    await shows(lcd, 1);
    await page.reload();
    await shows(lcd, 1);
  });

  it('plays by gamepad, sounds, and stands still while it is hidden', async () => {
    const sh = shell();
    sh.ok('build -o music.html', join(ROOT, 'examples/vms-music/main.s'));
    const music = await visit(join(sh.folder, 'music.html'));
    await music.page.evaluate(`{
      const { copyToChannel } = AudioBuffer.prototype;
      AudioBuffer.prototype.copyToChannel = function (levels, channel) {
        window.isHeard ||= levels.some((level) => Math.abs(level) > 0.05);
        copyToChannel.call(this, levels, channel);
      };
    }`);
    await music.lcd.control('Sound on').click();
    await music.page.waitForFunction('window.isHeard', undefined, { polling: 100 }).catch(() => assert.fail('silence'));
    await music.page.close();

    const { page, lcd } = await visit(tally().file);
    const setHidden = (hidden: boolean) =>
      page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${hidden}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'))`);
    await count(page, lcd, 1);
    await setHidden(true);
    await page.evaluate(`navigator.getGamepads = () => [{ buttons: [{}, { pressed: true }], axes: [0, 0] }];
      window.dispatchEvent(new Event('gamepadconnected'))`);
    await page.locator('[data-button="b"][aria-pressed="true"]').waitFor();
    await page.waitForTimeout(500);
    await shows(lcd, 1);
    await setHidden(false);
    await shows(lcd, 1, B);
  });

  it('sets aside the saves that a newer build cannot use, and takes them back', async () => {
    const { sh, file, exportAs } = tally();
    const { page, lcd } = await visit(file);
    await count(page, lcd, 1);
    exportAs(TALLY.replace('flash_page kept', '.cnop 0,128\nkept: .byte 6\n.string 127 ""'));
    await page.reload();
    await page.getByText('may not find your saves').waitFor();
    await shows(lcd, 6);
    writeFileSync(join(sh.folder, 'earlier.vmu'), await download(page, 'tally-earlier-1.vmu'));
    assert.match(sh.ok('card ls earlier.vmu'), /Tally/);

    exportAs(TALLY);
    await page.reload();
    await page.locator('input[type="file"]').setInputFiles(join(sh.folder, 'main.s'));
    await page.getByText('not a memory card').waitFor();
    await page.locator('input[type="file"]').setInputFiles(join(sh.folder, 'earlier.vmu'));
    await shows(lcd, 1);
  });

  it('plays where storage is turned off, and says that saves are not kept', async () => {
    const { page, lcd } = await visit(tally().file, {}, () => void Reflect.deleteProperty(window, 'localStorage'));
    await count(page, lcd, 1);
    await page.getByText('not keeping your saves').waitFor();
    await lcd.control('Restart').click();
    await count(page, lcd, 2);
  });

  for (const example of ['vms-game', 'pc-e500-snake', 'em73880-clock', 'sm5m2-starfall']) {
    it(`shows ${example} whole, on a phone held either way and on a desktop`, async () => {
      const sh = shell();
      sh.ok('build -o game.html', join(ROOT, 'examples', example, 'main.s'));
      const { page, lcd } = await visit(join(sh.folder, 'game.html'), PHONE);
      const size = example === 'vms-game' ? [48, 32] : example === 'pc-e500-snake' ? [240, 32] : undefined;
      await eventually(async () =>
        size ? assert.match((await lcd.rows(...size)).join(''), /#/) : assert.notDeepEqual(await lcd.darkCells(), []),
      );
      for (const [width, height] of [
        [390, 664],
        [844, 340],
        [1280, 720],
      ]) {
        await page.setViewportSize({ width, height });
        await eventually(async () => {
          for (const part of [page.locator('.device'), lcd.control('Files')]) {
            const box = (await part.boundingBox())!;
            assert.ok(box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height);
          }
        });
        await page.screenshot({ path: join(ROOT, `out/e2e/page-${example}-${width}.png`) });
      }
    });
  }

  it('keeps a title and a layout inert', async () => {
    const title = '</title></script><!--<script>window.ran = 1</script><img src=x onerror="window.ran = 1">&amp;';
    const layout = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 90" onload="window.ran = 1">
      <script>window.ran = 1</script>
      <style>@import url(other.css); rect { fill: url(other.svg#a) } :host { position: fixed }</style>
      <image href="other.png" width="9" height="9"/>
      <foreignObject><iframe xmlns="http://www.w3.org/1999/xhtml" src="other.html"/></foreignObject>
      <rect id="seg0-com0" width="9" height="9"/>
      <a href="javascript:window.ran = 1">
        <rect id="button-p1.0" data-label="&lt;img src=x&gt;" y="40" width="40" height="40" onclick="window.ran = 1"/>
      </a></svg>`;
    const sh = shell({ 'toy.svg': layout });
    sh.ok('build -o toy.html --layout toy.svg', join(ROOT, 'examples/sm5m2-starter/main.s'), '--title', title);
    const { page, lcd } = await visit(join(sh.folder, 'toy.html'));
    await lcd.button('p1.0').click();
    assert.equal(await page.title(), title);
    assert.equal(await page.locator('h2').textContent(), title);
    assert.match(await page.locator('.keys').innerText(), /<img src=x>/);
    assert.equal(await page.locator('img, iframe, .artwork script').count(), 0);
    // The policy holds even for a script that gets into the document.
    await page.evaluate(
      `document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = 1' }))`,
    );
    assert.equal(await page.evaluate('window.ran'), undefined);
  });

  it('is exported from VS Code, from a file that the program includes', async () => {
    await vscode.open('painter/buttons.s');
    await vscode.command('Pocket Debug: Export as Web Page...');
    await vscode.answer(/main\.html/, join(vscode.folder, 'painter/shared.html'));
    await vscode.shows('.notification-list-item', /The page is written/);
    await vscode.command('Notifications: Clear All Notifications');
    const { lcd } = await visit(join(vscode.folder, 'painter/shared.html'));
    await shows(lcd, 0xff);
  });
});
