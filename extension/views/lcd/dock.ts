// The two kinds of place that an LCD can be in: an editor group, or a view that docks in a side bar or the bottom panel.
import {
  commands,
  debug,
  DebugStackFrame,
  TabInputText,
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

export interface Dock {
  /** As `pocket.lcd.location` names it. */
  readonly location: string;
  readonly webview: Webview;
  readonly isVisible: boolean;
  readonly isActive: boolean;
  readonly column?: ViewColumn;
  readonly onDidChangeVisibility: Event<unknown>;
  readonly onDidDispose: Event<void>;
  setTitle(program: string): void;
  reveal(takesFocus: boolean): void;
  /** Called once the shape of the screen is known. */
  fit(screen: { width: number; height: number }): Promise<void>;
  /** Called when its page gets the keyboard. */
  focused(): Promise<void>;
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
/** A screen wider than this, for its height, goes below the source. */
const WIDE_SCREEN = 4;
const [SIDE_BY_SIDE, STACKED] = [0, 1];

export function editorDock(context: ExtensionContext, viewColumn: ViewColumn): Dock {
  let isNewGroup = window.tabGroups.all.length === 1;
  const panel = window.createWebviewPanel('pocket.lcd', 'LCD', { viewColumn, preserveFocus: true });
  panel.iconPath = Uri.joinPath(context.extensionUri, 'extension/media/icon.png');
  panel.onDidDispose(() => void unlockLastGroup());
  return {
    location: 'editor',
    webview: panel.webview,
    get isVisible() {
      return panel.visible;
    },
    get isActive() {
      return panel.active;
    },
    get column() {
      return panel.viewColumn;
    },
    onDidChangeVisibility: panel.onDidChangeViewState,
    onDidDispose: panel.onDidDispose,
    setTitle: (program) => void (panel.title = `LCD: ${program}`),
    reveal: (takesFocus) => panel.reveal(panel.viewColumn ?? viewColumn, !takesFocus),
    async fit({ width, height }) {
      if (!isNewGroup) return;
      isNewGroup = false;
      await shareWithSource(width / height > WIDE_SCREEN);
    },
    async focused() {
      if (panel.active) await lockGroup(panel.viewColumn);
    },
    dispose: () => void panel.dispose(),
  };
}

export function viewDock(view: WebviewView, location: string): Dock {
  return {
    location,
    webview: view.webview,
    get isVisible() {
      return view.visible;
    },
    isActive: false,
    onDidChangeVisibility: view.onDidChangeVisibility,
    onDidDispose: view.onDidDispose,
    setTitle: (program) => void (view.description = program),
    reveal: (takesFocus) => view.show(!takesFocus),
    fit: () => Promise.resolve(),
    focused: () => Promise.resolve(),
    dispose: () => undefined,
  };
}

/** VS Code splits in halves, which on a laptop cuts off the source's comments. */
async function shareWithSource(isWide: boolean): Promise<void> {
  const { orientation, groups } = await commands.executeCommand<EditorLayout>('vscode.getEditorLayout');
  if (orientation !== SIDE_BY_SIDE || groups.length !== 2 || groups.some((group) => group.groups)) return;
  const total = groups[0].size + groups[1].size;
  const fontSize = workspace.getConfiguration('editor').get('fontSize', 14);
  const spare = total - (SOURCE_COLUMNS * fontSize * LETTER_WIDTH + EDITOR_TRIM);
  const share = isWide ? 0.55 : Math.min(Math.max(spare, LCD_WIDTH.least), LCD_WIDTH.most, total / 2) / total;
  const layout = { orientation: isWide ? STACKED : SIDE_BY_SIDE, groups: [{ size: 1 - share }, { size: share }] };
  await commands.executeCommand('vscode.setEditorLayout', layout satisfies EditorLayout);
  // An early stop was centred in an editor that has now lost half of its lines.
  if (!(debug.activeStackItem instanceof DebugStackFrame)) return;
  for (const editor of window.visibleTextEditors) {
    editor.revealRange(editor.selection, TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

/** A stop opens its source in the active group, which would cover the LCD just as the user is playing. */
async function lockGroup(column: ViewColumn | undefined): Promise<void> {
  const { all } = window.tabGroups;
  const holdsSources = all
    .find(({ viewColumn }) => viewColumn === column)
    ?.tabs.some(({ input }) => input instanceof TabInputText);
  if (all.length === 1 || holdsSources) return;
  await commands.executeCommand('workbench.action.lockEditorGroup');
  // The command takes whichever group is active when it arrives, and a stop may have got there first.
  if (window.tabGroups.activeTabGroup.viewColumn !== column) await unlockActiveGroup();
}

/** VS Code keeps its last group open, and no file would go into it while it is locked. */
async function unlockLastGroup(): Promise<void> {
  if (window.tabGroups.all.length === 1) await unlockActiveGroup();
}

function unlockActiveGroup(): Thenable<unknown> {
  return commands.executeCommand('workbench.action.unlockEditorGroup');
}
