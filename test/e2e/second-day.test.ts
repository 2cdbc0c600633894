// What comes after the first run: other programs, a launch.json, and a reload of the window.
import { unzipSync } from 'fflate';
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shell } from '../adapter/cli/command';
import { adding, save } from '../chips/vms/formats/samples';
import { ROOT } from '../support/files';
import { namesOn, visits } from '../support/visits';
import { vscode } from './hooks';
import type { Lcd } from './support/lcd';
import { NEWER, VSCODE } from './support/paths.mjs';
import { eventually } from './support/waiting';

const PAINTER = 'painter/main.s';
const pathOf = (file: string) => join(vscode.folder, file);
const groups = () => vscode.page.locator('.editor-group-container');
const sourceWidth = async () => (await groups().first().boundingBox())!.width;
const hasPixelsPerDot = (lcd: Lcd, dots: number, pixels: number) =>
  eventually(async () => assert.ok((await lcd.unit().locator('canvas').boundingBox())!.width >= dots * pixels));

describe('the second day', () => {
  afterEach(() => rmSync(pathOf('.vscode/launch.json'), { force: true }));

  for (const location of VSCODE === NEWER ? ['auto', 'editor'] : ['auto']) {
    it(`gives the source its room after a reload of the window, and each screen its size (${location})`, async () => {
      await vscode.configure({ 'pocket.lcd.location': location });
      const isInGroup = location === 'editor' || VSCODE !== NEWER;
      await vscode.launch(PAINTER);
      await vscode.shows(isInGroup ? '.tab' : '.part.auxiliarybar', /LCD/i);
      await vscode.stopDebugging();
      await vscode.reloadWindow();
      await eventually(async () => assert.equal(await groups().count(), 1));
      await vscode.screenshot(`after a reload, ${location}`);

      for (const [source, dots, pixels] of [
        [PAINTER, 48, 4],
        ['pc-e500-snake/main.s', 240, 2],
        [PAINTER, 48, 4],
      ] as const) {
        await hasPixelsPerDot(await vscode.launch(source), dots, pixels);
        await eventually(async () => assert.ok((await sourceWidth()) >= 760));
        await eventually(async () => assert.equal(await groups().count(), isInGroup || dots === 240 ? 2 : 1));
        await vscode.screenshot(`${dots} dots after a reload, ${location}`);
        await vscode.stopDebugging();
      }
      await vscode.configure();
    });
  }

  it('shows all of the switches and controls while the bottom panel is open', async () => {
    const lcd = await vscode.launch(PAINTER);
    await vscode.command('Debug Console: Focus on Debug Console View');
    await vscode.page.locator('.repl').waitFor();
    await eventually(async () => {
      const overflows = (selector: string) =>
        lcd.frame.locator(selector).evaluate((element) => element.scrollHeight > element.clientHeight);
      assert.deepEqual([await overflows('.stage'), await overflows('html')], [false, false]);
    });
    await hasPixelsPerDot(lcd, 48, 3);
    await vscode.screenshot('with the bottom panel');
  });

  it("keeps the library read-only, and the user's source writable", async () => {
    const { keyboard } = vscode.page;
    await vscode.open('vms-starter/main.s', /callf? start_frames/);
    await keyboard.press('End');
    await keyboard.press('Control+ArrowLeft');
    await keyboard.press('F12');
    await vscode.shows('.tab.active', /frame\.s/);
    await vscode.page.locator('.monaco-editor.focused[data-uri$="frame.s"]').waitFor();
    await keyboard.type('x');
    await vscode.shows('.monaco-editor-overlaymessage', /read-only/);
    for (const name of ['main.s', 'frame.s', 'main.s']) await vscode.page.locator('.tab', { hasText: name }).click();
    await vscode.page.locator('.monaco-editor.focused[data-uri$="main.s"]').waitFor();
    await keyboard.type('x');
    await vscode.shows('.tab.dirty', /^main\.s/);
  });

  it('takes the saves along into a launch.json and onto its card, and resets that card', async () => {
    writeFileSync(pathOf('moving.s'), visits());
    await vscode.setBreakpoint('moving.s', /@saved/);
    const counts = async (count: number) => {
      await vscode.open('moving.s');
      await vscode.command('Pocket Debug: Debug This File');
      await vscode.stoppedAt(/@saved/);
      await vscode.shows('.monaco-editor .view-line, .debug-variables', new RegExp(`visits = 0x0${count}`));
      await vscode.stopDebugging();
    };
    const configure = async (name: string, attributes: object) => {
      const entry = { type: 'pocket', request: 'launch', name, program: '${workspaceFolder}/moving.s', ...attributes };
      writeFileSync(pathOf('.vscode/launch.json'), JSON.stringify({ configurations: [entry] }));
      await vscode.command('View: Show Run and Debug');
      await vscode.shows('.start-debug-action-item', new RegExp(name));
    };
    await counts(1);
    await configure('No card', {});
    await counts(2);
    await configure('With a card', { card: '${workspaceFolder}/moving.vmu' });
    await counts(3);
    await vscode.shows('.notifications-toasts', /saves of moving\.s have moved to moving\.vmu/);

    const card = () => readFileSync(pathOf('moving.vmu'));
    writeFileSync(pathOf('moving.vmu'), adding(new Uint8Array(card()), { 'a.vms': save(3) }, { name: 'OTHER' }));
    await vscode.command("Pocket Debug: Reset This Program's Card");
    await vscode.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Delete' }).click();
    await eventually(() => assert.deepEqual(namesOn(card()), ['OTHER']));
    await counts(1);
    await vscode.command('Notifications: Clear All Notifications');
  });

  it('stops at breakpoints on F5 in the panel, after Run This File', async () => {
    await vscode.setBreakpoint(PAINTER, /; painted/);
    await vscode.command('Pocket Debug: Run This File');
    const lcd = await vscode.lcd();
    await eventually(async () => assert.match((await lcd.rows())[0], /^#{12}/));
    await vscode.stopDebugging();
    await lcd.is('Ended');
    await lcd.focus();
    await vscode.page.keyboard.press('F5');
    await vscode.stoppedAt(/; painted/);
  });

  it('starts a running program again on F5 in its changed source', async () => {
    const { keyboard } = vscode.page;
    writeFileSync(pathOf('painter/changed.s'), vscode.read(PAINTER));
    const lcd = await vscode.launch('painter/changed.s');
    await eventually(async () => assert.match((await lcd.rows())[0], /^#{12}\.{12}/));
    // This line runs only at the start, so a live edit would not show it.
    await vscode.open('painter/changed.s', /; painted/);
    await keyboard.insertText('        mov #$ff,$182\n');
    // Once the extension answers a hover, it has seen the edit too.
    await vscode.hoverShows(/mov\s#\$ff,\$182/, 'mov', /cycle/);
    await keyboard.press('F5');
    await eventually(async () => assert.match((await lcd.rows())[0], /^#{12}\.{4}#{8}/));
    await lcd.runsFor(0.5);
  });

  it('starts one session on a double click in the card editor, whose buttons stay in place', async () => {
    const { ok, bytes } = shell();
    ok('build -o game.vmu', pathOf('vms-starter/main.s'));
    const saves = ['ONE', 'TWO'].reduce(
      (card, name) => adding(card, { 'a.vms': save(3) }, { name }),
      bytes('game.vmu'),
    );
    writeFileSync(pathOf('clicked.vmu'), saves);
    await vscode.show('clicked.vmu');
    const page = await vscode.webviewWith('.map');
    const button = (name: string) => page.getByRole('button', { name, exact: true });
    const place = await button('Debug GAME').boundingBox();

    await button('Add files').click();
    await vscode.answer(/\/$/, pathOf(PAINTER));
    await page.getByText(/main\.s is text; build it first$/).waitFor();
    await button('Delete ONE').dblclick({ delay: 200 });
    await button('Delete ONE').waitFor({ state: 'detached' });
    await button('Debug GAME').dblclick({ delay: 200 });
    await (await vscode.lcd('clicked.vmu')).runsFor(0.5);
    assert.deepEqual(await button('Debug GAME').boundingBox(), place);
    assert.deepEqual(namesOn(readFileSync(pathOf('clicked.vmu'))), ['GAME', 'TWO']);
    await vscode.screenshot('a card and its game');
    // With a second session, one Stop would not do.
    await vscode.stopDebugging();
  });

  it('has a README with no picture or link to break, and opens the tutorial', async () => {
    const readme = unzipSync(readFileSync(join(ROOT, 'pocket-debug.vsix')))['extension/readme.md'];
    assert.match(new TextDecoder().decode(readme), /^(?!.*\]\().*Open the Tutorial/s);
    await vscode.command('Pocket Debug: Open the Tutorial');
    await vscode.webviewWith('h1:text("A first game")');
  });
});
