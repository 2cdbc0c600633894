// The two kinds of place that an LCD can be in: an editor group, or a view in a side bar or the bottom panel.
import {
  commands,
  debug,
  DebugStackFrame,
  TextEditorRevealType,
  Uri,
  window,
  workspace,
  type Event,
  type ExtensionContext,
  type ViewColumn,
  type Webview,
  type WebviewView,
} from 'vscode';
import type { Location } from './location';

export const EDITOR_VIEW_TYPE = 'pocket.lcd';

export interface Dock {
  readonly location: Location;
  readonly webview: Webview;
  readonly isVisible: boolean;
  readonly column?: ViewColumn;
  readonly onDidChangeVisibility: Event<unknown>;
  readonly onDidDispose: Event<void>;
  setTitle(program: string): void;
  reveal(takesFocus: boolean): void;
  /** Makes room for a wide screen, or for an upright one. */
  fit(isWide: boolean): Promise<void>;
  dispose(): void;
}

interface EditorLayout {
  orientation: number;
  groups: { size: number; groups?: unknown }[];
}

const SOURCE_COLUMNS = 80;
/** Of a monospaced letter, in ems. */
const LETTER_WIDTH = 0.61;
/** In CSS pixels: the line numbers, the margins and the scroll bar. */
const EDITOR_TRIM = 92;
const LCD_WIDTH = { least: 260, most: 480 };
/** The share of the height that a wide screen gets, below the source. */
const WIDE_SHARE = 0.55;
const [SIDE_BY_SIDE, STACKED] = [0, 1];

/** VS Code locks the group, by our default for `workbench.editor.autoLockGroups`, so that no stop opens a source over it. */
export function editorDock(context: ExtensionContext, viewColumn: ViewColumn): Dock {
  const isNewGroup = window.tabGroups.all.length === 1;
  let wasWide: boolean | undefined;
  const panel = window.createWebviewPanel(EDITOR_VIEW_TYPE, 'LCD', { viewColumn, preserveFocus: true });
  panel.iconPath = Uri.joinPath(context.extensionUri, 'extension/media/icon.png');
  panel.onDidDispose(() => void unlockLastGroup());
  return {
    location: 'editor',
    webview: panel.webview,
    get isVisible() {
      return panel.visible;
    },
    get column() {
      return panel.viewColumn;
    },
    onDidChangeVisibility: panel.onDidChangeViewState,
    onDidDispose: panel.onDidDispose,
    setTitle: (program) => void (panel.title = `LCD: ${program}`),
    reveal: (takesFocus) => panel.reveal(panel.viewColumn ?? viewColumn, !takesFocus),
    async fit(isWide) {
      // The user's own sizes stay until a screen of the other shape is shown.
      if (!isNewGroup || isWide === wasWide) return;
      wasWide = isWide;
      await shareWithSource(isWide);
    },
    dispose: () => void panel.dispose(),
  };
}

export function viewDock(view: WebviewView, location: Location): Dock {
  return {
    location,
    webview: view.webview,
    get isVisible() {
      return view.visible;
    },
    onDidChangeVisibility: view.onDidChangeVisibility,
    onDidDispose: view.onDidDispose,
    setTitle: (program) => void (view.description = program),
    reveal: (takesFocus) => view.show(!takesFocus),
    fit: () => Promise.resolve(),
    dispose() {
      // VS Code would keep the bar open with nothing in it.
      if (location === 'secondarySideBar' && view.visible)
        void commands.executeCommand('workbench.action.closeAuxiliaryBar');
      void setViewEnabled(location, false);
    },
  };
}

/** A view's id is also the context key in its `when` clause. */
export function viewId(location: Location): string {
  return `pocket.lcd.${location}`;
}

export function setViewEnabled(location: Location, isEnabled: boolean): Thenable<unknown> {
  return commands.executeCommand('setContext', viewId(location), isEnabled);
}

/** VS Code splits in halves, which on a laptop cuts off the source's comments. */
async function shareWithSource(isWide: boolean): Promise<void> {
  const layout = (): Thenable<EditorLayout> => commands.executeCommand('vscode.getEditorLayout');
  const split = (orientation: number, share: number): Thenable<unknown> =>
    commands.executeCommand('vscode.setEditorLayout', { orientation, groups: [{ size: 1 - share }, { size: share }] });
  const { orientation, groups } = await layout();
  if (groups.length !== 2 || groups.some((group) => group.groups)) return;
  if (isWide) await split(STACKED, WIDE_SHARE);
  else {
    // The sizes are widths only while the groups are side by side.
    if (orientation === STACKED) await split(SIDE_BY_SIDE, 0.5);
    const total = (await layout()).groups.reduce((sum, { size }) => sum + size, 0);
    const fontSize = workspace.getConfiguration('editor').get('fontSize', 14);
    const spare = total - (SOURCE_COLUMNS * fontSize * LETTER_WIDTH + EDITOR_TRIM);
    await split(SIDE_BY_SIDE, Math.min(Math.max(spare, LCD_WIDTH.least), LCD_WIDTH.most, total / 2) / total);
  }
  // If the program has stopped already, the smaller editor may no longer show that line.
  if (!(debug.activeStackItem instanceof DebugStackFrame)) return;
  for (const editor of window.visibleTextEditors) {
    editor.revealRange(editor.selection, TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

/** VS Code keeps its last group open, and no file would go into it while it is locked. */
async function unlockLastGroup(): Promise<void> {
  if (window.tabGroups.all.length === 1) await commands.executeCommand('workbench.action.unlockEditorGroup');
}
