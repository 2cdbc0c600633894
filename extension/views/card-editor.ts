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

/** The second is for names that other things have too, and is offered only by Open With. */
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
    webview.onDidReceiveMessage(async (message: FromCard) => {
      const action = await actionFor(message, uri);
      if (action) await act(action);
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

/** The page names no path: the user chooses them here. Undefined if there is nothing left to do. */
async function actionFor(message: FromCard, card: Uri): Promise<CardAction | undefined> {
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
    case 'debug':
      await commands.executeCommand('pocket.debugFile', card);
      return undefined;
    default:
      return message;
  }
}
