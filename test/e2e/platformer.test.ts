import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vscode } from './hooks';
import { playUntilWon } from './support/hilltop';
import { eventually } from './support/waiting';

const MAIN = 'vms-platformer/main.s';
const LEVEL = 'vms-platformer/level.tmx';

describe('the platformer', () => {
  it('shows its map in a hover, takes a saved map as a live edit, and can be won', async () => {
    await vscode.open(MAIN, /^level:/);
    await vscode.hoverShows(/^level:/, 'level.tmx', /336 × 56/);
    await vscode.screenshot('a map in a hover');

    const lcd = await vscode.launch(MAIN);
    const hasGroundAt = (y: number) => eventually(async () => assert.equal((await lcd.rows())[y], '#'.repeat(48)));
    await lcd.hold(lcd.button('a'), () => hasGroundAt(24));
    const level = vscode.read(LEVEL);
    const rows = level.split('\n');
    const sky = rows.findIndex((row) => row.includes('<data')) + 9;
    writeFileSync(join(vscode.folder, LEVEL), rows.with(sky, '1,'.repeat(84)).join('\n'));
    await hasGroundAt(8);
    await hasGroundAt(24);
    await vscode.screenshot('a map as a live edit');
    writeFileSync(join(vscode.folder, LEVEL), level);
    await eventually(async () => assert.notEqual((await lcd.rows())[8], '#'.repeat(48)));

    await lcd.focus();
    await playUntilWon(vscode.page.keyboard, () => lcd.rows());
    await vscode.screenshot('the platformer, won');
  });
});
