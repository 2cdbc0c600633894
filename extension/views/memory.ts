// The memory view: one webview, which shows the active session.
import { Disposable, ViewColumn, window, type ExtensionContext, type WebviewPanel } from 'vscode';
import { registerCommand } from '../common/commands';
import { activeSession, activeUnit, type ChosenVariable } from '../debugging/session';
import { MEMORY_QUESTIONS, type GoTo } from '../pages/memory/messages';
import { loadPage } from './page';
import { Relay } from './relay';

export class MemoryView implements Disposable {
  private panel: WebviewPanel | undefined;
  private readonly relay = new Relay<GoTo>(MEMORY_QUESTIONS);
  private readonly registrations = Disposable.from(
    this.relay,
    registerCommand('showMemory', (chosen?: ChosenVariable) => this.show(chosen?.variable?.evaluateName)),
  );

  constructor(private readonly context: ExtensionContext) {}

  dispose(): void {
    this.registrations.dispose();
    this.panel?.dispose();
  }

  private show(expression: string | undefined): void {
    activeSession();
    const { relay } = this;
    const goTo: GoTo | undefined =
      expression === undefined ? undefined : { type: 'goTo', unit: activeUnit(), expression };
    if (this.panel?.visible && goTo) relay.post(goTo);
    else relay.greeting = goTo;
    if (this.panel) return this.panel.reveal();
    // Beside the LCD's narrow group, it would have no room.
    const column = window.visibleTextEditors.at(0)?.viewColumn ?? ViewColumn.One;
    const panel = (this.panel = window.createWebviewPanel('pocket.memory', 'Memory', column));
    loadPage(this.context, panel.webview, 'memory');
    relay.attach(panel.webview);
    panel.onDidDispose(() => (this.panel = relay.webview = undefined));
  }
}
