// The memory view: one webview, which shows the active session. It only relays the page's requests to the adapter.
import { debug, Disposable, ViewColumn, window, type ExtensionContext, type WebviewPanel } from 'vscode';
import { messageOf, registerCommand } from '../common/commands';
import { DEBUG_TYPE } from '../common/manifest';
import { activeSession, activeUnit, onAdapterMessage } from '../debugging/session';
import { MEMORY_QUESTIONS, type FromMemory, type ToMemory } from '../pages/memory/messages';
import { loadPage } from './page';

/** What the Variables view hands to a command in its menu. */
interface ChosenVariable {
  variable?: { evaluateName?: string };
}

const MOVES = ['launch', 'restart', 'continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue'];

export class MemoryView implements Disposable {
  private panel: WebviewPanel | undefined;
  private wanted: ToMemory | undefined;
  private isRunning = false;
  private readonly registrations = Disposable.from(
    registerCommand('showMemory', (chosen?: ChosenVariable) => this.show(chosen?.variable?.evaluateName)),
    debug.onDidChangeActiveDebugSession(() => this.post({ type: 'session' })),
    onAdapterMessage(({ event, command = '', success }, session) => {
      if (session.id !== debug.activeDebugSession?.id) return;
      if (command === 'restart') this.post({ type: 'session' });
      if (event === 'stopped') this.setRunning(false);
      else if (event === 'continued' || (success === true && MOVES.includes(command))) this.setRunning(true);
    }),
  );

  constructor(private readonly context: ExtensionContext) {}

  dispose(): void {
    this.registrations.dispose();
    this.panel?.dispose();
  }

  private show(expression: string | undefined): void {
    activeSession();
    const goTo: ToMemory | undefined =
      expression === undefined ? undefined : { type: 'goTo', unit: activeUnit(), expression };
    if (this.panel?.visible && goTo) this.post(goTo);
    else this.wanted = goTo;
    if (this.panel) return this.panel.reveal();
    // Beside the LCD's narrow group, it would have no room.
    const column = window.visibleTextEditors.at(0)?.viewColumn ?? ViewColumn.One;
    const panel = (this.panel = window.createWebviewPanel('pocket.memory', 'Memory', column));
    loadPage(this.context, panel.webview, 'memory');
    panel.webview.onDidReceiveMessage((message: FromMemory) => this.receive(message));
    panel.onDidDispose(() => (this.panel = undefined));
  }

  private async receive(message: FromMemory): Promise<void> {
    if (message.type === 'ready') {
      this.setRunning(this.isRunning);
      this.post(this.wanted ?? { type: 'session' });
      this.wanted = undefined;
      return;
    }
    const { id, command, args } = message;
    try {
      const session = debug.activeDebugSession;
      if (session?.type !== DEBUG_TYPE || !MEMORY_QUESTIONS.includes(command))
        throw new Error('No program is running.');
      this.post({ type: 'answer', id, body: await session.customRequest(command, args) });
    } catch (error) {
      this.post({ type: 'answer', id, error: messageOf(error) });
    }
  }

  private setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    this.post({ type: 'running', isRunning });
  }

  private post(message: ToMemory): void {
    void this.panel?.webview.postMessage(message);
  }
}
