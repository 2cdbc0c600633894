// Gives each debug session an LCD. An LCD outlasts its session, and the next session takes it over.
import {
  commands,
  debug,
  Disposable,
  ViewColumn,
  window,
  workspace,
  type DebugSession,
  type ExtensionContext,
} from 'vscode';
import { registerCommand } from '../../common/commands';
import { DEBUG_TYPE } from '../../common/manifest';
import { activeSession, onAdapterEvent, onAdapterMessage, request } from '../../debugging/session';
import type { SessionFiles } from '../../debugging/session-files';
import { editorDock, viewDock, type Dock } from './dock';
import { LcdPanel } from './panel';

/** The values of `pocket.lcd.location` that name a view. Each view's id ends in one. */
const VIEW_LOCATIONS = ['sideBar', 'panel'];

export class LcdPanels implements Disposable {
  private readonly panels = new Set<LcdPanel>();
  private readonly registrations: Disposable;
  /** The newest session: the one that a view shows when VS Code makes it. */
  private latest: DebugSession | undefined;
  private readonly live = new Set<DebugSession>();

  constructor(
    private readonly context: ExtensionContext,
    private readonly files: SessionFiles,
  ) {
    this.registrations = Disposable.from(
      debug.onDidStartDebugSession((session) => session.type === DEBUG_TYPE && this.started(session)),
      debug.onDidTerminateDebugSession((session) => {
        this.live.delete(session);
        this.panelOf(session)?.end();
      }),
      onAdapterMessage((message, session) => this.panelOf(session)?.hear(message)),
      // The user may have closed the panel that offered to draw.
      onAdapterEvent('pocket/draw', (_, session) => {
        if (!this.panelOf(session)) void request(session, 'pocket/drawn', {});
      }),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('pocket.lcd.location') && this.move()),
      registerCommand('showLcd', () => this.show(activeSession(), true)),
      registerCommand('runAgain', () => this.inUse?.runAgain()),
      ...VIEW_LOCATIONS.map((location) =>
        window.registerWebviewViewProvider(viewId(location), {
          resolveWebviewView: (view) => void (this.latest && this.add(viewDock(view, location), this.latest)),
        }),
      ),
    );
  }

  dispose(): void {
    Disposable.from(this.registrations, ...this.panels).dispose();
  }

  /** A stop makes the source's group the active one, even while the LCD keeps the keyboard. */
  private get inUse(): LcdPanel | undefined {
    const panels = [...this.panels];
    return panels.find(({ hasKeyboard }) => hasKeyboard) ?? panels.find(({ dock }) => dock.isActive);
  }

  private panelOf({ id }: DebugSession): LcdPanel | undefined {
    return [...this.panels].find((panel) => panel.session.id === id);
  }

  private started(session: DebugSession): Promise<void> {
    const { stopOnEntry, noDebug } = session.configuration;
    this.live.add(session);
    return this.show(session, stopOnEntry !== true || noDebug === true);
  }

  private async move(): Promise<void> {
    Disposable.from(...this.panels).dispose();
    for (const session of this.live) await this.show(session, false);
  }

  private async show(session: DebugSession, takesFocus: boolean): Promise<void> {
    const wanted = workspace.getConfiguration('pocket').get('lcd.location', 'editor');
    const there = [...this.panels].filter(({ dock }) => dock.location === wanted);
    const panel = this.panelOf(session) ?? there.find(({ hasEnded }) => hasEnded);
    if (panel) {
      if (panel.session !== session) panel.takeOver(session);
      return panel.dock.reveal(takesFocus);
    }
    if (VIEW_LOCATIONS.includes(wanted) && there.length === 0) {
      this.latest = session;
      await commands.executeCommand('setContext', 'pocket.hasRun', true);
      return commands.executeCommand(`${viewId(wanted)}.focus`, { preserveFocus: !takesFocus });
    }
    // A second session's LCD goes next to the first one's, not over it.
    const taken = [...this.panels].flatMap(({ dock }) => dock.column ?? []);
    const dock = editorDock(this.context, taken.length > 0 ? Math.max(...taken) + 1 : ViewColumn.Beside);
    this.add(dock, session);
    if (takesFocus) dock.reveal(true);
  }

  private add(dock: Dock, session: DebugSession): void {
    const panel = new LcdPanel(this.context, this.files, session, dock);
    if (!this.live.has(session)) panel.end();
    this.panels.add(panel);
    dock.onDidDispose(() => this.panels.delete(panel));
  }
}

function viewId(location: string): string {
  return `pocket.lcd.${location}`;
}
