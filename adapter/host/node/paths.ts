import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, posix, resolve, sep, win32 } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Paths } from '../system';

export const NODE_PATHS: Paths = {
  separator: sep,
  resolve,
  folderOf: dirname,
  nameOf: (path) => basename(path),
  isAbsolute,
  keyOf: (path) => pathKey(path),
  toUri: (path) => pathToFileURL(path).href,
  fromUri(uri) {
    try {
      return fileURLToPath(uri);
    } catch {
      return undefined;
    }
  },
};

/** The same for every spelling of one file: `..` and links resolved, and case folded where the system ignores it. */
export function pathKey(path: string, platform = process.platform, followLinks = realPath): string {
  const rules = platform === 'win32' ? win32 : posix;
  const resolved = rules.normalize(followLinks(rules.normalize(path.replaceAll('\\', '/'))));
  return platform === 'win32' || platform === 'darwin' ? resolved.normalize().toLowerCase() : resolved;
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
