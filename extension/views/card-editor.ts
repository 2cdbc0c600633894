// The card editor. The language server does the work, and each change is on disk at once, after its backup.
import {
  commands,
  Disposable,
  RelativePattern,
  Uri,
  window,
  workspace,
  type CustomDocument,
  type ExtensionContext,
  type WebviewPanel,
} from 'vscode';
import type { CardAction } from '../../adapter/messages';
import { messageOf } from '../common/commands';
import { folderOf, pathOf } from '../common/paths';
import type { AskTool } from '../common/platform';
import type { FromCard, ToCard } from '../pages/card/messages';
import { loadPage } from './page';

/** The second is for extensions such as .bin, which other files have too. Only Open With offers it. */
const VIEW_TYPES = ['pocket.card', 'pocket.cardOrFile'];
const FILE_TYPES = { 'Nexus file': ['dci'], 'VMI and VMS': ['vmi'], 'Bare VMS': ['vms'] };

export function registerCardEditor(context: ExtensionContext, askTool: AskTool): Disposable {
  function resolveCustomEditor({ uri }: CustomDocument, { webview, onDidDispose }: WebviewPanel): void {
    const post = (message: ToCard): void => void webview.postMessage(message);
    const act = async (action: CardAction): Promise<void> => {
      try {
        post({ type: 'card', ...(await askTool('pocket/card', { path: pathOf(uri), action })) });
      } catch (error) {
        post({ type: 'failure', text: messageOf(error) });
      }
    };
    loadPage(context, webview, 'card');
    let starting: Thenable<unknown> | undefined;
    webview.onDidReceiveMessage(async (message: FromCard) => {
      if (message.verb === 'debug') {
        // A second press while the game is starting must not start it twice.
        await (starting ??= commands.executeCommand('pocket.debugFile', uri));
        starting = undefined;
      } else {
        const action = await actionFor(message, uri);
        if (action) await act(action);
      }
    });
    // A glob would take brackets in the card's name for a pattern.
    const watcher = workspace.createFileSystemWatcher(new RelativePattern(folderOf(uri), '*'));
    const refresh = (changed: Uri): unknown => changed.toString() === uri.toString() && act({ verb: 'look' });
    for (const event of [watcher.onDidChange, watcher.onDidCreate]) event(refresh);
    onDidDispose(() => void watcher.dispose());
  }

  const provider = { openCustomDocument: (uri: Uri) => ({ uri, dispose: () => undefined }), resolveCustomEditor };
  return Disposable.from(...VIEW_TYPES.map((type) => window.registerCustomEditorProvider(type, provider)));
}

/** Asks the user for any paths, since the page is not trusted to name them. Undefined if the user cancels. */
async function actionFor(message: Exclude<FromCard, { verb: 'debug' }>, card: Uri): Promise<CardAction | undefined> {
  switch (message.verb) {
    case 'add': {
      const options = { title: 'Add to the Card', canSelectMany: true, defaultUri: folderOf(card) };
      const files = await window.showOpenDialog(options);
      return files && { verb: 'add', files: files.map(pathOf) };
    }
    case 'extract': {
      const defaultUri = Uri.joinPath(folderOf(card), `${message.name.replace(/[^\w-]/g, '_')}.dci`);
      const out = await window.showSaveDialog({ title: 'Export from the Card', defaultUri, filters: FILE_TYPES });
      return out && { verb: 'extract', name: message.name, out: pathOf(out) };
    }
    default:
      return message;
  }
}
