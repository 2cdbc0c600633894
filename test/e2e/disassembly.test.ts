import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI } from '../support/files';
import { vmsProgram } from '../support/vms-program';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const saved = (file: string, pattern: RegExp) =>
  eventually(async () => {
    await vscode.page.keyboard.press('Control+s');
    assert.match(vscode.read(file), pattern);
  });

describe('a binary as source', () => {
  it('goes from a game to a patched one', async () => {
    const { page } = vscode;
    execFileSync(process.execPath, [CLI, 'build', 'vms-game/main.s', '-o', 'cave.vms'], { cwd: vscode.folder });
    await vscode.show('cave.vms');
    await vscode.command('Pocket Debug: Debug This File');
    await (await vscode.lcd()).staySilent();
    await vscode.command('Debug: Pause');
    await vscode.typeInConsole('xref 0x10');
    await vscode.shows('.repl .value', /Written by:/);
    await vscode.screenshot('xref in a binary');

    await vscode.command('Pocket Debug: Open as Source');
    await page.locator('.monaco-editor[data-uri$="cave.s"]').waitFor();
    await vscode.stopDebugging();
    await vscode.open('cave.s', /^ram_10/);
    await eventually(async () => {
      await page.keyboard.press('F2');
      await page.locator('.rename-box input').waitFor({ timeout: 3000 });
    });
    await page.locator('.rename-box input').fill('score');
    await page.keyboard.press('Enter');
    await saved('cave.s', /st +score /);

    await vscode.open('cave.s', /add +score /);
    await page.keyboard.press('Home');
    await vscode.command('Calls: Show Call Hierarchy');
    await vscode.shows('.pane-body .monaco-list-row[aria-level="2"]', /start|sub_/);
    await vscode.screenshot('Call Hierarchy in a disassembly');

    await vscode.open('cave.s', /"PRESS A"/);
    await page.keyboard.press('Shift+End');
    await page.keyboard.insertText('        .byte "DIVE IN",0');
    await saved('cave.s', /DIVE IN/);
    await vscode.launch('cave.s');
    await vscode.typeInConsole('find "DIVE IN"');
    await vscode.shows('.repl .value', /text_/);
    await vscode.screenshot('a patched game');
  });

  it('turns data that has run into instructions, with a quick fix', async () => {
    const { page } = vscode;
    writeFileSync(join(vscode.folder, 'hidden.s'), vmsProgram('.byte $62,$30,$62,$31\nstay: br stay'));
    await vscode.setBreakpoint('hidden.s', /br stay/);
    await page.keyboard.press('F5');
    await vscode.stoppedAt(/br stay/);
    await vscode.open('hidden.s', /\$62/);
    await eventually(async () => {
      await page.keyboard.press('Control+.');
      await page.locator('.action-widget .monaco-list-row', { hasText: 'that has run' }).waitFor({ timeout: 3000 });
    });
    await vscode.screenshot('the quick fix for data that has run');
    await page.keyboard.press('Enter');
    await saved('hidden.s', /inc +ram_30 .*\n +inc +ram_31/);
  });
});
