// One webview, relaying between its page and a debug session. The machine lives in the adapter, so VS Code is free to
// destroy the page while it is hidden: each new page says that it is ready, and is sent everything again.
import {
  commands,
  debug,
  TabInputText,
  Uri,
  window,
  workspace,
  type DebugSession,
  type Disposable,
  type ExtensionContext,
  type ViewColumn,
  type WebviewPanel,
} from 'vscode';
import type { Events } from '../../../adapter/messages';
import { messageOf } from '../../common/commands';
import { nameOf } from '../../common/paths';
import { PAGE_REQUESTS, type FromPage, type Preferences, type ToPage, type Unit } from '../../pages/device/messages';
import { programOf, request } from '../../debugging/session';
import type { SessionFiles } from '../../debugging/session-files';
import { pageHtml } from './page';

export interface AdapterMessage {
  event?: string;
  /** Of a response. */
  command?: string;
  success?: boolean;
  body?: object;
}

const VIEW_TYPE = 'pocket.lcd';
const PREFERENCES = 'lcd';

export class LcdPanel implements Disposable {
  hasEnded = false;
  private readonly view: WebviewPanel;
  private units: Unit[] = [];
  /** The newest frame of each unit and the newest status, for a page that loads later. */
  private readonly latest = new Map<string, ToPage>();
  private held: { unit: number; name: string }[] = [];
  private hasKeyboard = false;
  private isDisposed = false;

  constructor(
    private readonly context: ExtensionContext,
    private readonly files: SessionFiles,
    public session: DebugSession,
    viewColumn: ViewColumn,
    onClosed: () => void,
  ) {
    const root = Uri.joinPath(context.extensionUri, 'dist');
    this.view = window.createWebviewPanel(
      VIEW_TYPE,
      titleOf(session),
      { viewColumn, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [root] },
    );
    this.view.iconPath = Uri.joinPath(context.extensionUri, 'extension/media/icon.png');
    this.view.webview.html = pageHtml(this.view.webview, root);
    this.view.webview.onDidReceiveMessage((message: FromPage) => this.attempt(this.obey(message)));
    this.view.onDidChangeViewState(() => {
      if (!this.view.visible) this.leave();
      else if (this.view.active) this.attempt(lockGroup(this.column));
    });
    this.view.onDidDispose(() => {
      this.isDisposed = true;
      this.leave();
      onClosed();
      void unlockLastGroup();
    });
  }

  get isActive(): boolean {
    return this.view.active;
  }

  get column(): ViewColumn | undefined {
    return this.view.viewColumn;
  }

  dispose(): void {
    this.view.dispose();
  }

  focus(): void {
    this.view.reveal();
  }

  takeOver(session: DebugSession): void {
    this.session = session;
    this.hasEnded = false;
    this.latest.clear();
    this.view.title = titleOf(session);
    if (this.view.visible) this.attempt(this.connect());
    else this.view.reveal(undefined, true);
  }

  end(): void {
    this.hasEnded = true;
    this.held = [];
    this.post({ type: 'ended' });
  }

  async runAgain(): Promise<void> {
    const { workspaceFolder, configuration } = this.session;
    // VS Code's own attributes tie a configuration to the session that has ended.
    const attributes = Object.entries(configuration).filter(([name]) => !name.startsWith('__'));
    await debug.startDebugging(workspaceFolder, Object.fromEntries(attributes) as typeof configuration);
  }

  /** Called with each message of the adapter before VS Code acts on it. */
  hear({ event, command, success, body = {} }: AdapterMessage): void {
    if (event === 'pocket/frame') {
      const frame = body as Events[typeof event];
      this.keep(`frame ${frame.unit}`, { type: 'frame', frame });
    } else if (event === 'pocket/status') {
      this.keep('status', { type: 'status', status: body as Events[typeof event] });
    } else if (event === 'pocket/sound') {
      this.post({ type: 'sound', sound: body as Events[typeof event] });
    } else if (event === 'stopped' && this.hasKeyboard && stopsTakeFocus()) {
      Object.assign(body, { preserveFocusHint: true });
    } else if (command === 'restart' && success === true) {
      this.attempt(this.connect());
    }
  }

  private async obey(message: FromPage): Promise<void> {
    switch (message.type) {
      case 'ready':
        return this.connect();
      case 'request': {
        if (this.hasEnded || !PAGE_REQUESTS.includes(message.command)) return;
        await request(this.session, message.command, message.args);
        return;
      }
      case 'button':
        return this.setButton(message.unit, message.name, message.down);
      case 'seek':
        await request(this.session, 'pocket/seek', { seconds: message.seconds }).finally(() =>
          this.post({ type: 'sought' }),
        );
        return;
      case 'describe': {
        const { unit, cell } = message;
        const { text } = await request(this.session, 'pocket/dot', { unit, cell });
        return this.post({ type: 'dot', text });
      }
      case 'save':
        return this.files.save(this.session, message.what, message.unit);
      case 'preferences':
        return this.context.globalState.update(PREFERENCES, message.preferences);
      case 'focus':
        this.hasKeyboard = message.focused;
        return;
      case 'again':
        return this.runAgain();
    }
  }

  private async connect(): Promise<void> {
    this.releaseButtons();
    if (!this.hasEnded) this.units = (await request(this.session, 'pocket/subscribe', {})).units;
    const preferences = this.context.globalState.get<Preferences>(PREFERENCES, { muted: false, raw: false });
    this.post({ type: 'machine', units: this.units, preferences });
    for (const message of this.latest.values()) this.post(message);
    if (this.hasEnded) this.post({ type: 'ended' });
  }

  /** A page that is gone can neither play sound nor let go of its buttons. */
  private leave(): void {
    this.hasKeyboard = false;
    if (this.hasEnded) return;
    this.attempt(request(this.session, 'pocket/listen', { on: false }));
    this.releaseButtons();
  }

  private async setButton(unit: number, name: string, down: boolean): Promise<void> {
    this.held = this.held.filter((button) => button.unit !== unit || button.name !== name);
    if (down) this.held.push({ unit, name });
    if (!this.hasEnded) await request(this.session, 'pocket/button', { unit, name, down });
  }

  private releaseButtons(): void {
    for (const { unit, name } of this.held) this.attempt(this.setButton(unit, name, false));
  }

  private keep(key: string, message: ToPage): void {
    this.latest.set(key, message);
    this.post(message);
  }

  private post(message: ToPage): void {
    if (!this.isDisposed && this.view.visible) void this.view.webview.postMessage(message);
  }

  private attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.post({ type: 'notice', text: messageOf(error) }));
  }
}

/** A stop opens its source in the active group, which would cover the LCD just as the user is playing. */
async function lockGroup(column: ViewColumn | undefined): Promise<void> {
  const { all } = window.tabGroups;
  const holdsSources = all
    .find(({ viewColumn }) => viewColumn === column)
    ?.tabs.some(({ input }) => input instanceof TabInputText);
  if (all.length > 1 && !holdsSources) await commands.executeCommand('workbench.action.lockEditorGroup');
}

/** VS Code keeps its last group open, and no file would go into it while it is locked. */
async function unlockLastGroup(): Promise<void> {
  if (window.tabGroups.all.length === 1) await commands.executeCommand('workbench.action.unlockEditorGroup');
}

function titleOf(session: DebugSession): string {
  return `LCD: ${nameOf(programOf(session))}`;
}

/**
 * If a stop moved the focus to the editor, the game's keys would be typed into the source. The manifest turns that off
 * by default; for a user who has turned it on, the stop is marked as one that leaves the editor alone.
 */
function stopsTakeFocus(): boolean {
  return workspace.getConfiguration('debug').get('focusEditorOnBreak', true);
}
