// The other chips, each with the same F5.
import assert from 'node:assert/strict';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

describe('the EM73880', () => {
  it('shows the alarm clock in its layout, where HOUR moves the time on', async () => {
    const lcd = await vscode.launch('em73880-clock/main.s');
    // One stroke of the 6 that a 7 lacks.
    const stroke = 3 * 32 + 8;
    await eventually(async () => assert.ok((await lcd.darkCells()).includes(stroke)));
    await vscode.screenshot('EM73880');
    await lcd.frame.getByRole('button', { name: /hour/i }).click({ delay: 150 });
    await eventually(async () => assert.ok(!(await lcd.darkCells()).includes(stroke)));
    await vscode.statusBarShows('EM73880 Assembly');
  });

  it('shows a labelled grid where there is no layout, and stops at a breakpoint', async () => {
    const source = 'em73880-starter/main.s';
    await vscode.setBreakpoint(source, /ADDH/);
    const lcd = await vscode.launch(source);
    await vscode.stoppedAt(/ADDH/);
    // The bar has filled the first 16 segments, on all four commons.
    const bar = [0, 1, 2, 3].flatMap((common) => Array.from({ length: 16 }, (_, segment) => common * 32 + segment));
    await eventually(async () => assert.deepEqual(await lcd.darkCells(), bar));
    await lcd.frame.getByText('COM3', { exact: true }).first().waitFor();
    await vscode.screenshot('segment grid');
  });
});
