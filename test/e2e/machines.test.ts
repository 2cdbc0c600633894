// The other chips, each with the same F5.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT } from '../support/files';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const FRAMES = '.debug-call-stack .stack-frame';

describe('the EM73880', () => {
  it('shows the alarm clock in its layout, where HOUR moves the time on', async () => {
    const lcd = await vscode.launch('em73880-clock/main.s');
    // One stroke that a 6 and an 8 have, and a 7 lacks. The clock turns 7 by itself after ten seconds.
    const hasStroke = async () => (await lcd.darkCells()).includes(3 * 32 + 8);
    await lcd.runsFor(1);
    await vscode.screenshot('EM73880');
    const before = await hasStroke();
    await lcd.hold(lcd.frame.getByRole('button', { name: /hour/i }), () =>
      eventually(async () => assert.notEqual(await hasStroke(), before)),
    );
  });

  it('shows a labelled grid where there is no layout, and stops at a breakpoint', async () => {
    const source = 'em73880-starter/main.s';
    await vscode.setBreakpoint(source, /ADDH/);
    await vscode.statusBarShows('EM73880 Assembly');
    const lcd = await vscode.launch(source);
    await vscode.stoppedAt(/ADDH/);
    // The bar has filled the first 16 segments, on all four commons.
    const bar = [0, 1, 2, 3].flatMap((common) => Array.from({ length: 16 }, (_, segment) => common * 32 + segment));
    await eventually(async () => assert.deepEqual(await lcd.darkCells(), bar));
    await lcd.frame.getByText('COM3', { exact: true }).first().waitFor();
    await vscode.screenshot('segment grid');
  });
});

describe('the SM5M2', () => {
  it('plays the game in its layout, and stops where a new one starts', async () => {
    const source = 'sm5m2-starfall/main.s';
    const [pressStart, boatInTheMiddle, boatToTheLeft] = [33, 5, 3];
    await vscode.setBreakpoint(source, /^new_game\b/);
    await vscode.statusBarShows('SM5M2 Assembly');
    const lcd = await vscode.launch(source);
    const darkens = (cell: number) => eventually(async () => assert.ok((await lcd.darkCells()).includes(cell)));
    await darkens(pressStart);
    await lcd.hold(lcd.button('p1.2'), () => vscode.shows(FRAMES, /new_game/));

    await vscode.page.keyboard.press('F5');
    await lcd.runsFor(1.5);
    await darkens(boatInTheMiddle);
    await lcd.hold(lcd.button('p1.0'), () => darkens(boatToTheLeft));
    await vscode.screenshot('SM5M2');
  });
});

describe('the PC-E500', () => {
  it("starts the game from the host's keyboard, and stops at a breakpoint", async () => {
    const source = 'pc-e500-snake/main.s';
    await vscode.setBreakpoint(source, /^new_game:/);
    await vscode.statusBarShows('SC62015 Assembly');
    const lcd = await vscode.launch(source);
    // The title leaves the top left dot clear, and the game draws a wall through it.
    await eventually(async () => assert.match((await lcd.rows(240)).join(''), /^\..*#/));
    await vscode.screenshot('PC-E500');
    await lcd.focus();
    await vscode.holdKey('Enter', () => vscode.shows(FRAMES, /new_game/));
    await vscode.page.keyboard.press('F5');
    await eventually(async () => assert.match((await lcd.rows(240))[0], /^#/));
  });

  it("types the host's symbols, whichever keyboard needs SHIFT for them", async () => {
    const source = 'pc-e500-starter/main.s';
    const lcd = await vscode.launch(source);
    await lcd.runsFor(0.5);
    await lcd.focus();
    for (const chord of ['Shift+Digit8', 'BracketLeft', 'Shift+Semicolon']) {
      await vscode.page.keyboard.press(chord, { delay: 150 });
      await lcd.runsFor(0.2);
    }
    const typed = spawnSync(process.execPath, [CLI, 'run', source, '-s', '2', '--type', '*[:', '--json'], {
      cwd: vscode.folder,
    });
    // The echo is on the second line of text, left of the cursor.
    const echo = (rows: string[]) => rows.slice(8, 16).map((row) => row.slice(0, 18));
    await eventually(async () =>
      assert.deepEqual(echo(await lcd.rows(240)), echo(JSON.parse(String(typed.stdout)).screen)),
    );
  });

  it('takes a click on its own keyboard', async () => {
    const lcd = await vscode.launch('pc-e500-starter/main.s');
    const darkDots = async () => (await lcd.rows(240)).join('').replaceAll('.', '').length;
    await lcd.runsFor(0.5);
    const before = await darkDots();
    await lcd.press('w');
    await eventually(async () => assert.ok((await darkDots()) > before + 10));
  });
});

describe('two linked VMS units', () => {
  // The examples' own launch.json says which program the second unit runs.
  const launchJson = () => join(vscode.folder, '.vscode/launch.json');
  before(async () => {
    cpSync(join(ROOT, 'examples/.vscode/launch.json'), launchJson());
    await vscode.configure();
  });
  after(async () => {
    rmSync(launchJson());
    await vscode.configure();
  });

  it('share a panel, and both stop as the ball crosses', async () => {
    const source = 'vms-link/main.s';
    await vscode.setBreakpoint(source, /^on_byte_received:/);
    const lcd = await vscode.launch(source);
    assert.equal(await lcd.frame.locator('.unit').count(), 2);
    await lcd.runsFor(0.3);
    await lcd.hold(lcd.button('a'), () => vscode.shows(FRAMES, /on_byte_received/));
    await lcd.is('Paused');
    await vscode.screenshot('linked units');
  });
});
