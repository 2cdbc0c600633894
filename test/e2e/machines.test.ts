// The other chips, each with the same F5.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT } from '../support/files';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const FRAMES = '.debug-call-stack .stack-frame';

describe('the EM73880', () => {
  it('shows the alarm clock in its layout, where HOUR moves the time on', async () => {
    const lcd = await vscode.launch('em73880-clock/main.s');
    // The hour's upper right and bottom strokes. It starts at 6 and turns 7 by itself, and neither has both.
    const hasStrokes = async () => {
      const cells = await lcd.darkCells();
      return [1, 3].every((common) => cells.includes(common * 32 + 8));
    };
    await lcd.runsFor(1);
    await vscode.screenshot('EM73880');
    await eventually(async () => assert.ok(!(await hasStrokes())));
    await lcd.hold(lcd.frame.getByRole('button', { name: /hour/i }), () =>
      eventually(async () => assert.ok(await hasStrokes())),
    );
  });

  it('shows a labelled grid where there is no layout, and stops at a breakpoint', async () => {
    const source = 'em73880-starter/main.s';
    rmSync(join(vscode.folder, 'em73880-starter/layout.svg'));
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
    const [pressStart, boatToTheLeft] = [33, 3];
    await vscode.setBreakpoint(source, /^new_game\b/);
    await vscode.statusBarShows('SM5M2 Assembly');
    const lcd = await vscode.launch(source);
    const darkens = (cell: number) => eventually(async () => assert.ok((await lcd.darkCells()).includes(cell)));
    await darkens(pressStart);
    await lcd.hold(lcd.button('p1.2'), () => vscode.shows(FRAMES, /new_game/));

    // The button is down before the game goes on, since a game that is left alone soon ends.
    assert.ok(!(await lcd.darkCells()).includes(boatToTheLeft));
    await lcd.hold(lcd.button('p1.0'), async () => {
      await vscode.page.keyboard.press('F5');
      await darkens(boatToTheLeft);
    });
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

  it("types the host's symbols, whichever keyboard needs SHIFT for them, and takes a click on its own keys", async () => {
    const source = 'other/echo.s';
    const lcd = await vscode.launch(source);
    const echoes = async (text: string) => {
      const args = [CLI, 'run', source, '-s', '2', '--type', text, '--json'];
      const { screen } = JSON.parse(String(execFileSync(process.execPath, args, { cwd: vscode.folder })));
      // After the prompt, and left of the cursor, which blinks.
      const echo = (rows: string[]) => rows.slice(0, 8).map((row) => row.slice(0, 6 * (1 + text.length)));
      await eventually(async () => assert.deepEqual(echo(await lcd.rows(240)), echo(screen)));
    };
    await lcd.runsFor(0.2);
    await lcd.focus();
    await vscode.holdKey('Shift', () => vscode.holdKey('Digit8', () => echoes('*')));
    await vscode.holdKey('BracketLeft', () => echoes('*['));
    await vscode.holdKey('Shift', () => vscode.holdKey('Semicolon', () => echoes('*[:')));
    await lcd.hold(lcd.button('w'), () => echoes('*[:W'));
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

  it('share a panel, give the keys to the one whose name is clicked, and both stop as the ball crosses', async () => {
    const source = 'vms-link/main.s';
    await vscode.setBreakpoint(source, /^on_byte_received:/);
    const lcd = await vscode.launch(source);
    assert.equal(await lcd.frame.locator('.unit').count(), 2);
    await lcd.runsFor(0.3);
    await lcd.unit(1).locator('h2').click();
    await vscode.holdKey('ArrowUp', () =>
      lcd.button('up', 1).and(lcd.frame.locator('[aria-pressed="true"]')).waitFor(),
    );
    await lcd.hold(lcd.button('a'), () => vscode.shows(FRAMES, /on_byte_received/));
    await lcd.is('Paused');
    await vscode.screenshot('linked units');
  });
});
