import {
  accessSync,
  appendFileSync,
  closeSync,
  constants,
  copyFileSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  rmdirSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { FileError, type Files } from '../system';
import { sleep, whileLocked } from './lock';
import { replaceAtomically } from './replace';

const MAX_LINKS = 40;
/** What Windows says while a virus scanner or an indexer has the file open. */
const LOCKED = ['EBUSY', 'EPERM', 'EACCES'];
const RETRY_MILLISECONDS = [10, 20, 50, 100, 200, 400, 700];

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program has it locked',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

export const NODE_FILES: Files = {
  stat(path) {
    const stats = orElse(() => statSync(path, { throwIfNoEntry: false }), undefined);
    if (!stats) return undefined;
    const kind = stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'device';
    const identity = kind === 'file' && stats.nlink > 1 ? `${stats.dev}:${stats.ino}` : undefined;
    return { kind, size: stats.size, modified: stats.mtimeMs, identity };
  },

  list: (folder) =>
    orElse(() => readdirSync(folder, { withFileTypes: true }), []).map((entry) => ({
      name: entry.name,
      isFolder: entry.isDirectory(),
      isFile: entry.isFile(),
    })),

  sizesOf: (paths) => paths.map((path) => NODE_FILES.stat(path)?.size ?? 0),

  read: (path, most) => asFileError(() => withRetries(() => headOf(path, most), ['EBUSY'])),

  realPath,

  /** A rename could replace a read-only file, so its permission is checked here. */
  checkWritable: (path) =>
    asFileError(() => {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) throw new Error('it is a folder');
      if (stats) accessSync(path, constants.W_OK);
      if (!stats || stats.isFile()) accessSync(dirname(realPath(path)), constants.W_OK);
    }),

  exclusively: (path, action) =>
    NODE_FILES.stat(path)?.kind === 'device' ? action() : whileLocked(realPath(path), action),

  replace(path, content, seen) {
    // A device or a pipe cannot be replaced, only written to.
    if (NODE_FILES.stat(path)?.kind === 'device') return asFileError(() => writeFileSync(path, content));
    inOneStep(path, (temporary) => {
      // Flushing is slow, so the check for another program's change comes after it.
      writeFileSync(temporary, content, { flush: true });
      const now = seen && NODE_FILES.stat(path);
      if (now && (now.modified !== seen.modified || now.size !== seen.size))
        throw new Error('something else has just changed it');
    });
  },

  append: (path, content) => asFileError(() => withRetries(() => appendFileSync(path, content), ['EBUSY'])),

  rewriteStart: (path, content) => asFileError(() => writeFileSync(path, content, { flag: 'r+' })),

  copy: (from, to) => inOneStep(to, (temporary) => copyFileSync(from, temporary)),

  makeFolder: (path) => asFileError(() => void mkdirSync(path, { recursive: true })),

  remove: (path) => asFileError(() => (lstatSync(path).isDirectory() ? rmdirSync(path) : unlinkSync(path))),
};

/** A link is followed, and stays a link. */
function inOneStep(path: string, fill: (temporary: string) => void): void {
  asFileError(() => withRetries(() => replaceAtomically(realPath(path), fill), LOCKED));
}

function headOf(path: string, most: number): Uint8Array {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file).size <= most) return new Uint8Array(readFileSync(file));
    const head = new Uint8Array(most);
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}

/** A `..` in a link is relative to the link's real folder, so the system resolves each folder before it is joined. */
function realPath(path: string): string {
  const real = (each: string): string => orElse(() => realpathSync.native(each), each);
  let target = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = real(dirname(target));
    target = join(folder, basename(target));
    const link = orElse(() => readlinkSync(target), undefined);
    if (link === undefined) break;
    target = isAbsolute(link) ? link : folder + sep + link;
  }
  return real(target);
}

function withRetries<Result>(action: () => Result, codes: readonly string[]): Result {
  for (const pause of RETRY_MILLISECONDS) {
    try {
      return action();
    } catch (error) {
      if (!codes.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      sleep(pause);
    }
  }
  return action();
}

function asFileError<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new FileError(REASONS[code] ?? message);
  }
}

function orElse<Result>(action: () => Result, fallback: Result): Result {
  try {
    return action();
  } catch {
    return fallback;
  }
}
