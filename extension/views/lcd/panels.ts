// Gives each debug session an LCD panel. A panel outlasts its session, and the next session takes it over.
import {
  debug,
  Disposable,
  ViewColumn,
  type DebugAdapterTracker,
  type DebugSession,
  type ExtensionContext,
} from 'vscode';
import { registerCommand } from '../../common/commands';
import { DEBUG_TYPE } from '../../common/manifest';
import { activeSession } from '../../debugging/session';
import type { SessionFiles } from '../../debugging/session-files';
import { LcdPanel, type AdapterMessage } from './panel';

export class LcdPanels implements Disposable {
  private readonly panels = new Set<LcdPanel>();
  private readonly registrations: Disposable;

  constructor(
    private readonly context: ExtensionContext,
    private readonly files: SessionFiles,
  ) {
    this.registrations = Disposable.from(
      debug.onDidStartDebugSession((session) => session.type === DEBUG_TYPE && this.show(session)),
      debug.onDidTerminateDebugSession((session) => this.panelOf(session)?.end()),
      debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
        createDebugAdapterTracker: (session): DebugAdapterTracker => ({
          onDidSendMessage: (message: AdapterMessage) => this.panelOf(session)?.hear(message),
        }),
      }),
      registerCommand('showLcd', () => this.show(activeSession()).focus()),
      registerCommand('runAgain', () => [...this.panels].find((panel) => panel.isActive)?.runAgain()),
    );
  }

  dispose(): void {
    Disposable.from(this.registrations, ...this.panels).dispose();
  }

  private panelOf({ id }: DebugSession): LcdPanel | undefined {
    return [...this.panels].find((panel) => panel.session.id === id);
  }

  private show(session: DebugSession): LcdPanel {
    const shown = this.panelOf(session);
    if (shown) return shown;
    const idle = [...this.panels].find((panel) => panel.hasEnded);
    if (idle) {
      idle.takeOver(session);
      return idle;
    }
    // A second session's panel goes next to the first one's, not over it.
    const taken = [...this.panels].map(({ column }) => column ?? ViewColumn.One);
    const column = taken.length > 0 ? Math.max(...taken) + 1 : ViewColumn.Beside;
    const panel = new LcdPanel(this.context, this.files, session, column, () => this.panels.delete(panel));
    this.panels.add(panel);
    return panel;
  }
}
