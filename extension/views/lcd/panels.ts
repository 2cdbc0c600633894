// Gives each debug session an LCD. The LCD stays when its session ends, and the next session reuses it.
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
import { activeSession, onAdapterEvent, onAdapterMessage, request, runAgain } from '../../debugging/session';
import type { SessionFiles } from '../../debugging/session-files';
import { EDITOR_VIEW_TYPE, editorDock, setViewEnabled, viewDock, viewId, type Dock } from './dock';
import { locationFor, VIEW_LOCATIONS } from './location';
import { LcdPanel } from './panel';

export class LcdPanels implements Disposable {
  private readonly panels = new Set<LcdPanel>();
  private readonly registrations: Disposable;
  /** The session that was shown last. */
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
      registerCommand('showLcd', () => {
        const panel = this.panelOf(activeSession());
        return panel ? panel.dock.reveal(true) : this.show(activeSession(), true);
      }),
      registerCommand('runAgain', () => this.latest && runAgain(this.latest)),
      // No session outlasts a reload of the window. Closing its LCD closes the group too, which would otherwise stay empty.
      window.registerWebviewPanelSerializer(EDITOR_VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => Promise.resolve(void panel.dispose()),
      }),
      ...VIEW_LOCATIONS.map((location) =>
        window.registerWebviewViewProvider(viewId(location), {
          resolveWebviewView: (view) => void (this.latest && this.add(viewDock(view, location), this.latest)),
        }),
      ),
    );
  }

  dispose(): void {
    this.registrations.dispose();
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
    for (const session of this.live) await this.show(session, false);
  }

  private async show(session: DebugSession, takesFocus: boolean): Promise<void> {
    this.latest = session;
    // The screen's shape decides the place. Since nothing acknowledges yet, the adapter soon holds its frames back.
    const { units } = await request(session, 'pocket/subscribe', { acknowledges: true, drawsLayouts: true });
    if (!this.live.has(session)) return;
    const location = locationFor(units[0].description.screen);
    const mayBeReused = (panel: LcdPanel): boolean => panel.session.id === session.id || panel.hasEnded;
    for (const panel of this.panels) {
      if (!mayBeReused(panel) || panel.dock.location === location) continue;
      this.panels.delete(panel);
      panel.dock.dispose();
    }
    const there = [...this.panels].filter(({ dock }) => dock.location === location);
    const panel = this.panelOf(session) ?? there.find(mayBeReused);
    if (panel) {
      if (panel.session !== session) panel.takeOver(session);
      return panel.dock.reveal(takesFocus);
    }
    if (location !== 'editor' && there.length === 0) {
      await setViewEnabled(location, true);
      return commands.executeCommand(`${viewId(location)}.focus`, { preserveFocus: !takesFocus });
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
