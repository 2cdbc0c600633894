import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../adapter/cli/command';
import { adding, save } from '../chips/vms/formats/samples';
import { namesOn } from '../support/visits';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const PAINTER = 'painter/main.s';
const HOSTILE = '<img src=x>';

describe('things to look at', () => {
  it('shows memory while the program runs, with names, changes lit, edits and a picture', async () => {
    const { keyboard } = vscode.page;
    const lcd = await vscode.launch(PAINTER);
    await lcd.runsFor(0.2);
    await vscode.command('Pocket Debug: Show Memory');
    const page = await vscode.webviewWith('[role="grid"] [role="gridcell"]');
    const goTo = async (place: string) => {
      await page.getByLabel('Go to').fill(place);
      await page.getByLabel('Go to').press('Enter');
      await page.locator('.grid:focus').waitFor();
    };
    const cursor = page.locator('[aria-selected="true"]');
    await goTo('count');
    await page.locator('[aria-selected="true"][title$="count"]', { hasText: '2A' }).waitFor();
    // It is lit for less than a second, which polling could miss.
    await page.evaluate(`void new MutationObserver(() => {
      if (document.querySelector('.lit[title$="count"]')?.textContent === '7F') document.body.dataset.wasLit ??= '';
    }).observe(document.querySelector('.grid'), { subtree: true, attributes: true, childList: true })`);
    await keyboard.type('7f');
    await page.locator('body[data-was-lit]').waitFor();

    await goTo('fe');
    await page.locator('#cell-254[aria-selected="true"]').waitFor();

    await goTo('flash[0x4000]');
    await eventually(async () => {
      const [cell, grid] = [await page.locator('#cell-16384').boundingBox(), await page.locator('.grid').boundingBox()];
      assert.ok(Math.abs(cell!.y - grid!.y) < 5);
    });

    await goTo('held');
    await lcd.button('a').click({ button: 'right' });
    await cursor.filter({ hasText: '10' }).waitFor();

    await goTo('xram');
    await keyboard.type('a5');
    await eventually(async () => assert.match((await lcd.rows())[0], /^#\.#\.\.#\.#/));
    await keyboard.press('Home');
    await page.getByLabel('Picture').check();
    await page.getByLabel('Width').fill('48');
    const firstDots = `[...document.querySelector('canvas').getContext('2d').getImageData(0, 0, 8, 1).data]
      .filter((_, at) => at % 4 === 3).map((alpha) => (alpha ? '#' : '.')).join('')`;
    await eventually(async () => assert.equal(await page.evaluate(firstDots), '#.#..#.#'));
    await vscode.inBothThemes('memory');
  });

  it('edits a card: adds, deletes, restores, exports, checks and debugs', async () => {
    const folder = join(vscode.folder, 'cards');
    const { ok, bytes } = shell();
    ok('build -o game.vmu', join(vscode.folder, 'vms-starter/main.s'));
    mkdirSync(folder);
    writeFileSync(join(folder, 'my.vmu'), adding(bytes('game.vmu'), { 'a.vms': save(9) }, { name: HOSTILE }));
    writeFileSync(join(folder, 'one.vms'), save(3));
    const names = (expected: string[]) =>
      eventually(async () => {
        assert.deepEqual(namesOn(readFileSync(join(folder, 'my.vmu'))), expected);
        assert.deepEqual(await page.locator('strong').allInnerTexts(), expected);
      });

    await vscode.show('cards/my.vmu');
    const page = await vscode.webviewWith('.map');
    const press = (name: string) => page.getByRole('button', { name, exact: true }).press('Enter');
    await names(['GAME', HOSTILE]);
    assert.deepEqual([await page.locator('img').count(), await page.locator('.map .block').count()], [0, 256]);
    await press('Add files');
    await vscode.answer(/cards\/$/, join(folder, 'one.vms'));
    await names(['GAME', HOSTILE, 'ONE']);
    await press(`Delete ${HOSTILE}`);
    await names(['GAME', 'ONE']);
    await page.getByText(/no longer holds <img src=x>; the earlier card is in/).waitFor();
    await vscode.inBothThemes('a card');
    await press('Restore backup 1');
    await names(['GAME', HOSTILE, 'ONE']);
    await press('Export ONE');
    await vscode.answer(/ONE\.dci$/, join(folder, 'out.dci'));
    await eventually(() => assert.ok(existsSync(join(folder, 'out.dci'))));
    await press('Check for damage');
    await page.getByText('It has no problems.').waitFor();
    await press('Debug GAME');
    await (await vscode.lcd('my.vmu')).is('Running');
  });

  it('shows the picture of an image, and of rows of bits, on hover', async () => {
    writeFileSync(
      join(vscode.folder, 'vms-starter/art.s'),
      `        .include sprite "face.png"\nship:\n${'        .byte %00011000\n        .byte %01111110\n'.repeat(4)}`,
    );
    await vscode.open('vms-starter/art.s');
    for (const [line, word, size] of [
      [/face\.png/, 'face', /8 × 8/],
      [/%01111110/, 'byte', /8 × 8/],
    ] as const) {
      await vscode.hoverShows(line, word, size);
      await eventually(async () =>
        assert.ok((await vscode.page.locator('.monaco-hover img').first().boundingBox())!.width > 64),
      );
      await vscode.screenshot(`hover on ${word}`);
      await vscode.page.keyboard.press('Escape');
    }
  });
});
