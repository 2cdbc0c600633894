// Export as Web Page. The language server builds it, since a browser has no command line.
import { env, window, workspace, type Disposable, type ExtensionContext, type Uri } from 'vscode';
import { registerCommand, warn } from '../common/commands';
import { linkedFiles, savedConfiguration } from '../common/configuration';
import { currentFile } from '../common/current-file';
import { folderOf, nameOf, pathOf, resolve, withExtension } from '../common/paths';
import { includePathsFor } from '../common/settings';
import type { LanguageServer } from './language-server';

const OPEN = 'Open in Browser';

export function registerExportPage(context: ExtensionContext, server: LanguageServer): Disposable {
  return registerCommand('exportPage', async (chosen?: Uri) => {
    const file = chosen ?? currentFile(context);
    if (!file || file.scheme === 'untitled') throw new Error('Open a saved assembly source first.');
    const program = await server.programOf(file);
    // A browser's own dialog for saving would lead out of the workspace, where the server cannot write.
    const name = await window.showInputBox({
      title: 'Export as Web Page',
      prompt: `The page's file, from the folder of ${nameOf(program)}`,
      value: nameOf(withExtension(program, 'html')),
    });
    if (!name) return;
    const page = resolve(folderOf(program), /\.html?$/i.test(name) ? name : `${name}.html`);
    await workspace.saveAll(false);

    const folder = workspace.getWorkspaceFolder(program)?.uri ?? folderOf(program);
    const { lines, succeeded } = await server.askTool('pocket/build', {
      cwd: pathOf(folder),
      attributes: attributesOf(program),
      flags: { output: pathOf(page) },
    });
    const error = /^(?:pocket-debug: error: |(?=.*: error: ))(.*)/m.exec(lines.join('\n'))?.[1];
    if (!succeeded) throw new Error(`Cannot export ${nameOf(program)}: ${error}`);
    // The source's own warnings are in the Problems view.
    lines.flatMap((line) => /^pocket-debug: warning: (.*)/s.exec(line)?.[1] ?? []).forEach(warn);
    void offerToOpen(page);
  });
}

/** The launch attributes that F5 would use, with `${workspaceFolder}` made relative. */
function attributesOf(program: Uri): object {
  const written = JSON.stringify(savedConfiguration(program) ?? {}).replaceAll('${workspaceFolder}', '.');
  return {
    includePaths: includePathsFor(program),
    ...(JSON.parse(written) as object),
    program: linkedFiles(program).map(pathOf),
  };
}

async function offerToOpen(page: Uri): Promise<void> {
  const canOpen = page.scheme === 'file' && env.remoteName === undefined;
  const message = 'The page is written. It plays from your disk, or from any web host.';
  if (await window.showInformationMessage(message, ...(canOpen ? [OPEN] : []))) await env.openExternal(page);
}
