import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, resolve } from 'node:path';
import { InputError } from '../../core/machine/errors';
import type { Host, SourceText } from '../../core/machine/host';
import { pathKey } from './paths';
import { decode, decodeSource, encode, looksLikeText } from './text';

const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** This module runs from dist/ when bundled, and from adapter/files/ in tests. */
const IS_BUNDLED = basename(__dirname) !== 'files';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** Turns the system's complaint about a file into one for the user. */
export function fileError(verb: string, path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${verb} ${path}: ${REASONS[code] ?? message}`);
}

export function packedName(folder: string): string {
  return `${folder.replace('/', '-')}.json`;
}

/** The real file system. */
export class FileHost implements Host {
  readonly encode = encode;
  readonly decode = decode;
  readonly folderOf = dirname;

  constructor(readonly workingFolder = process.cwd()) {}

  exists(path: string): boolean {
    return existsSync(path);
  }

  readBytes(path: string): Uint8Array {
    return new Uint8Array(this.read(path));
  }

  readText(path: string): SourceText {
    return decodeSource(this.read(path));
  }

  isText(path: string): boolean {
    return looksLikeText(this.read(path));
  }

  sha256(bytes: Uint8Array): string {
    return createHash('sha256').update(bytes).digest('hex');
  }

  find(name: string, folders: readonly string[]): string | undefined {
    const relative = name.replaceAll('\\', '/');
    for (const folder of isAbsolute(relative) ? [''] : folders) {
      const found = inAnyCase(resolve(folder, relative));
      if (found !== undefined && statOf(found)?.isDirectory() === false) return found;
    }
    return undefined;
  }

  resolve(path: string, folder = this.workingFolder): string {
    return resolve(folder, path);
  }

  isSameFile(first: string, second: string): boolean {
    const [a, b] = [statOf(first), statOf(second)];
    const isHardLink = a !== undefined && a.nlink > 1 && a.ino === b?.ino && a.dev === b.dev;
    return isHardLink || this.keyOf(first) === this.keyOf(second);
  }

  keyOf(path: string): string {
    return pathKey(path);
  }

  nameOf(path: string): string {
    return basename(path);
  }

  shippedFile(name: string): string {
    return resolve(__dirname, IS_BUNDLED ? '..' : '../..', 'core/chips', name);
  }

  packedFirmware(folder: string): string | undefined {
    const path = join(__dirname, packedName(folder));
    return IS_BUNDLED && existsSync(path) ? readFileSync(path, 'utf8') : undefined;
  }

  private read(path: string): Buffer {
    try {
      const stats = statSync(path);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
      if (stats.size > MAX_FILE_BYTES) throw new Error(`an input file may be at most ${MAX_FILE_BYTES >> 20} MB`);
      return readFileSync(path);
    } catch (error) {
      throw fileError('read', path, error);
    }
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The existing path that differs from this one in case, or in how accents are composed, at most. */
function inAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const { root, dir, base } = parse(path);
  const folder = path === root ? undefined : inAnyCase(dir);
  if (folder === undefined) return undefined;
  const fold = (name: string): string => name.normalize().toLowerCase();
  try {
    const entry = readdirSync(folder).find((name) => fold(name) === fold(base));
    return entry === undefined ? undefined : join(folder, entry);
  } catch {
    return undefined;
  }
}
