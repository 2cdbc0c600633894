import { existsSync } from 'node:fs';
import { cp, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { commands, Uri, window, workspace, type Disposable, type ExtensionContext } from 'vscode';
import { registerCommand } from '../common/commands';
import { machines } from '../common/manifest';

const MAIN = 'main.s';
const FOLDER_NAME = /^(?!\.+$)[^\\/:*?"<>|]+$/;

export function registerNewProject(context: ExtensionContext): Disposable {
  return registerCommand('newProject', async () => {
    const starter = await pickStarter(context);
    const folder = starter && (await pickFolder());
    if (!starter || !folder) return;
    await cp(starter, folder.fsPath, { recursive: true, force: false, errorOnExist: true });
    await window.showTextDocument(Uri.joinPath(folder, MAIN));
    await commands.executeCommand('revealInExplorer', Uri.joinPath(folder, MAIN));
    await commands.executeCommand('workbench.action.focusActiveEditorGroup');
  });
}

async function pickStarter(context: ExtensionContext): Promise<string | undefined> {
  const examples = context.asAbsolutePath('examples');
  const names = await readdir(examples);
  const items = machines(context)
    .filter(({ id }) => names.includes(`${id}-starter`))
    .map(({ id, title }) => ({ label: title, description: id }));
  const picked = await window.showQuickPick(items, { title: 'New Project', placeHolder: 'Which machine is it for?' });
  return picked && join(examples, `${picked.description}-starter`);
}

/** A folder that does not exist yet, so that nothing can be overwritten. */
async function pickFolder(): Promise<Uri | undefined> {
  const parent = await pickParent();
  if (!parent) return undefined;
  const name = await window.showInputBox({
    title: 'New Project',
    prompt: 'Name of the folder to create',
    value: 'my-game',
    validateInput(text) {
      if (!FOLDER_NAME.test(text.trim())) return 'Give a folder name, with none of \\ / : * ? " < > |';
      return existsSync(join(parent.fsPath, text.trim())) ? 'That name is taken' : undefined;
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
