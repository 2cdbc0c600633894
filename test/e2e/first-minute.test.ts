import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { visits } from '../support/visits';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

const PAINTER = 'painter/main.s';
const VARIABLES = '.debug-variables .monaco-list-row';

const dirtyTabs = () => vscode.page.locator('.tab.dirty').count();

describe('the first minute', () => {
  it('gives the device the keyboard, a large screen, and the source its 80 columns', async () => {
    const lcd = await vscode.launch('vms-starter/main.s');
    await lcd.frame.getByText('Your keys play the device').waitFor();
    await lcd.runsFor(0.3);
    const before = await lcd.rows();
    await vscode.holdKey('a', () => eventually(async () => assert.notDeepEqual(await lcd.rows(), before)));
    assert.equal(await dirtyTabs(), 0);
    await eventually(async () => assert.ok((await lcd.unit().locator('canvas').boundingBox())!.width >= 240));
    const columns = await vscode.page.evaluate(`{
      const word = document.querySelector('.editor-instance .view-line span span');
      const room = document.querySelector('.editor-instance .editor-scrollable').clientWidth - 14;
      room / (word.getBoundingClientRect().width / word.textContent.length);
    }`);
    assert.ok(Number(columns) >= 80, `${columns} columns`);
    assert.equal(await vscode.page.locator('.repl').isVisible(), false);
    await vscode.inBothThemes('the first minute');

    await vscode.open('vms-starter/main.s');
    await lcd.frame.getByText('Click here to play with the keyboard').waitFor();
    await vscode.command('Debug Console: Focus on Debug Console View');
    await vscode.shows('.repl .monaco-list-rows', /^Built main\.s \(\d+ bytes, \d+ blocks\).*'help'[^\n]*$/);
  });

  it('shows the stop and steps at once, while a key is held, and types none of it', async () => {
    const { keyboard } = vscode.page;
    await vscode.command('File: Focus on Files Explorer');
    await vscode.setBreakpoint(PAINTER, /a button is down/);
    const lcd = await vscode.launch(PAINTER);
    await lcd.frame.getByText('Your keys play the device').waitFor();
    // Each further `down` is a key repeat.
    const holdUntil = (check: () => Promise<unknown>) => eventually(() => keyboard.down('a').then(check));
    await holdUntil(async () => assert.match(await vscode.currentLine(), /a button is down/));
    await holdUntil(async () => assert.match((await vscode.texts(VARIABLES)).join(), /^Variables,count = 0x2A/));
    await keyboard.press('F10');
    await holdUntil(async () => assert.doesNotMatch(await vscode.currentLine(), /a button is down/));
    await vscode.inBothThemes('a stop while playing');
    await keyboard.up('a');
    assert.equal(await dirtyTabs(), 0);
    await eventually(async () => assert.ok(await lcd.frame.evaluate('document.hasFocus()')));
  });

  it('gives the keyboard back to the device when the program goes on', async () => {
    await vscode.setBreakpoint(PAINTER, /; painted/);
    const lcd = await vscode.launch(PAINTER);
    await vscode.stoppedAt(/; painted/);
    await vscode.open(PAINTER);
    await vscode.page.keyboard.press('F5');
    await lcd.frame.getByText('Your keys play the device').waitFor();
  });

  it('puts the cursor on a build error, with no dialog, and lists it once', async () => {
    await vscode.open('other/broken.s');
    await vscode.page.keyboard.press('F5');
    await vscode.statusBarShows(`Ln ${vscode.lineOf('other/broken.s', /strat/)},`);
    await vscode.inBothThemes('a build error');
    assert.equal(await vscode.page.locator('.monaco-dialog-box').count(), 0);
    await vscode.command('Problems: Focus on Problems View');
    const rows = () => vscode.texts('.markers-panel .monaco-list-row:has(.marker-line)');
    await eventually(async () => assert.equal((await rows()).filter((row) => /strat/.test(row)).length, 1));
  });

  it('keeps saves from one F5 to the next until the card is reset, and shows the BIOS read-only', async () => {
    const { keyboard } = vscode.page;
    writeFileSync(join(vscode.folder, 'visits.s'), visits());
    await vscode.setBreakpoint('visits.s', /@saved/);
    const counts = async (count: number) => {
      await vscode.open('visits.s');
      await keyboard.press('F5');
      await vscode.stoppedAt(/@saved/);
      await vscode.shows('.monaco-editor .view-line, .debug-variables', new RegExp(`visits = 0x0${count}`));
    };
    for (const count of [1, 2]) {
      await counts(count);
      await vscode.stopDebugging();
    }
    await vscode.command("Pocket Debug: Reset This Program's Card");
    await vscode.shows('.notifications-toasts', /visits\.s has a blank card\. The earlier card is in/);
    await vscode.command('Notifications: Clear All Notifications');
    await counts(1);

    await vscode.typeInConsole('back 4');
    await eventually(async () => assert.match((await vscode.callStack())[0], /ROM/));
    await vscode.page
      .locator('.editor-instance .view-line', { hasText: /\bpop\b/ })
      .first()
      .click();
    await keyboard.type('x');
    await vscode.shows('.monaco-editor-overlaymessage', /read-only/);
    assert.equal(await dirtyTabs(), 0);
  });

  for (const [location, part] of Object.entries({ sideBar: '.part.sidebar', panel: '.part.panel' })) {
    it(`docks the LCD in the ${location}, with the screen alone or the whole device`, async () => {
      await vscode.configure({ 'pocket.lcd.location': location });
      const lcd = await vscode.launch(PAINTER);
      await lcd.frame.getByText('Your keys play the device').waitFor();
      await vscode.shows(part, /LCD/i);
      assert.deepEqual(await vscode.texts('.tab .label-name'), ['main.s']);
      await vscode.page.keyboard.down('ArrowRight');
      await eventually(async () => assert.equal((await lcd.rows())[1].slice(0, 8), '....#...'));
      await vscode.page.keyboard.up('ArrowRight');
      await vscode.inBothThemes(`LCD in the ${location}`, { 'pocket.lcd.location': location });
      for (const state of location === 'panel'
        ? (['attached', 'detached'] as const)
        : (['detached', 'attached'] as const)) {
        await lcd.frame.getByRole('checkbox', { name: 'Screen only' }).click();
        await lcd.button('a').waitFor({ state });
      }
      await vscode.configure({ 'pocket.lcd.location': 'editor' });
      await vscode.shows('.tab', /LCD: main\.s/);
      await vscode.configure();
    });
  }
});
