import type { ExtensionContext } from 'vscode';

export interface CommandLine {
  command: string;
  args: string[];
  options: { env: Record<string, string> };
}

/** How to run the bundled `pocket-debug` on the editor's own Node, so that users need none. */
export function commandLine(context: ExtensionContext, ...args: string[]): CommandLine {
  return {
    command: process.execPath,
    args: [context.asAbsolutePath('dist/cli.js'), ...args],
    options: { env: { ELECTRON_RUN_AS_NODE: '1' } },
  };
}
