import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { encode } from '../../adapter/host/text';
import { vscode } from './hooks';
import { Lcd } from './support/lcd';
import { eventually } from './support/waiting';

const PAINTER = 'painter/main.s';

describe('editing', () => {
  it('squiggles an error in unsaved text, until it is undone', async () => {
    const { keyboard } = vscode.page;
    await vscode.open(PAINTER, /; painted/);
    await keyboard.insertText('        call nowhere\n');
    await vscode.page.locator('.squiggly-error').waitFor();
    await vscode.hoverShows(/call\snowhere/, 'nowhere', /'nowhere' is not defined/);
    await vscode.command('File: Revert File');
    await vscode.page.locator('.squiggly-error').waitFor({ state: 'detached' });
  });

  it('explains an instruction on hover, and goes to a definition in another file', async () => {
    await vscode.open(PAINTER, /call read_buttons/);
    await vscode.hoverShows(/call\sread_buttons/, 'call', /cycles/i);
    await vscode.screenshot('hover');
    await vscode.page.keyboard.press('End');
    await vscode.page.keyboard.press('F12');
    await vscode.shows('.tab.active', /buttons\.s/);
    await vscode.statusBarShows('Ln 2,');
  });

  it('reads a Shift-JIS source as it was saved', async () => {
    const source =
      '; pocket: machine=pc-e500\n; 画面に文字を表示してから、呼び出し元へ戻ります。\n        org $be000\n        retf\n';
    writeFileSync(join(vscode.folder, 'other/JAPANESE.ASM'), encode(source, 'shift-jis'));
    await vscode.open('other/JAPANESE.ASM');
    await vscode.statusBarShows('SC62015 Assembly');
    await vscode.shows('.view-line', /画面に文字を表示/);
  });

  it('exports a page that plays, from a file that the program includes', async () => {
    const path = join(vscode.folder, 'painter/shared.html');
    await vscode.open('painter/buttons.s');
    await vscode.command('Pocket Debug: Export as Web Page...');
    await vscode.answer(/main\.html/, path);
    await vscode.shows('.notification-list-item', /The page is written/);
    await vscode.command('Notifications: Clear All Notifications');
    const page = await vscode.page.context().browser()!.newPage();
    await page.goto(pathToFileURL(path).href);
    await eventually(async () => assert.match((await new Lcd(page.mainFrame()).rows())[0], /^#{12}/));
    await page.close();
  });

  it('makes a new project, which builds by its task and runs', async () => {
    await vscode.command('Pocket Debug: New Project...');
    await vscode.pick('Dreamcast VMS');
    await vscode.answer(/my-game/, 'first game é');
    await vscode.shows('.tab.active', /main\.s/);

    // The command moves the focus once more as it ends, which would close a list.
    await vscode.shows('.explorer-folders-view .monaco-list-row.selected', /main\.s/);
    await vscode.shows('.editor-instance .monaco-editor.focused', /pocket: machine/);
    await vscode.command('Tasks: Run Build Task');
    await vscode.pick('pocket: build main.s');
    await eventually(() => assert.ok(existsSync(join(vscode.folder, 'first game é/main.vms'))));
    await vscode.shows('.xterm-rows', /Wrote.*main\.vms/);
    await vscode.command('View: Toggle Panel Visibility');

    const lcd = await vscode.launch('first game é/main.s');
    await eventually(async () => assert.match((await lcd.rows()).join(''), /#/));
  });
});
