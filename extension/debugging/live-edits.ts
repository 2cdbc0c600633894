// Reloads a session's program when a file that its build read is saved, whether by this editor or by a paint program.
import { commands, debug, Disposable, RelativePattern, window, workspace, type DebugSession, type Uri } from 'vscode';
import { messageOf, registerCommand, warn, withoutLinks } from '../common/commands';
import { folderOf, uriOf } from '../common/paths';
import { activeSession, onAdapterEvent, onAdapterMessage, programOf, request } from './session';

/** Save All, and programs that write a file in pieces, cause one reload. */
const SETTLE_MS = 200;
const NOTICE_MS = 4000;
const NOTICES = {
  reloaded: '$(check) Reloaded',
  broken: '$(error) Not reloaded: the program has errors',
  unusable: '$(error) Not reloaded',
  refused: '$(warning) Not reloaded',
};
const RUNS = ['launch', 'restart', 'continue'];
const REPLAY = 'Restart and Replay';

class Watch implements Disposable {
  /** Each file's time and size when it was last acted on, since both the editor and the disk report a save. */
  private readonly versions = new Map<string, string>();
  private files = new Set<string>();
  private watchers = new Map<string, Disposable>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly session: DebugSession) {}

  follow(files: readonly Uri[]): void {
    this.files = new Set(files.map(String));
    // A folder's watcher also sees a file being replaced by another, which is how many programs save.
    for (const folder of files.map(folderOf)) {
      if (this.watchers.has(String(folder))) continue;
      const watcher = workspace.createFileSystemWatcher(new RelativePattern(folder, '*'), false, false, true);
      for (const event of [watcher.onDidChange, watcher.onDidCreate]) event((file) => this.changed(file));
      this.watchers.set(String(folder), watcher);
    }
  }

  reads(file: Uri): boolean {
    return this.files.has(String(file));
  }

  async changed(file: Uri): Promise<void> {
    const isWanted = workspace.getConfiguration('pocket', programOf(this.session)).get('reloadOnSave', true);
    if (!isWanted || !this.reads(file)) return;
    const version = await workspace.fs.stat(file).then(({ mtime, size }) => `${mtime} ${size}`, String);
    if (this.versions.get(String(file)) === version || this.files.size === 0) return;
    this.versions.set(String(file), version);
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => void reload(this.session).catch((error: unknown) => warn(messageOf(error))),
      SETTLE_MS,
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.files.clear();
    for (const watcher of this.watchers.values()) watcher.dispose();
  }
}

async function reload(session: DebugSession): Promise<void> {
  const { outcome, text } = await request(session, 'pocket/reload', { keepsBreakpoints: true });
  if (outcome !== 'unchanged') window.setStatusBarMessage(NOTICES[outcome], NOTICE_MS);
  if (outcome === 'unusable') warn(text);
  if (outcome === 'refused' && (await window.showWarningMessage(withoutLinks(text), REPLAY))) {
    await request(session, 'pocket/replay', {});
  }
}

/**
 * While this is set and the program runs, F5 in an editor restarts it. Continuing clears it, so that one F5 too many between
 * breakpoints does not throw the run away.
 */
function setEdited(isEdited: boolean): void {
  void commands.executeCommand('setContext', 'pocket.sourceEdited', isEdited);
}

export function registerLiveEdits(): Disposable {
  const watches = new Map<string, Watch>();
  return Disposable.from(
    onAdapterEvent('pocket/sources', ({ files }, session) => {
      const watch = watches.get(session.id) ?? new Watch(session);
      watches.set(session.id, watch);
      watch.follow(files.map(uriOf));
    }),
    workspace.onDidSaveTextDocument(({ uri }) => watches.forEach((watch) => void watch.changed(uri))),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const watch = watches.get(debug.activeDebugSession?.id ?? '');
      if (contentChanges.length > 0 && watch?.reads(document.uri)) setEdited(true);
    }),
    onAdapterMessage(({ command = '', success }) => success === true && RUNS.includes(command) && setEdited(false)),
    debug.onDidTerminateDebugSession(({ id }) => {
      watches.get(id)?.dispose();
      watches.delete(id);
    }),
    new Disposable(() => watches.forEach((watch) => watch.dispose())),
    registerCommand('reload', () => reload(activeSession())),
    registerCommand('replay', () => request(activeSession(), 'pocket/replay', {})),
  );
}
