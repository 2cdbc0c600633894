import { debug, Disposable, type Webview } from 'vscode';
import { messageOf } from '../common/commands';
import { DEBUG_TYPE } from '../common/manifest';
import { onAdapterMessage } from '../debugging/session';
import type { Answer, FromSessionPage, SessionNews } from '../pages/relay-messages';

const MOVES = ['launch', 'restart', 'continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue'];

/** Passes a page's requests to the active session's adapter, and tells the page when that session changes or moves. */
export class Relay<News = never> implements Disposable {
  webview: Webview | undefined;
  /** What the page is told when it has loaded, in place of the usual news of a session. */
  greeting: News | undefined;
  private isRunning = false;
  private readonly registrations = Disposable.from(
    debug.onDidChangeActiveDebugSession(() => this.post({ type: 'session' })),
    onAdapterMessage(({ event, command = '', success }, session) => {
      if (session.id !== debug.activeDebugSession?.id) return;
      if (command === 'restart') this.post({ type: 'session' });
      if (event === 'stopped') this.setRunning(false);
      else if (event === 'continued' || (success === true && MOVES.includes(command))) this.setRunning(true);
    }),
  );

  /** `allowed` are the requests that the page may make. None of them may name a file. */
  constructor(private readonly allowed: readonly string[]) {}

  dispose(): void {
    this.registrations.dispose();
  }

  attach(webview: Webview): void {
    this.webview = webview;
    webview.onDidReceiveMessage((message: FromSessionPage) => this.receive(message));
  }

  post(message: News | SessionNews | Answer): void {
    void this.webview?.postMessage(message);
  }

  private async receive(message: FromSessionPage): Promise<void> {
    if (message.type === 'ready') {
      this.setRunning(this.isRunning);
      this.post(this.greeting ?? { type: 'session' });
      this.greeting = undefined;
      return;
    }
    const { id, command, args } = message;
    try {
      const session = debug.activeDebugSession;
      if (session?.type !== DEBUG_TYPE || !this.allowed.includes(command)) throw new Error('No program is running.');
      this.post({ type: 'answer', id, body: await session.customRequest(command, args) });
    } catch (error) {
      this.post({ type: 'answer', id, error: messageOf(error) });
    }
  }

  private setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    this.post({ type: 'running', isRunning });
  }
}
