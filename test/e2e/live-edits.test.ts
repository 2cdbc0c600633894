import assert from 'node:assert/strict';
import { copyFileSync, cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const MAIN = 'edited/main.s';
/** The face is 8 dots square, and starts in the second row of cells. */
const cellOf = (rows: string[], column: number) =>
  rows
    .slice(8, 16)
    .map((row) => row.slice(8 * column, 8 * column + 8))
    .join('');

describe('live edits', () => {
  it('reloads a saved source and a saved image, and offers a replay when variables move', async () => {
    const folder = join(vscode.folder, 'edited');
    cpSync(join(vscode.folder, 'vms-starter'), folder, { recursive: true, filter: (path) => !path.endsWith('.ptest') });
    writeFileSync(join(vscode.folder, MAIN), vscode.read(MAIN).replace(/ +.var face_x/, 'face_x = $10'));
    const { keyboard } = vscode.page;
    const lcd = await vscode.launch(MAIN);
    const shows = (check: (rows: string[]) => unknown) => eventually(async () => assert(check(await lcd.rows())));
    const save = async (under: RegExp, line: string) => {
      await vscode.open(MAIN, under);
      await keyboard.press('End');
      await keyboard.insertText(`\n${line}`);
      await keyboard.press('Control+s');
    };
    await shows((rows) => cellOf(rows, 2).includes('#'));
    await lcd.hold(lcd.button('right'), () => shows((rows) => cellOf(rows, 3).includes('#')));

    await save(/pen 1, 1/, 'pen 30, 24');
    await shows((rows) => rows[26].slice(30).includes('#') && cellOf(rows, 3).includes('#'));
    await lcd.is('Running');
    await vscode.inBothThemes('a live edit');
    const working = vscode.read(MAIN);

    await vscode.getsNotice('Not reloaded', () => save(/pen 30, 24/, 'nonsense'));
    await vscode.statusBarShows(`Ln ${vscode.lineOf(MAIN, /nonsense/)}, Col 17`);
    await lcd.runsFor(0.2);
    await keyboard.press('Control+Shift+K');
    await keyboard.press('Control+s');
    await eventually(() => assert.equal(vscode.read(MAIN), working));

    const face = cellOf(await lcd.rows(), 3);
    copyFileSync(join(folder, 'icon.png'), join(folder, 'face.png'));
    await shows((rows) => cellOf(rows, 3) !== face);

    writeFileSync(join(vscode.folder, MAIN), working.replace('= $10', '= $20').replace('pen 30, 24', 'pen 1, 24'));
    await vscode.shows('.notification-list-item', /variables have moved \(face_x from 0x10 to 0x20\)/);
    await vscode.inBothThemes('a refused live edit');
    await vscode.command('Notifications: Show Notifications');
    await vscode.page.locator('.notifications-center .monaco-button', { hasText: 'Restart and Replay' }).click();
    await shows(
      (rows) => rows[26].slice(0, 8).includes('#') && rows.slice(8, 16).every((row) => !row.slice(0, 24).includes('#')),
    );
    await vscode.command('Notifications: Clear All Notifications');
  });
});
