import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vscode } from './hooks';

const TESTS = 'tested/checks.ptest';
const TEXT = `program main.s

test the face moves
  wait 0.5
  press right
  wait 0.5
  expect face_x == 3

test a point is worth two
  wait 0.2
  call add_point
  expect score == 2
`;

describe('the Test Explorer', () => {
  it('runs tests, shows their coverage, and debugs back from a failure', async () => {
    const filter = (path: string) => !path.endsWith('.ptest');
    cpSync(join(vscode.folder, 'vms-starter'), join(vscode.folder, 'tested'), { recursive: true, filter });
    writeFileSync(join(vscode.folder, TESTS), TEXT);
    const mark = (state: string) =>
      vscode.page.locator(`.editor-instance .testing-run-glyph.codicon-testing-${state}-icon`);
    await vscode.open(TESTS);
    await mark('run').nth(1).waitFor();

    await vscode.command('Test: Run Tests in Current File');
    await mark('passed').waitFor();
    await mark('failed').waitFor();
    await vscode.shows('.editor-instance', /0x01 \(1\) != 0x02/);
    await vscode.page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
    await vscode.command('Testing: Focus on Test Explorer View');
    await vscode.shows('.test-explorer .monaco-list-row', /checks.ptest/);
    await vscode.inBothThemes('a failed test');

    await vscode.open(TESTS);
    await vscode.command('Test: Run Tests with Coverage in Current File');
    await vscode.shows('.test-coverage-list-item', /main.s\s*\d+\.\d+%/);
    await vscode.open('tested/main.s', /dec face_x/);
    await vscode.page.locator('.coverage-deco-miss').first().waitFor();
    await vscode.inBothThemes('coverage');
    await vscode.command('Test: Clear Coverage');

    await vscode.open(TESTS, /expect score/);
    await vscode.command('Test: Debug Test at Cursor');
    await vscode.stoppedAt(/expect score/);
    await vscode.lcd();
    await vscode.command('Run and Debug: Focus on Call Stack View');
    await vscode.shows('.debug-call-stack, .pane-header', /Test failed/i);
    await vscode.inBothThemes('debugging a test');
    await vscode.setBreakpoint('tested/main.s', /inc score$/);
    await vscode.page.locator('.codicon-debug-reverse-continue').first().click();
    await vscode.stoppedAt(/^inc score/);
    await vscode.shows('.debug-variables .monaco-list-row', /score = 0x0000/);
    // Testing leaves views open that the other tests do not expect.
    await vscode.tidy();
    await vscode.openWindow();
  });
});
