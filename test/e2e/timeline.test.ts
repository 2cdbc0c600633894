import assert from 'node:assert/strict';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const GAME = 'late/main.s';
const ROW_HEIGHT = 16;

/** The first column of the strip's top line that is painted in full, which is the mark of a late frame. */
const FIRST_LATE = `(() => {
  const strip = document.querySelector('.strip');
  const { data } = strip.getContext('2d').getImageData(0, 1, strip.width, 1);
  return data.findIndex((value, at) => at % 4 === 3 && value === 255 && data[at - 3] > 2 * data[at - 2]) >> 2;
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

    await page.locator('.strip').click({ position: { x: ((await page.evaluate(FIRST_LATE)) as number) + 1, y: 20 } });
    await page.locator('.range', { hasText: /^4\d\.\d\d ms from [\d.]+ s$/ }).waitFor();
    await chart.click({ position: { x: (await chart.boundingBox())!.width / 2, y: 3.5 * ROW_HEIGHT } });
    await vscode.stoppedAt(/the slow line|dbnz c,\.outer/);
    assert.match(await status.innerText(), /^Calls: ponder, .* 5164 cycles/);
    await vscode.shows('.debug-variables .monaco-list-row', /count = 0x10/);
    await vscode.inBothThemes('a late frame');

    // The frame of the save is the longest by far.
    await eventually(async () => {
      await page.getByRole('button', { name: 'Next late' }).click();
      await loaded();
      assert.doesNotMatch(await page.locator('.range').innerText(), /^4\d\.\d\d ms/);
    });
    await chart.focus();
    await eventually(async () => {
      await keyboard.press('ArrowDown');
      assert.match(await status.innerText(), /^Code: /);
    });
    await vscode.screenshot('a save');
    assert.match(await status.innerText(), /^Code: ROM: \w+ \(CHANGE\)/);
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
      await vscode.page.locator('.debug-variables .monaco-list-row', { hasText: `${name} =` }).click({ button: 'right' });
      const item = vscode.page.getByRole('menuitem', { name: 'Go to Origin of Value' });
      await item.hover();
      await vscode.page.keyboard.press('Enter');
    };
    await originOf('score');
    await lcd.frame.locator('.notice', { hasText: /score/ }).waitFor();
    await originOf('face_x');
    await vscode.stoppedAt(/mov #2,face_x/);
  });
});
