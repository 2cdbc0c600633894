// One webview, relaying between its page and a debug session. The machine lives in the adapter, so VS Code is free to
// destroy the page while it is hidden: each new page says that it is ready, and is sent everything again.
import type { DebugSession, ExtensionContext } from 'vscode';
import type { Events, LayoutDrawings } from '../../../adapter/messages';
import { messageOf } from '../../common/commands';
import { nameOf } from '../../common/paths';
import { PAGE_REQUESTS, type FromPage, type Preferences, type ToPage, type Unit } from '../../pages/device/messages';
import { programOf, request, runAgain, type AdapterMessage } from '../../debugging/session';
import type { SessionFiles } from '../../debugging/session-files';
import { loadPage } from '../page';
import type { Dock } from './dock';
import { Focus } from './focus';
import { isWide } from './location';

export class LcdPanel {
  hasEnded = false;
  private readonly focus: Focus;
  private units: Unit[] = [];
  /** The newest frame of each unit and the newest status, for a page that loads later. */
  private readonly latest = new Map<string, ToPage>();
  private held: { unit: number; name: string }[] = [];
  /** The unit whose layout the adapter is waiting for. */
  private toDraw: number | undefined;
  private isDisposed = false;

  constructor(
    private readonly context: ExtensionContext,
    private readonly files: SessionFiles,
    public session: DebugSession,
    readonly dock: Dock,
  ) {
    this.focus = new Focus(dock.location, () => dock.reveal(true));
    dock.setTitle(nameOf(programOf(session)));
    loadPage(context, dock.webview, 'panel');
    dock.webview.onDidReceiveMessage((message: FromPage) => this.attempt(this.receive(message)));
    dock.onDidChangeVisibility(() => (dock.isVisible ? this.postLatest() : this.leave()));
    dock.onDidDispose(() => {
      this.isDisposed = true;
      this.focus.onRunEnded();
      this.leave();
    });
  }

  takeOver(session: DebugSession): void {
    this.session = session;
    this.hasEnded = false;
    this.latest.clear();
    this.dock.setTitle(nameOf(programOf(session)));
    if (this.dock.isVisible) this.attempt(this.connect());
  }

  end(): void {
    this.hasEnded = true;
    this.held = [];
    this.toDraw = undefined;
    this.focus.onRunEnded();
    this.post({ type: 'ended' });
  }

  /** Called with each message of the adapter before VS Code acts on it. */
  hear(message: AdapterMessage): void {
    const { event, command, success, body = {} } = message;
    this.focus.hear(message);
    if (event === 'pocket/frame') {
      const frame = body as Events[typeof event];
      this.keep(`frame ${frame.unit}`, { type: 'frame', frame });
    } else if (event === 'pocket/status') {
      this.keep('status', { type: 'status', status: body as Events[typeof event] });
    } else if (event === 'pocket/sound') {
      this.post({ type: 'sound', sound: body as Events[typeof event] });
    } else if (event === 'pocket/draw') {
      this.toDraw = (body as Events[typeof event]).unit;
      if (this.dock.isVisible) this.post({ type: 'draw', unit: this.toDraw });
      else this.attempt(this.drawn());
    } else if (command === 'restart' && success === true) {
      this.attempt(this.connect());
    }
  }

  /** The bottom panel has less room than the other places, so it has preferences of its own. */
  private get preferencesKey(): string {
    return this.dock.location === 'panel' ? 'lcd in the panel' : 'lcd';
  }

  private async receive(message: FromPage): Promise<void> {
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
      case 'acknowledge':
        // It fails only while the session is ending or restarting, which the user need not be told.
        if (!this.hasEnded)
          await request(this.session, 'pocket/acknowledge', { serial: message.serial }).catch(() => undefined);
        return;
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
      case 'drawn':
        return this.drawn(message.drawings);
      case 'preferences':
        return this.context.globalState.update(this.preferencesKey, message.preferences);
      case 'focus':
        this.focus.isOnDevice = message.focused;
        return;
      case 'again':
        // VS Code, or the Problems view, has said why a start failed.
        if (!(await runAgain(this.session).catch(() => false))) this.post({ type: 'ended' });
    }
  }

  private async connect(): Promise<void> {
    this.releaseButtons();
    if (!this.hasEnded)
      this.units = (await request(this.session, 'pocket/subscribe', { drawsLayouts: true, acknowledges: true })).units;
    const usual: Preferences = { muted: false, raw: false, screenOnly: this.dock.location === 'panel' };
    const preferences = { ...usual, ...this.context.globalState.get<Partial<Preferences>>(this.preferencesKey) };
    this.post({ type: 'machine', units: this.units, preferences });
    this.postLatest();
    if (this.toDraw !== undefined) this.post({ type: 'draw', unit: this.toDraw });
    if (!this.hasEnded) await this.dock.fit(isWide(this.units[0].description.screen));
  }

  private async drawn(drawings?: LayoutDrawings): Promise<void> {
    if (this.toDraw === undefined) return;
    this.toDraw = undefined;
    await request(this.session, 'pocket/drawn', { drawings });
  }

  /** A page that is gone cannot play sound, draw a layout or let go of its buttons. */
  private leave(): void {
    this.focus.isOnDevice = false;
    if (this.hasEnded) return;
    this.attempt(request(this.session, 'pocket/listen', { on: false }));
    this.attempt(this.drawn());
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

  /** The page acknowledges the status, without which the adapter would send no more frames. */
  private postLatest(): void {
    for (const message of this.latest.values()) this.post(message);
    if (this.hasEnded) this.post({ type: 'ended' });
  }

  private post(message: ToPage): void {
    if (!this.isDisposed && this.dock.isVisible) void this.dock.webview.postMessage(message);
  }

  private attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.hasEnded || this.post({ type: 'notice', text: messageOf(error) }));
  }
}
