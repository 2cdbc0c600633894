import { workspace, type Uri } from 'vscode';
import { absolutePath, folderOf } from './paths';

/** The `pocket.includePaths` setting that applies to a program, made absolute. A `~/` is left for the command. */
export function includePathsFor(program: Uri): string[] {
  const base = workspace.getWorkspaceFolder(program)?.uri ?? folderOf(program);
  const paths = workspace.getConfiguration('pocket', program).get<string[]>('includePaths', []);
  return paths.map((path) => (/^~([/\\]|$)/.test(path) ? path : absolutePath(base, path)));
}
