import { decode } from 'fast-png';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vscode } from './hooks';
import type { Lcd } from './support/lcd';
import { eventually } from './support/waiting';

const PAINTER = 'painter/main.s';

/** The painter's second row has a dot for each button that is down: SLEEP, MODE, B, A, right, left, down, up. */
const sees = (lcd: Lcd, dots: string, unit = 0) =>
  eventually(async () => assert.equal((await lcd.rows(48, 32, unit))[1].slice(0, 8), dots));

describe('the LCD panel', () => {
  it('takes buttons from the mouse, the keyboard and a gamepad', async () => {
    const { keyboard, mouse } = vscode.page;
    const lcd = await vscode.launch(PAINTER);
    await lcd.button('b').hover();
    await mouse.down();
    await sees(lcd, '..#.....');
    await keyboard.down('ArrowUp');
    await sees(lcd, '..#....#');
    await mouse.up();
    await keyboard.up('ArrowUp');
    await sees(lcd, '........');

    // The real call would throw if VS Code denied gamepads to the page.
    await lcd.frame.evaluate(`
      navigator.getGamepads();
      navigator.getGamepads = () => [null, { buttons: [{ pressed: true }], axes: [-1, 0] }];
      dispatchEvent(new Event('gamepadconnected'));`);
    await sees(lcd, '...#.#..');
    await lcd.frame.evaluate('void (navigator.getGamepads = () => [])');
    await sees(lcd, '........');

    await lcd.button('a').click({ button: 'right' });
    await lcd.focus();
    await keyboard.down('ArrowDown');
    await sees(lcd, '...#..#.');
    await vscode.open(PAINTER);
    await sees(lcd, '...#....');
    await keyboard.up('ArrowDown');
  });

  it('stays in view when a stop opens another file', async () => {
    await vscode.setBreakpoint('vms-game/cave.s', /^new_cave:/);
    await vscode.command('View: Close Editor');
    const lcd = await vscode.launch('vms-game/main.s');
    await lcd.runsFor(0.3);
    await lcd.focus();
    await vscode.holdKey('a', () => vscode.stoppedAt(/mov #ROOF,ceiling/));
    assert.ok(await lcd.unit().isVisible());
  });

  it("tells a dot's address, goes back to what drew it, and travels by the timeline", async () => {
    const lcd = await vscode.launch(PAINTER);
    await lcd.runsFor(0.5);
    await lcd.clickDot(9, 0);
    await eventually(async () => assert.match(await lcd.frame.locator('output').innerText(), /bit 6/));
    await vscode.screenshot('a chosen dot');
    await lcd.control('Go back to what drew it').click();
    await vscode.stoppedAt(/second stroke/);

    // The chosen dot's outline covers part of the dots beside it.
    await lcd.control('Close').click();
    const timeline = lcd.frame.getByRole('slider', { name: 'Timeline' });
    await timeline.press('End');
    await eventually(async () => assert.ok((await lcd.seconds()) >= 0.5));
    await eventually(async () => assert.match((await lcd.rows())[0], /^#{12}/));
    await timeline.press('Home');
    await eventually(async () => assert.doesNotMatch((await lcd.rows())[0], /#/));
  });

  it('works by keyboard alone, with a name for every control', async () => {
    const { keyboard } = vscode.page;
    const lcd = await vscode.launch(PAINTER, { hasSound: true });
    await vscode.command('Pocket Debug: Show LCD');
    await lcd.frame.locator('.device:focus').waitFor();
    await keyboard.down('ArrowRight');
    await sees(lcd, '....#...');
    await keyboard.up('ArrowRight');

    const controls = [
      ['checkbox', 'Low battery'],
      ['checkbox', 'Docked in a controller'],
      ['checkbox', 'Link unplugged'],
      ['checkbox', 'Pin ID0 (P72) high'],
      ['slider', 'Timeline'],
      ['combobox', 'Speed'],
      ...['Mute', 'Reset', 'PNG', 'GIF', 'Inspect'].map((name) => ['button', name]),
      ['checkbox', 'Raw dots'],
      ['checkbox', 'Screen only'],
    ];
    for (const [role, name] of controls) {
      await keyboard.press('Tab');
      await lcd.frame.getByRole(role, { name, exact: true }).and(lcd.frame.locator(':focus')).waitFor();
    }
  });

  it('plays sound after the first click, until it is muted', async () => {
    const lcd = await vscode.launch('vms-music/main.s', { hasSound: true });
    await lcd.frame.evaluate(`
      const { start } = AudioBufferSourceNode.prototype;
      window.audible = 0;
      AudioBufferSourceNode.prototype.start = function (when) {
        if (this.context.state === 'running' && this.buffer.getChannelData(0).some((level) => level > 0.05)) audible++;
        start.call(this, when);
      };
      undefined;`);
    const audibleChunks = () => lcd.frame.evaluate<number>('audible');
    await lcd.control('Sound on').click();
    await eventually(async () => assert.ok((await audibleChunks()) > 5));

    await lcd.control('Mute').click();
    const played = await audibleChunks();
    await lcd.runsFor(1);
    assert.equal(await audibleChunks(), played);
    await lcd.control('Sound on').click();
    await eventually(async () => assert.ok((await audibleChunks()) > played));
  });

  it('saves the screen as a PNG', async () => {
    const lcd = await vscode.launch(PAINTER);
    await lcd.control('PNG').click();
    const path = join(vscode.folder, 'painter/screen.png');
    await vscode.answer(/main\.png$/, path);
    const { width } = await eventually(() => decode(readFileSync(path)));
    assert.ok(width >= 48);
  });

  it('shows the same when hidden and shown again, and runs the program again after the end', async () => {
    await vscode.configure({ 'pocket.lcd.location': 'editor' });
    let lcd = await vscode.launch(PAINTER);
    await lcd.frame.getByRole('checkbox', { name: 'Link unplugged' }).click();
    await lcd.frame.getByRole('combobox', { name: 'Speed' }).selectOption('2');
    await lcd.button('a').click({ button: 'right' });
    await sees(lcd, '...#....');
    await vscode.command('View: Join All Editor Groups');
    await vscode.page.locator('.tab', { hasText: /^main\.s/ }).click();
    await eventually(() => assert.ok(lcd.frame.isDetached()));

    await vscode.command('Pocket Debug: Show LCD');
    lcd = await vscode.lcd();
    await eventually(async () => assert.match((await lcd.rows())[0], /^#{12}/));
    await sees(lcd, '........');
    // The adapter stops sending pictures to a panel that has acknowledged none for half a second.
    await lcd.runsFor(3);
    await lcd.hold(lcd.button('b'), () => sees(lcd, '..#.....'));
    await lcd.frame.getByRole('checkbox', { name: 'Link unplugged', checked: true }).waitFor();
    assert.equal(await lcd.frame.getByRole('combobox', { name: 'Speed' }).inputValue(), '2');

    await vscode.page.keyboard.press('Shift+F5');
    await lcd.is('Ended');
    await lcd.control('Run again').click();
    await lcd.is('Running');
    await vscode.configure();
  });

  it('gives each of two sessions its own panel', async () => {
    const painter = await vscode.launch(PAINTER);
    await painter.focus();
    await vscode.command('View: Focus First Editor Group');
    await vscode.open('other/careless.s');
    await vscode.command('Pocket Debug: Debug This File');
    const other = await vscode.lcd('careless');
    await painter.button('a').click({ button: 'right' });
    await sees(painter, '...#....');
    assert.doesNotMatch((await other.rows()).join(''), /#/);
    await vscode.screenshot('two sessions');
  });

  it('follows the theme', async () => {
    const lcd = await vscode.launch('vms-game/main.s');
    const themes = {
      'Default Light Modern': 'vscode-light',
      'Default High Contrast': 'vscode-high-contrast',
      'Default High Contrast Light': 'vscode-high-contrast-light',
      'Default Dark Modern': 'vscode-dark',
    };
    const textColours = new Set<string>();
    for (const [theme, kind] of Object.entries(themes)) {
      await vscode.configure({ 'workbench.colorTheme': theme });
      const body = lcd.frame.locator(`body[data-vscode-theme-kind="${kind}"]`);
      textColours.add(await body.evaluate((element) => getComputedStyle(element).color));
      await vscode.screenshot(theme);
    }
    assert.equal(textColours.size, 4);
  });
});
