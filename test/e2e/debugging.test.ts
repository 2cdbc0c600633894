import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { CLI } from '../support/files';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const GAME = 'vms-game/main.s';
const PAINTER = 'painter/main.s';
const PROBLEM = '.markers-panel .monaco-list-row:has(.marker-line)';

describe('debugging', () => {
  it('runs the example on F5, steps through the library into the BIOS and out, and plays it', async () => {
    const { keyboard } = vscode.page;
    await vscode.setBreakpoint(GAME, /^\s+load_variables/);
    await keyboard.press('F5');
    await vscode.stoppedAt(/load_variables/);
    const lcd = await vscode.lcd();
    await lcd.isExecuting(/flash/);

    for (const [key, line] of [
      ['F11', /pocket_transfer/],
      ['F11', /point %page/],
      ['F10', /#%first/],
      ['F10', /#%count/],
      ['F10', /callf %routine/],
      ['F11', /push b/],
      ['F10', /callf load_buffer/],
      ['F11', /pocket_begin_flash/],
      ['F10', /callf bios_read/],
      ['F11', /change \$0120/],
      ['F11', /call read_page/],
    ] as const) {
      await keyboard.press(key);
      await vscode.stoppedAt(line);
    }
    await lcd.isExecuting(/ROM/);
    await eventually(async () => assert.match((await vscode.callStack()).join('\n'), /^.*ROM.*\n.*flash/));
    await vscode.shows('.debug-variables .monaco-list-row', /PC = 0x0120/);
    await vscode.screenshot('in the BIOS');

    await keyboard.press('F10');
    await vscode.stoppedAt(/change \$0125/);
    await keyboard.press('F11');
    await vscode.stoppedAt(/^ret/);
    await lcd.isExecuting(/flash/);
    await keyboard.press('F11');
    await vscode.stoppedAt(/pocket_end_flash/);

    // The title's top row is clear, and the cave's is solid rock.
    await vscode.setBreakpoint(GAME, /^crash:/);
    await keyboard.press('F5');
    await eventually(async () => assert.match((await lcd.rows()).join(''), /^\.{48}.*#/));
    await lcd.hold(lcd.button('a'), () => eventually(async () => assert.match((await lcd.rows())[0], /^#{48}/)));
    await vscode.stoppedAt(/call draw_submarine ; rub it out/);
    await eventually(async () => assert.equal((await lcd.rows())[0], '#'.repeat(48)));
    await vscode.screenshot('after a crash');
  });

  it('steps back to the earlier picture', async () => {
    await vscode.setBreakpoint(PAINTER, /; painted/);
    const lcd = await vscode.launch(PAINTER);
    const topRowIs = (start: string) =>
      eventually(async () => assert.equal((await lcd.rows())[0], start.padEnd(48, '.')));
    await vscode.stoppedAt(/; painted/);
    await topRowIs('############');

    await vscode.page.getByRole('button', { name: 'Step Back' }).click();
    await vscode.stoppedAt(/second stroke/);
    await topRowIs('########');
    await vscode.page.getByRole('button', { name: 'Step Back' }).click();
    await vscode.stoppedAt(/first stroke/);
    await topRowIs('');
  });

  it('shows values inline and on hover, in the chosen radix', async () => {
    await vscode.setBreakpoint(PAINTER, /; painted/);
    await vscode.launch(PAINTER);
    await vscode.stoppedAt(/; painted/);
    await vscode.shows('.debug-inline-value', /count.*2A/i);
    await vscode.hoverShows(/mov\s#42,count/, 'count', /2A/i);
    await vscode.command('Pocket Debug: Show Values in Binary');
    await vscode.shows('.debug-inline-value', /count.*0010_?1010/);
  });

  it('debugs the whole program on F5 in an included file', async () => {
    await vscode.setBreakpoint('painter/buttons.s', /st held/);
    await vscode.page.keyboard.press('F5');
    await vscode.stoppedAt(/st held/);
    await vscode.lcd('main.s');
  });

  it('debugs a binary from the Explorer', async () => {
    execFileSync(process.execPath, [CLI, 'build', PAINTER, '-o', 'painter.vms'], { cwd: vscode.folder });
    await vscode.command('View: Show Explorer');
    await vscode.command('Collapse Folders in Explorer');
    await vscode.command('Refresh Explorer');
    await vscode.page.getByRole('treeitem', { name: 'painter.vms' }).click({ button: 'right' });
    // A menu ignores clicks for a moment after it opens.
    const item = vscode.page.getByRole('menuitem', { name: 'Debug This File' });
    await item.waitFor();
    await eventually(async () => {
      if (await item.isVisible()) await item.click({ timeout: 2000 });
      await item.waitFor({ state: 'hidden', timeout: 1000 });
    });
    const lcd = await vscode.lcd('painter.vms');
    await eventually(async () => assert.match((await lcd.rows())[0], /^#{12}\./));
  });

  it('debugs a file that another language has claimed', async () => {
    await vscode.open('vms-starter/main.s');
    await vscode.command('Change Language Mode');
    await vscode.page.getByPlaceholder('Select Language Mode').fill('plaintext');
    await vscode.pick('Plain Text');
    await vscode.statusBarShows('Plain Text');
    await vscode.command('Pocket Debug: Debug This File');
    await (await vscode.lcd()).is('Running');
  });

  it('lists a caution in Problems', async () => {
    await vscode.launch('other/careless.s');
    await vscode.command('Problems: Focus on Problems View');
    await vscode.shows(PROBLEM, /VCCR.*write-only-register.*Ln 4/);
  });

  it('saves a state and loads it, and saves inputs and coverage', async () => {
    await vscode.setBreakpoint(PAINTER, /first stroke/);
    await vscode.launch(PAINTER);
    await vscode.stoppedAt(/first stroke/);
    for (const [title, extension] of Object.entries({ State: 'state', Inputs: 'inputs', Coverage: 'lcov' })) {
      const path = join(vscode.folder, `painter/saved.${extension}`);
      await vscode.command(`Pocket Debug: Save ${title}...`);
      await vscode.answer(new RegExp(`main\\.${extension}$`), path);
      await eventually(() => assert.ok(existsSync(path)));
    }
    assert.match(vscode.read('painter/saved.lcov'), new RegExp(`^DA:${vscode.lineOf(PAINTER, /#42/)},1$`, 'm'));

    await vscode.page.keyboard.press('F10');
    await vscode.stoppedAt(/second stroke/);
    await vscode.command('Pocket Debug: Load State...');
    await vscode.answer(/painter/, join(vscode.folder, 'painter/saved.state'));
    await vscode.stoppedAt(/first stroke/);
  });

  it('opens the profile, and shows the hot lines beside the source', async () => {
    const lcd = await vscode.launch(PAINTER);
    await lcd.runsFor(0.5);
    await vscode.command('Pocket Debug: Profile the Run So Far');
    const viewer = vscode.page.frameLocator('iframe.webview.ready[src*="js-profile"]').frameLocator('#active-frame');
    await viewer.getByText('read_buttons').first().waitFor();
    const shareOfCall = () =>
      vscode.page
        .locator('.view-line', { hasText: /call\sread_buttons/ })
        .locator('span span')
        .first()
        .evaluate((cell) => getComputedStyle(cell, '::before').content);
    // CALL takes 2 of the loop's 10 cycles.
    await eventually(async () => assert.match(await shareOfCall(), /(1\d|20)\.\d%/));
    await vscode.screenshot('profile');
    await vscode.command('Pocket Debug: Hide Heat Map');
    await eventually(async () => assert.equal(await shareOfCall(), 'none'));
  });
});
