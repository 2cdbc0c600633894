import assert from 'node:assert/strict';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const ROW = '.debug-variables .monaco-list-row';

describe('the language', () => {
  it('shows an array of structs and an enum in Variables', async () => {
    const { page } = vscode;
    mkdirSync(join(vscode.folder, 'modern'), { recursive: true });
    cpSync(join(__dirname, '../asm/cases/modern.s'), join(vscode.folder, 'modern/main.s'));
    await vscode.setBreakpoint('modern/main.s', /br \.spin/);
    await page.keyboard.press('F5');
    await vscode.stoppedAt(/br \.spin/);
    await vscode.shows(ROW, /state = 0x01 \(PLAYING\)/);
    for (const name of ['enemies =', '[1] ='])
      await page.locator(ROW, { hasText: name }).locator('.monaco-tl-twistie').click();
    await vscode.shows(ROW, /y = 0xFE \(-2\)/);
    await vscode.screenshot('a struct in Variables');
  });

  it('offers the fix of a slip', async () => {
    const { page } = vscode;
    writeFileSync(join(vscode.folder, 'slip.s'), '; pocket: machine=vms\n        .org$280\n        nop\n');
    await vscode.open('slip.s', /org/);
    await page.locator('.squiggly-warning').first().waitFor();
    await page.keyboard.press('End');
    await eventually(async () => {
      await page.keyboard.press('Control+.');
      await page
        .locator('.action-widget .monaco-list-row', { hasText: "Write '.org $280'" })
        .waitFor({ timeout: 3000 });
    });
    await vscode.screenshot('a quick fix');
    await page.keyboard.press('Enter');
    await eventually(async () => {
      await page.keyboard.press('Control+s');
      assert.match(vscode.read('slip.s'), /\.org \$280/);
    });
  });
});
