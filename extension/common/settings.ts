import { dirname, resolve } from 'node:path';
import { workspace, type Uri } from 'vscode';

/** The `pocket.includePaths` setting that applies to a program, made absolute. A `~/` is left for the command. */
export function includePathsFor(program: Uri): string[] {
  const base = workspace.getWorkspaceFolder(program)?.uri.fsPath ?? dirname(program.fsPath);
  const paths = workspace.getConfiguration('pocket', program).get<string[]>('includePaths', []);
  return paths.map((path) => (/^~([/\\]|$)/.test(path) ? path : resolve(base, path)));
}
