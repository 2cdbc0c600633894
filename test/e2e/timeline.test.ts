import assert from 'node:assert/strict';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const GAME = 'late/main.s';
const ROW_HEIGHT = 16;

/** The first column that is red at this height of the strip. Marks are at the top, and below them only the slowest frame reaches. */
const firstRedAt = (y: number) => `(() => {
  const strip = document.querySelector('.strip');
  const { data } = strip.getContext('2d').getImageData(0, ${y}, strip.width, 1);
  return data.findIndex((value, at) => at % 4 === 3 && value > 100 && data[at - 3] > 2 * data[at - 2]) >> 2;
})()`;

describe('the timeline', () => {
  it('goes from a late frame to its line in two clicks, and shows a save in the lane of the code', async () => {
    const { keyboard } = vscode.page;
    const lcd = await vscode.launch(GAME);
    await lcd.runsFor(1.5);
    await lcd.frame.locator('.frames', { hasText: /^3\d fps, \d+%$/ }).waitFor();
    await lcd.hold(lcd.button('a'), () => lcd.runsFor(0.2));
    await lcd.runsFor(0.5);
    await vscode.command('Pocket Debug: Show Timeline');
    const page = await vscode.webviewWith('.strip');
    const [chart, status] = [page.locator('.chart'), page.locator('.status')];
    const loaded = () => page.locator('.range', { hasText: / s$/ }).waitFor();
    await page.locator('.summary', { hasText: /30\.\d a second, \d+ late$/ }).waitFor();

    const clickRedAt = async (y: number) =>
      page.locator('.strip').click({ position: { x: ((await page.evaluate(firstRedAt(y))) as number) + 1, y } });
    await clickRedAt(1);
    await page.locator('.range', { hasText: /^4\d\.\d\d ms from [\d.]+ s$/ }).waitFor();
    await chart.click({ position: { x: (await chart.boundingBox())!.width / 2, y: 3.5 * ROW_HEIGHT } });
    await vscode.stoppedAt(/the slow line|dbnz c,\.outer/);
    assert.match(await status.innerText(), /^Calls: ponder, .* 5164 cycles/);
    await vscode.shows('.debug-variables .monaco-list-row', /count = 0x10/);
    await vscode.inBothThemes('a late frame');

    await page.getByRole('button', { name: 'Next late' }).click();
    await status.filter({ hasText: /^A late frame at 1\.0/ }).waitFor();
    await clickRedAt(8);
    await page.locator('.range', { hasText: /^[^4]\d\.\d\d ms from [\d.]+ s$/ }).waitFor();
    await chart.focus();
    await eventually(async () => {
      await keyboard.press('ArrowDown');
      assert.match(await status.innerText(), /^Code: /);
    });
    await eventually(async () => {
      await keyboard.press('ArrowLeft');
      assert.match(await status.innerText(), /^Code: ROM: \w*write\w* \(CHANGE\)/);
    });
    await vscode.screenshot('a save');
    await keyboard.press('Enter');
    await lcd.isExecuting(/ROM/);

    await page.getByRole('button', { name: 'Whole run' }).click();
    await loaded();
    await vscode.screenshot('the whole run');
  });
});

describe('the way back to a cause', () => {
  it("goes from a dot to the user's line that drew it, and from a variable to its origin", async () => {
    const lcd = await vscode.launch('vms-starter/main.s');
    await lcd.runsFor(0.5);
    const rows = await lcd.rows();
    await lcd.clickDot(rows[10].indexOf('#'), 10);
    await lcd.control('Go back to what drew it').click();
    await vscode.stoppedAt(/draw face/);
    await vscode.screenshot('what drew a dot');

    const originOf = async (name: string) => {
      await vscode.page
        .locator('.debug-variables .monaco-list-row', { hasText: `${name} =` })
        .click({ button: 'right' });
      const item = vscode.page.getByRole('menuitem', { name: 'Go to Origin of Value' });
      await item.hover();
      await vscode.page.keyboard.press('Enter');
    };
    await originOf('score');
    await lcd.frame.locator('.notice', { hasText: /score/ }).waitFor();
    await originOf('face_x');
    await vscode.stoppedAt(/mov #2,face_x/);

    await vscode.command('Debug Console: Focus on Debug Console View');
    await vscode.page.locator('.repl-input-wrapper .monaco-editor.focused').waitFor();
    await vscode.page.keyboard.insertText('face');
    await vscode.page.keyboard.press('Control+Space');
    await vscode.shows('.suggest-widget .monaco-list-row', /face_y/);
    for (const key of ['Escape', 'Control+A', 'Backspace']) await vscode.page.keyboard.press(key);
  });
});
