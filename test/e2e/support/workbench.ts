// A real VS Code in a headless browser, with a user's verbs.
import assert from 'node:assert/strict';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { Lcd } from './lcd';
import { findBrowser } from './paths.mjs';
import { startServer, TIDY_KEY, type Server } from './server';
import { eventually, PATIENCE_MS } from './waiting';

/** The editor's DOM has no-break spaces for spaces. */
const plain = (text: string) => text.replace(/\s+/g, ' ').trim();

export class Workbench {
  page!: Page;
  private readonly home = realpathSync(mkdtempSync(join(tmpdir(), 'pocket-e2e-')));
  /** The folder that is open. */
  readonly folder = join(this.home, 'pocket');
  private server?: Server;
  private browser?: Browser;
  private settingsVersion = 0;

  /** Screenshots and logs go to `out`. */
  constructor(private readonly out: string) {}

  async start(vsix: string) {
    rmSync(this.out, { recursive: true, force: true });
    mkdirSync(this.out, { recursive: true });
    mkdirSync(join(this.folder, '.vscode'), { recursive: true });
    this.server = await this.startServer(vsix);
    this.browser = await chromium.launch({
      executablePath: findBrowser(),
      handleSIGTERM: false,
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    await this.openWindow();
  }

  /** A new window that remembers nothing of the last. */
  async openWindow() {
    await this.page?.context().close();
    this.page = await this.browser!.newPage({ viewport: { width: 1440, height: 900 }, locale: 'en-US' });
    this.page.setDefaultTimeout(PATIENCE_MS);
    this.page.on('console', (message) => appendFileSync(join(this.out, 'browser.log'), `${message.text()}\n`));
    await this.page.goto(this.server!.urlOf(this.folder));
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    await this.waitForExtension();
    await this.tidy();
  }

  async reloadWindow() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.page.locator('.editor-instance .view-line').first().waitFor();
    await this.waitForExtension();
  }

  async stop() {
    await this.browser?.close();
    await this.server?.stop();
    if (this.server?.logs && existsSync(this.server.logs))
      cpSync(this.server.logs, join(this.out, 'logs'), { recursive: true });
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Replaces the workspace's settings, and waits until VS Code has read them. */
  async configure(settings: object = {}) {
    const title = `pocket ${++this.settingsVersion}`;
    writeFileSync(join(this.folder, '.vscode/settings.json'), JSON.stringify({ ...settings, 'window.title': title }));
    await eventually(async () => assert.equal(await this.page.title(), title));
  }

  async screenshot(name: string) {
    await this.page.screenshot({ path: join(this.out, `${name.replace(/\W+/g, '-')}.png`) });
  }

  async inBothThemes(name: string, settings: object = {}) {
    for (const [theme, kind] of Object.entries({ Light: '.vs', Dark: '.vs-dark' })) {
      await this.configure({ ...settings, 'workbench.colorTheme': `Default ${theme} Modern` });
      await this.page.locator(`.monaco-workbench${kind}`).waitFor();
      // Webviews hear of it a little later.
      await eventually(async () => {
        const stale = `body[data-vscode-theme-kind]:not([data-vscode-theme-kind="vscode-${theme.toLowerCase()}"])`;
        for (const frame of this.webviews()) assert.equal(await frame.locator(stale).count(), 0);
      });
      await this.screenshot(`${name}, ${theme}`);
    }
  }

  async stopDebugging() {
    await this.page.keyboard.press('Shift+F5');
    await this.page.locator('.titlebar .codicon-debug-stop').waitFor({ state: 'detached' });
  }

  /** Opens a file in whichever editor it has. */
  show(file: string) {
    return this.quickOpen(join(this.folder, file), basename(file));
  }

  webviewWith(selector: string) {
    return eventually(async () => {
      for (const frame of this.webviews()) {
        if ((await frame.locator(selector).count()) > 0) return frame;
      }
      throw new Error(`no webview has ${selector}`);
    });
  }

  /** Ends every session, and leaves no editor or breakpoint. */
  async tidy() {
    const leftovers = this.page.locator('.titlebar .codicon-debug-stop, .tabs-container .tab');
    await eventually(async () => {
      await this.page.keyboard.press(TIDY_KEY);
      await leftovers.first().waitFor({ state: 'detached', timeout: 2000 });
    });
  }

  async command(title: string) {
    await this.quickOpen(`>${title}`, title);
  }

  async typeInConsole(line: string) {
    await this.command('Debug Console: Focus on Debug Console View');
    await this.page.locator('.repl-input-wrapper .monaco-editor.focused').waitFor();
    await this.page.keyboard.insertText(line);
    await this.page.keyboard.press('Enter');
  }

  /** The status bar drops a notice after a few seconds, so polling could miss it. */
  async getsNotice(text: string, action: () => Promise<unknown>) {
    await this.page.evaluate(`{
      const bar = document.querySelector('.statusbar');
      bar.dataset.said = '';
      new MutationObserver((_, observer) => {
        if (!bar.textContent.includes(${JSON.stringify(text)})) return;
        bar.dataset.said = 'yes';
        observer.disconnect();
      }).observe(bar, { subtree: true, childList: true, characterData: true });
    }`);
    await action();
    await this.page.locator('.statusbar[data-said="yes"]').waitFor();
  }

  /** As `Lcd.hold`, with a key. */
  async holdKey(key: string, until: () => Promise<unknown>) {
    await this.page.keyboard.down(key);
    await until();
    await this.page.keyboard.up(key);
  }

  /** Picks a row of the list that a command has put up. */
  async pick(label: string) {
    await this.quickRow(label).click();
  }

  /** Types into the input box or file dialog that a command has put up, once it holds what is `expected`. */
  async answer(expected: RegExp, text: string) {
    const input = this.page.locator('.quick-input-box input');
    await eventually(async () => assert.match(await input.inputValue(), expected));
    await eventually(async () => {
      if (!(await input.isVisible())) return;
      await input.fill(text, { timeout: 2000 });
      await input.press('Enter', { timeout: 2000 });
      await input.waitFor({ state: 'hidden', timeout: 2000 });
    });
  }

  read(file: string) {
    return readFileSync(join(this.folder, file), 'utf8');
  }

  /** The number of the first line of a file that matches. */
  lineOf(file: string, pattern: RegExp) {
    const index = this.read(file)
      .split(/\r?\n/)
      .findIndex((line) => pattern.test(line));
    assert.ok(index >= 0, `${file} has no line like ${pattern}`);
    return index + 1;
  }

  async open(file: string, at?: RegExp) {
    const line = at ? this.lineOf(file, at) : 1;
    await this.reveal(file, line);
    await this.statusBarShows(`Ln ${line},`);
    await this.page.locator(`.monaco-editor.focused[data-uri$="${encodeURI(file)}"]`).waitFor();
  }

  async setBreakpoint(file: string, at: RegExp) {
    await this.open(file, at);
    const marks = this.page.locator(
      '.monaco-editor.focused .glyph-margin-widgets [class*="codicon-debug-breakpoint"]:not([class*="unverified"])',
    );
    await this.page.keyboard.press('F9');
    await marks.first().waitFor();
  }

  /** Opens a source, presses F5, and waits for its LCD. */
  async launch(file: string, { hasSound = false } = {}) {
    await this.open(file);
    const groups = this.page.locator('.editor-group-container');
    const isAlone = (await groups.count()) === 1;
    await this.page.keyboard.press('F5');
    const lcd = await this.lcd();
    if (!hasSound) await lcd.staySilent();
    // A new group has half of the room until the extension has fitted it, and a click meanwhile would miss.
    if (isAlone && (await groups.count()) === 2) {
      await eventually(async () => {
        const [source, device] = await groups.evaluateAll((all) => all.map((each) => each.getBoundingClientRect()));
        assert.ok(device.top > source.top || device.width < source.width - 10);
        assert.ok(Math.abs((await lcd.frame.evaluate<number>('innerWidth')) - device.width) < 10);
      });
    }
    return lcd;
  }

  /** The LCD panel that shows a unit of this name, or the only one. */
  async lcd(unit?: string) {
    const heading = `body:not([data-state="Ended"])[data-state] .unit h2:has-text("${unit ?? ''}")`;
    return new Lcd(await this.webviewWith(heading));
  }

  async statusBarShows(text: string) {
    await this.page.locator('.statusbar', { hasText: text }).waitFor();
  }

  /** Waits for a stop on a line like this one. */
  async stoppedAt(pattern: RegExp) {
    await eventually(async () => assert.match(await this.currentLine(), pattern));
  }

  /** The text of the line that is marked as the next to run. */
  async currentLine() {
    const marker = this.page.locator('.debug-top-stack-frame-line').first();
    const text = await marker.evaluate((element) => {
      const { top } = element.parentElement!.style;
      const lines = [...element.closest('.monaco-editor')!.querySelectorAll<HTMLElement>('.view-lines > .view-line')];
      return lines.find((line) => line.style.top === top)?.textContent ?? '';
    });
    return plain(text);
  }

  async texts(selector: string) {
    return (await this.page.locator(selector).allInnerTexts()).map(plain);
  }

  /** Waits until some element of a kind has such a text. */
  async shows(selector: string, pattern: RegExp) {
    await eventually(async () => assert.match((await this.texts(selector)).join('\n'), pattern));
  }

  callStack() {
    return this.texts('.debug-call-stack .stack-frame');
  }

  /** Rests the pointer on the first occurrence of a word in the line that matches, until a hover says this. */
  async hoverShows(line: RegExp, word: string, text: RegExp) {
    await eventually(async () => {
      await this.pointAt(line, word);
      await this.page
        .locator('.monaco-hover, .debug-hover-widget')
        .filter({ hasText: text })
        .first()
        .waitFor({ timeout: 3000 });
    });
  }

  protected startServer(vsix: string) {
    return startServer(vsix, this.home, join(this.out, 'server.log'));
  }

  protected reveal(file: string, line: number) {
    return this.quickOpen(`${join(this.folder, file)}:${line}`, basename(file));
  }

  /** F5 does nothing until the extensions run. This file gets its language once ours and its server do. */
  private async waitForExtension() {
    await this.open('em73880-starter/main.s');
    await this.statusBarShows('EM73880 Assembly');
  }

  private webviews() {
    return this.page.frames().filter((each) => each.parentFrame()?.parentFrame());
  }

  private async pointAt(line: RegExp, word: string) {
    const row = this.page.locator('.editor-instance .view-line', { hasText: line }).first();
    const { x, y } = await row.evaluate((element, wanted) => {
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && !walker.currentNode.textContent!.includes(wanted));
      const range = document.createRange();
      const start = walker.currentNode.textContent!.indexOf(wanted);
      range.setStart(walker.currentNode, start);
      range.setEnd(walker.currentNode, start + wanted.length);
      const box = range.getBoundingClientRect();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    }, word);
    await this.page.mouse.move(x, y - 40);
    await this.page.mouse.move(x, y, { steps: 3 });
  }

  private quickRow(label: string) {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();
  }

  /** Starts again if the list closes, as it does when something else takes the focus. */
  private async quickOpen(text: string, label: string) {
    await eventually(async () => {
      await this.page.keyboard.press('F1');
      await this.page.locator('.quick-input-box input').fill(text, { timeout: 3000 });
      const exact = this.page.locator('.quick-input-list .label-name').getByText(label, { exact: true });
      await exact.first().click({ timeout: 3000 });
    });
  }
}
