// The entry point under Node. Each server is a process, on the editor's own Node.
import { DebugAdapterExecutable, Uri, type ExtensionContext } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { activateOn } from '../activate';
import type { Platform } from '../common/platform';
import { commandLine } from './command-line';
import { pipedTerminal } from './piped-terminal';

export function activate(context: ExtensionContext): void {
  const platform: Platform = {
    schemes: ['file'],
    // The desktop gives it a scheme of its own, but it is a folder on disk.
    storage: Uri.file(context.globalStorageUri.fsPath),
    languageClient(id, name, clientOptions) {
      const { command, args, options } = commandLine(context, 'lsp');
      return new LanguageClient(
        id,
        name,
        { command, args, options: { env: { ...process.env, ...options.env } } },
        clientOptions,
      );
    },
    debugAdapter(folder) {
      const { command, args, options } = commandLine(context, 'dap');
      return new DebugAdapterExecutable(command, args, { ...options, cwd: folder?.fsPath });
    },
    buildTerminal: (args, folder) => pipedTerminal(commandLine(context, 'build', ...args), folder.fsPath),
  };
  activateOn(platform, context);
}
