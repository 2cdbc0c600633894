import { commands, Uri, window, workspace, type Disposable, type ExtensionContext } from 'vscode';
import { registerCommand } from '../common/commands';
import { machines } from '../common/manifest';
import { exists } from '../common/paths';

/** The files of each, by its folder in examples/. The build fills this in, since a web server does not list its folders. */
declare const STARTERS: Partial<Record<string, string[]>>;

const MAIN = 'main.s';
const FOLDER_NAME = /^(?!\.+$)[^\\/:*?"<>|]+$/;

export function registerNewProject(context: ExtensionContext): Disposable {
  return registerCommand('newProject', async () => {
    const starter = await pickStarter(context);
    const folder = starter && (await pickFolder());
    if (!starter || !folder) return;
    if (await exists(folder)) throw new Error('That folder has been made meanwhile. Choose another name.');
    for (const name of starter.files) {
      const content = await workspace.fs.readFile(Uri.joinPath(context.extensionUri, 'examples', starter.name, name));
      await workspace.fs.writeFile(Uri.joinPath(folder, name), content);
    }
    await window.showTextDocument(Uri.joinPath(folder, MAIN));
    await commands.executeCommand('revealInExplorer', Uri.joinPath(folder, MAIN));
    await commands.executeCommand('workbench.action.focusActiveEditorGroup');
  });
}

function pickStarter(context: ExtensionContext): Thenable<{ name: string; files: string[] } | undefined> {
  const items = machines(context).flatMap(({ id, title }) => {
    const name = `${id}-starter`;
    const files = STARTERS[name];
    return files ? [{ label: title, description: id, name, files }] : [];
  });
  return window.showQuickPick(items, { title: 'New Project', placeHolder: 'Which machine is it for?' });
}

/** A folder that does not exist yet, so that nothing can be overwritten. */
async function pickFolder(): Promise<Uri | undefined> {
  const parent = await pickParent();
  if (!parent) return undefined;
  const name = await window.showInputBox({
    title: 'New Project',
    prompt: 'Name of the folder to create',
    value: 'my-game',
    async validateInput(text) {
      if (!FOLDER_NAME.test(text.trim())) return 'Give a folder name, with none of \\ / : * ? " < > |';
      return (await exists(Uri.joinPath(parent, text.trim()))) ? 'That name is taken' : undefined;
    },
  });
  return name === undefined ? undefined : Uri.joinPath(parent, name.trim());
}

async function pickParent(): Promise<Uri | undefined> {
  const folders = workspace.workspaceFolders ?? [];
  if (folders.length === 1) return folders[0].uri;
  if (folders.length > 1) return (await window.showWorkspaceFolderPick())?.uri;
  const options = { canSelectFiles: false, canSelectFolders: true, title: 'Where should the project go?' };
  return (await window.showOpenDialog(options))?.[0];
}
