// Files as the servers name them: by a path, or in a virtual workspace by a URI with nothing escaped.
import { Uri, workspace } from 'vscode';

const UNESCAPED_URI = /^([a-z][\w+.-]+):(?:\/\/([^/]*))?(\/.*)$/is;
const ABSOLUTE = /^([a-z]:)?[/\\]/i;

export function pathOf(file: Uri): string {
  const { scheme, authority, path } = file;
  return scheme === 'file' ? file.fsPath : `${scheme}:${authority && `//${authority}`}${path}`;
}

export function uriOf(path: string): Uri {
  const [, scheme, authority, rest] = UNESCAPED_URI.exec(path) ?? [];
  return scheme ? Uri.from({ scheme, authority, path: rest }) : Uri.file(path);
}

/** A path as a user writes it in a setting. `${workspaceFolder}` has no scheme, even in a virtual workspace. */
export function resolve(folder: Uri, path: string): Uri {
  if (UNESCAPED_URI.test(path)) return uriOf(path);
  if (folder.scheme === 'file')
    return ABSOLUTE.test(path) ? Uri.joinPath(Uri.file(path), '.') : Uri.joinPath(folder, path);
  return Uri.joinPath(ABSOLUTE.test(path) ? folder.with({ path: '/' }) : folder, path.replaceAll('\\', '/'));
}

/** A path that starts with `~/` is left as it is, since only the servers know the home folder. */
export function absolutePath(folder: Uri, path: string): string {
  return /^~[/\\]/.test(path) ? path : pathOf(resolve(folder, path));
}

export function exists(file: Uri): Thenable<boolean> {
  return workspace.fs.stat(file).then(
    () => true,
    () => false,
  );
}

export function folderOf(file: Uri): Uri {
  return Uri.joinPath(file, '..');
}

export function nameOf({ path }: Uri): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function withExtension(file: Uri, extension: string): Uri {
  return file.with({ path: `${file.path.replace(/(?<=[^/])\.[^./]*$/, '')}.${extension}` });
}

/** The URI schemes of the user's files. Diffs, output channels and the like have others. */
export function workspaceSchemes(): string[] {
  return ['file', ...(workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme)];
}
