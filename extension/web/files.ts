// The workspace's files, for the servers in their workers.
import { FilePermission, FileSystemError, FileType, workspace, type FileStat, type Uri } from 'vscode';
import type { FileCalls } from '../../adapter/messages';
import { messageOf } from '../common/commands';
import { folderOf, uriOf } from '../common/paths';

const MISSING = 'there is no such file or folder';
const REASONS: Partial<Record<string, string>> = {
  FileNotFound: MISSING,
  FileNotADirectory: MISSING,
  FileIsADirectory: 'it is a folder',
  NoPermissions: 'permission denied',
};

const { fs } = workspace;
const isFolder = (type: FileType): boolean => (type & FileType.Directory) !== 0;

export const FILE_CALLS: FileCalls = {
  async stat(path) {
    const stat = await statOf(uriOf(path));
    return stat && { kind: isFolder(stat.type) ? 'folder' : 'file', size: stat.size, modified: stat.mtime };
  },

  async list(folder) {
    const entries = await fs.readDirectory(uriOf(folder)).then(undefined, () => []);
    return entries.map(([name, type]) => ({
      name,
      isFolder: type === FileType.Directory,
      isFile: type === FileType.File,
    }));
  },

  // The bytes may be a view of a much larger buffer, all of which would be sent.
  read: async (path) => new Uint8Array(await explained(fs.readFile(uriOf(path)))),

  async checkWritable(path) {
    const file = uriOf(path);
    const stat = await statOf(file);
    if (fs.isWritableFileSystem(file.scheme) === false || stat?.permissions === FilePermission.Readonly) {
      throw new Error('it is read-only');
    }
    if (stat && isFolder(stat.type)) throw new Error('it is a folder');
    if (!stat && !(await statOf(folderOf(file)))) throw new Error(MISSING);
  },

  replace: (path, content) => explained(fs.writeFile(uriOf(path), content)),
  async append(path, content) {
    const whole = new Blob([await FILE_CALLS.read(path), content] as BlobPart[]);
    await FILE_CALLS.replace(path, new Uint8Array(await whole.arrayBuffer()));
  },
  copy: async (from, to) => FILE_CALLS.replace(to, await FILE_CALLS.read(from)),
  makeFolder: (path) => explained(fs.createDirectory(uriOf(path))),
  remove: (path) => explained(fs.delete(uriOf(path))),
};

/** Only a file that is surely missing counts as missing: one that cannot be seen now must not be written over. */
async function statOf(file: Uri): Promise<FileStat | undefined> {
  try {
    return await explained(fs.stat(file));
  } catch (error) {
    if (messageOf(error) === MISSING) return undefined;
    throw error;
  }
}

async function explained<Result>(call: Thenable<Result>): Promise<Result> {
  try {
    return await call;
  } catch (error) {
    const reason = error instanceof FileSystemError ? REASONS[error.code] : undefined;
    throw new Error(reason ?? messageOf(error), { cause: error });
  }
}
