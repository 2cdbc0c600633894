import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { shell } from '../../adapter/cli/command';
import { ROOT } from '../../support/files';
import { LATE_GAME, PONDER_CYCLES } from '../../support/late-frames';
import { BROWSERS, Tab } from './tab';

describe("a timeline's file", () => {
  it('opens in speedscope, which finds the same times', async () => {
    const sh = shell({ 'main.s': LATE_GAME });
    sh.ok('run main.s -s 1 --timeline t.json');
    const browser = await BROWSERS.Chromium();
    try {
      const page = await browser.newPage();
      const complaints: string[] = [];
      page.on('console', (message) => /nbalanced|nmatched|ail/.test(message.text()) && complaints.push(message.text()));
      page.on('dialog', (dialog) => complaints.push(dialog.message()));
      await page.goto(pathToFileURL(join(ROOT, 'node_modules/speedscope/dist/release/index.html')).href);
      await (await page.waitForSelector('input[type=file]'))!.uploadFile(join(sh.folder, 't.json'));
      const tab = new Tab(page);
      await tab.says(/Frames.*\(1\/\d+\)/s, 'body');
      // The next thread, and then the table of its routines.
      for (const key of ['n', '3'] as const) await page.keyboard.press(key);
      // One call, at 146,539 cycles a second, and a timer interrupt within it.
      await tab.says(new RegExp(`${(PONDER_CYCLES / 146.539).toFixed(1)}\\dms[^\\n]*ponder`), 'tr');
      assert.deepEqual(complaints, []);
    } finally {
      await browser.close();
    }
  });
});
