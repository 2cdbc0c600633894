import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContext, Viewport } from 'puppeteer-core';
import { shell } from '../../adapter/cli/command';
import { ROOT } from '../../support/files';
import { playUntilWon } from '../support/hilltop';
import { eventually, PATIENCE_MS } from '../support/waiting';
import { A, B, BROWSERS, DOWN, LEFT, RIGHT, Tab, UP } from './tab';

const TALLY = readFileSync(join(ROOT, 'test/e2e/fixtures/tally/main.s'), 'utf8');
const OUT = join(ROOT, 'out/e2e/page');
const UPRIGHT = { width: 390, height: 664, hasTouch: true, deviceScaleFactor: 2 };
const SIDEWAYS = { ...UPRIGHT, width: 844, height: 340 };
const DESKTOP = { width: 1280, height: 720 };

function tally() {
  const sh = shell();
  const exportAs = (source: string) => {
    writeFileSync(join(sh.folder, 'main.s'), source);
    sh.ok('build main.s -o tally.html');
  };
  exportAs(TALLY);
  return { sh, file: join(sh.folder, 'tally.html'), exportAs };
}

function example(name: string) {
  const sh = shell();
  sh.ok('build -o game.html', join(ROOT, 'examples', name, 'main.s'));
  return join(sh.folder, 'game.html');
}

const overlap = (a: DOMRect, b: DOMRect) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

for (const [name, launch] of Object.entries(BROWSERS)) {
  describe(`an exported page in ${name}`, () => {
    let browser: Browser;
    let context: BrowserContext;
    let troubles: string[];

    before(async () => {
      mkdirSync(OUT, { recursive: true });
      browser = await launch();
    });
    after(() => browser?.close());
    beforeEach(async () => {
      troubles = [];
      context = await browser.createBrowserContext();
    });
    afterEach(async () => {
      await context.close();
      assert.deepEqual(troubles, []);
    });

    /** Every request but that for a page, and every uncaught error, fails the test. */
    async function visit(file: string, viewport: Viewport = DESKTOP, firstScript?: string) {
      const page = await context.newPage();
      const url = pathToFileURL(file).href;
      page.setDefaultTimeout(PATIENCE_MS);
      page.on('request', (request) => [url, 'data:,'].includes(request.url()) || troubles.push(request.url()));
      // Firefox reports as an error the script that one test adds, to see it blocked.
      page.on('pageerror', (error) => /blocked an inline script/.test(String(error)) || troubles.push(String(error)));
      await page.setViewport(viewport);
      if (firstScript) await page.evaluateOnNewDocument(firstScript);
      await page.goto(url);
      return new Tab(page);
    }

    const screenshot = ({ page }: Tab, title: string) => page.screenshot({ path: `${OUT}/${name}-${title}.png` });

    it('plays by keys, and keeps a save through a reload, a restart and a newer build', async () => {
      const { sh, file, exportAs } = tally();
      const tab = await visit(file);
      await tab.countsTo(1);
      await tab.page.reload();
      await tab.countsTo(2);
      await tab.click('Restart');
      await tab.countsTo(3);
      exportAs(TALLY.replace('; room', '.string 700 "new"'));
      await tab.page.reload();
      await tab.countsTo(4);
      await tab.says(/^$/);
      sh.ok('build main.s');
      assert.deepEqual(await tab.download('tally.vms'), sh.bytes('main.vms'));
      await tab.says(/The game, for the Dreamcast VMS.*Your saves, as a Dreamcast VMS card/, 'dialog');
    });

    it('opens the saves that the first version stored', async () => {
      const tab = await visit(tally().file);
      const items = readFileSync(join(ROOT, 'test/adapter/page/stored/version-1.json'), 'utf8');
      await tab.page.evaluate(`void Object.assign(localStorage, ${items})`);
      await tab.page.reload();
      await tab.shows(1);
      await tab.click('Files');
      await tab.click('Restore');
      await tab.countsTo(4);
    });

    it('follows the saves of another tab, until it has saved itself', async () => {
      const { file } = tally();
      const [idle, played] = [await visit(file), await visit(file)];
      for (const count of [1, 2]) await played.countsTo(count);
      await played.download('tally-saves.vmu');
      await idle.page.bringToFront();
      await idle.says(/saved in another tab/);
      await idle.countsTo(3);
      await idle.download('tally-saves.vmu');
      await played.page.bringToFront();
      await played.shows(2);
    });

    it("refuses another game's card, and keeps saves after a new description or label", async () => {
      const { sh, file, exportAs } = tally();
      const tab = await visit(file, SIDEWAYS);
      await tab.countsTo(1);
      writeFileSync(join(sh.folder, 'one.vmu'), await tab.download('tally-saves.vmu'));
      await tab.countsTo(2);
      sh.ok('build -o other.vmu', join(ROOT, 'examples/vms-starter/main.s'));
      for (const [path, notice] of [
        ['main.s', /^That file is not a memory card\. Your saves are unchanged\.$/],
        ['other.vmu', /^That card holds another game, or is damaged\. Your saves are unchanged\.$/],
      ] as const) {
        await tab.loadSaves(join(sh.folder, path));
        await tab.says(notice);
        await tab.shows(2);
      }
      await eventually(async () =>
        assert.ok(!overlap(...((await tab.boxesOf('.notice, .device')) as [DOMRect, DOMRect]))),
      );
      await screenshot(tab, 'notice');
      await tab.loadSaves(join(sh.folder, 'one.vmu'));
      await tab.says(/^The saves are loaded\.$/);
      await tab.shows(1);

      exportAs(TALLY.replace('"Tally"', '"Tally II"'));
      await tab.page.reload();
      await tab.says(/new name or description/);
      await tab.click('Files');
      await tab.says(/Earlier saves, .*\d{4}.*\. From before the game changed its name/, 'dialog');
      await screenshot(tab, 'files');
      await tab.click('Restore');
      await tab.shows(1);
      await tab.page.reload();
      await tab.countsTo(2);

      exportAs(
        TALLY.replace('"Tally"', '"Tally II"').replaceAll('kept', 'best').replace('; room', '.string 700 "new"'),
      );
      await tab.page.reload();
      await tab.countsTo(3);
    });

    it('plays by touch, with two fingers, a thumb that slides, and diagonals', async () => {
      const tab = await visit(tally().file, SIDEWAYS);
      const thumb = await tab.page.touchscreen.touchStart(...(await tab.between('up')));
      await tab.shows(0, UP);
      for (const [names, bits] of [
        [['up', 'right'], UP | RIGHT],
        [['down', 'left'], DOWN | LEFT],
        [['left'], LEFT],
      ] as const) {
        await thumb.move(...(await tab.between(...names)));
        await tab.shows(0, bits);
      }
      const other = await tab.page.touchscreen.touchStart(...(await tab.between('a')));
      await tab.shows(1, LEFT | A);
      await other.move(...(await tab.between('b')));
      await tab.shows(1, LEFT | B);
      for (const finger of [thumb, other]) await finger.end();
      await tab.shows(1);
    });

    it('plays by gamepad, and stands still while it is hidden or Files is open', async () => {
      const tab = await visit(tally().file);
      const setHidden = (hidden: boolean) =>
        tab.page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${hidden}, configurable: true });
          document.dispatchEvent(new Event('visibilitychange'))`);
      await tab.countsTo(1);
      for (const [pause, resume] of [
        [() => setHidden(true), () => setHidden(false)],
        [() => tab.click('Files'), () => tab.click('Close')],
      ]) {
        await pause();
        await tab.page.evaluate(`navigator.getGamepads = () => [{ buttons: [{}, { pressed: true }], axes: [0, 0] }];
          window.dispatchEvent(new Event('gamepadconnected'))`);
        await tab.page.waitForSelector('[data-button="b"][aria-pressed="true"]');
        await tab.runsAWhile();
        await tab.shows(1);
        await resume();
        await tab.shows(1, B);
        await tab.page.evaluate('void (navigator.getGamepads = () => [])');
        await tab.shows(1);
      }
      // Were it still on the Files button, a game's Space or Enter would open the dialog again.
      await tab.page.waitForSelector('.device:focus');
    });

    it('plays the platformer to its end', async () => {
      const tab = await visit(example('vms-platformer'));
      await playUntilWon(tab.page.keyboard, () => tab.rows());
      await screenshot(tab, 'platformer');
    });

    it('sounds, and remembers Mute', async () => {
      const tab = await visit(example('vms-music'));
      await tab.page.evaluate(`{
        const { copyToChannel } = AudioBuffer.prototype;
        AudioBuffer.prototype.copyToChannel = function (levels, channel) {
          window.isHeard ||= levels.some((level) => Math.abs(level) > 0.05);
          copyToChannel.call(this, levels, channel);
        };
        undefined;
      }`);
      await tab.click('Sound on');
      await eventually(async () => assert.ok(await tab.page.evaluate('window.isHeard')));
      await tab.click('Mute');
      await tab.page.reload();
      // Any click would turn the sound on, were it not muted.
      await tab.click('Restart');
      await tab.says(/^Sound on/, 'footer');
    });

    it('says how to wake from SLEEP, and starts the menu of MODE on the game', async () => {
      const tab = await visit(tally().file, UPRIGHT);
      await tab.countsTo(1);
      await tab.holdKey('s', () => tab.says(/Press SLEEP \(S\) to wake/, '.wake-hint'));
      await screenshot(tab, 'asleep');
      await tab.runsAWhile();
      await tab.holdKey('s', () => tab.says(/^$/, '.wake-hint'));
      await tab.shows(1);
      const isInMenu = async () => (await tab.rows()).slice(8).join('').includes('#');
      await tab.holdKey('m', () =>
        eventually(async () => assert.ok((await isInMenu()) || (await tab.rows())[1][1] === '#')),
      );
      await eventually(async () => assert.ok(await isInMenu()));
      await tab.holdKey('a', () => eventually(async () => assert.ok(!(await isInMenu()))));
      await tab.shows(1);
    });

    it('plays where storage is turned off, and says that saves are not kept', async () => {
      const tab = await visit(tally().file, DESKTOP, 'delete window.localStorage');
      await tab.countsTo(1);
      await tab.says(/not keeping your saves/);
      await tab.click('Restart');
      await tab.countsTo(2);
    });

    for (const [game, buttons] of Object.entries({
      'vms-game': 8,
      'pc-e500-snake': 5,
      'em73880-clock': 5,
      'sm5m2-starfall': 3,
    })) {
      it(`shows ${game} whole, with targets of 44 px on a phone held either way`, async () => {
        const tab = await visit(example(game));
        const dark = `[...(document.querySelector('.artwork > div')?.shadowRoot ?? document).querySelectorAll('[data-cell]')]`;
        await eventually(async () =>
          assert.ok(await tab.page.evaluate(`${dark}.some(({ style }) => style.opacity > 0.5)`)),
        );
        for (const { width, height } of [UPRIGHT, SIDEWAYS, DESKTOP]) {
          await tab.page.setViewport({ width, height });
          await eventually(async () => {
            const [device] = await tab.boxesOf('.device');
            const [keys, tools] = [await tab.boxesOf('.thumb [data-button]'), await tab.boxesOf('footer button')];
            const all = [device, ...keys, ...tools];
            for (const box of all) {
              assert.ok(box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height);
              assert.ok(
                Math.min(box.width, box.height) >= 44 && all.every((other) => other === box || !overlap(box, other)),
              );
            }
            if (width === DESKTOP.width) return;
            assert.equal(keys.length, buttons);
            assert.ok(device.width >= 310);
            if (width === SIDEWAYS.width)
              assert.ok(keys.some(({ right }) => right < device.left) && keys.some(({ left }) => left > device.right));
          });
          await screenshot(tab, `${game}-${width}`);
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
      const tab = await visit(join(sh.folder, 'toy.html'));
      await tab.page.locator('.artwork >>> [data-button="p1.0"]').click();
      assert.equal(await tab.page.title(), title);
      assert.equal(await tab.textOf('h2'), title);
      await tab.says(/<img src=x>/, '.keys');
      assert.deepEqual(
        [await tab.page.$$('body >>> :is(img, iframe)'), await tab.page.$$('.artwork >>> script')],
        [[], []],
      );
      // The policy holds even for a script that gets into the document.
      await tab.page.evaluate(
        `document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = 1' }))`,
      );
      assert.equal(await tab.page.evaluate('window.ran'), undefined);
    });
  });
}
