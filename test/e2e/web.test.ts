import assert from 'node:assert/strict';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/files';
import { visits } from '../support/visits';
import { VSCODE } from './support/paths.mjs';
import { eventually } from './support/waiting';
import { WebWorkbench } from './support/web-workbench';

const VISITS = 'visits/main.s';
const STARTER = 'vms-starter/main.s';
const VARIABLES = '.debug-variables .monaco-list-row';

const SEGA_HEAD = ' chip LC868700\n world external\n';
const LINKED = {
  'linked/head.asm': `${SEGA_HEAD} extern main\n cseg\n org 0\n jmpf main\n end\n`,
  'linked/game.asm': `${SEGA_HEAD} public main\n cseg\n org 480h\nmain: mov #42,b\nstay: br stay\n end\n`,
};

describe('VS Code for the Web', () => {
  const web = new WebWorkbench(join(ROOT, 'out/e2e', `${VSCODE.name}-web`));

  before(async () => {
    for (const name of ['vms-starter', 'vms-music', 'em73880-starter']) {
      cpSync(join(ROOT, 'examples', name), join(web.folder, name), { recursive: true });
    }
    const inFolder = (name: string) => `\${workspaceFolder}/${name}`;
    const launch = { type: 'pocket', request: 'launch' };
    const configurations = [
      { ...launch, name: 'Visits', program: inFolder(VISITS), card: inFolder('visits/my.vmu') },
      { ...launch, name: 'Linked', program: Object.keys(LINKED).map(inFolder) },
    ];
    for (const [name, text] of [
      [VISITS, visits()],
      ...Object.entries(LINKED),
      ['.vscode/launch.json', JSON.stringify({ configurations })],
    ]) {
      mkdirSync(join(web.folder, name, '..'), { recursive: true });
      writeFileSync(join(web.folder, name), text);
    }
    await web.start(join(ROOT, 'pocket-debug.vsix'));
  });

  afterEach(async function () {
    if (this.currentTest?.state === 'failed') await web.screenshot(`failed ${this.currentTest.title}`);
    await web.tidy();
  });

  after(() => web.stop());

  it('steps into the BIOS and back in time on F5, and keeps the save on a card with a backup', async () => {
    const { keyboard } = web.page;
    await web.setBreakpoint(VISITS, /call write/);
    for (const count of [1, 2]) {
      await keyboard.press('F5');
      await web.stoppedAt(/call write/);
      await web.shows('.monaco-editor .view-line', new RegExp(`visits = 0x0${count}`));
      for (const line of [/change \$100/, /callf write_/]) {
        await keyboard.press('F11');
        await web.stoppedAt(line);
      }
      await (await web.lcd()).isExecuting(/ROM/);
      await web.shows(VARIABLES, /PC = 0x0100/);
      await web.screenshot('in the BIOS');
      await keyboard.press('F5');
      await (await web.lcd()).runsFor(0.5);
      await keyboard.press('F6');
      await web.stoppedAt(/br end/);
      await web.page.locator('.codicon-debug-reverse-continue').first().click();
      await web.stoppedAt(/call write/);
      if (count === 2) {
        await web.command('Pocket Debug: Show Timeline');
        const timeline = await web.webviewWith('.strip');
        await timeline.locator('.range', { hasText: / s$/ }).waitFor();
        await timeline.locator('.chart').press('Enter');
        await web.stoppedAt(/br end/);
      }
      await web.stopDebugging();
    }
    await web.open(VISITS);
    await web.explorerRow('.pocket-backups', 2).click();
    await web.shows('.explorer-folders-view .monaco-list-row', /my\.\d{4}-.*\.vmu/);
  });

  it('debugs a list of sources from any one of them, and again on F5 in the ended LCD', async () => {
    await web.setBreakpoint('linked/game.asm', /br stay/);
    await web.open('linked/head.asm');
    await web.command('Pocket Debug: Debug This File');
    await web.stoppedAt(/br stay/);
    const lcd = await web.lcd();
    await web.stopDebugging();
    await lcd.is('Ended');
    await lcd.focus();
    await web.page.keyboard.press('F5');
    await lcd.is('Paused');
    await web.stoppedAt(/br stay/);
    await web.shows(VARIABLES, /B = 0x2A/);
  });

  it('plays a program that uses the library, with sound', async () => {
    await web.open('vms-music/main.s');
    await web.command('Pocket Debug: Debug This File');
    const lcd = await web.lcd();
    await lcd.frame.evaluate(`addEventListener('message', ({ data }) => {
      if (data.type === 'sound' && /[^A=]/.test(data.sound.samples)) document.body.dataset.heard = 'yes';
    })`);
    await eventually(async () => assert.match((await lcd.rows()).join(''), /#/));
    await lcd.focus();
    await lcd.frame.locator('body[data-heard]').waitFor();
    await web.screenshot('music');
  });

  it('exports a web page', async () => {
    await web.open(STARTER);
    await web.command('Pocket Debug: Export as Web Page...');
    await web.answer(/main\.html/, '/vms-starter/shared.html');
    await web.shows('.notification-list-item', /The page is written/);
    await web.command('Notifications: Clear All Notifications');
    await web.open('vms-starter/shared.html');
    await web.shows('.view-line', /Made with Pocket Debug/);
  });

  it('runs tests, and reloads a saved source', async () => {
    await web.open('vms-starter/main.ptest');
    await web.page.locator('.testing-run-glyph').nth(1).waitFor();
    await web.command('Test: Run Tests in Current File');
    await web.page.locator('.testing-run-glyph.codicon-testing-passed-icon').nth(1).waitFor();
    await web.open(STARTER);
    await web.command('Pocket Debug: Debug This File');
    const lcd = await web.lcd();
    await lcd.runsFor(0.2);
    await web.open(STARTER, /pen 1, 1/);
    await web.page.keyboard.press('End');
    await web.page.keyboard.insertText('\npen 30, 24');
    await web.page.keyboard.press('Control+s');
    await eventually(async () => assert.match((await lcd.rows())[26], /#/));
    await web.screenshot('tests and a live edit');
  });

  it('has the language server, and builds', async () => {
    await web.open(STARTER, /^start:/);
    await web.hoverShows(/^\s+call\s+\w/, 'call', /cycle/);
    await web.command('Pocket Debug: Build');
    await web.shows('.xterm-rows', /Wrote tmp:\/vms-starter\/main\.vms: \d+ bytes/);
    await web.open(STARTER, /^start:/);
    await web.page.keyboard.type('nonsense\n');
    await web.page.locator('.squiggly-error').first().waitFor();
    await web.screenshot('an error');
  });
});
