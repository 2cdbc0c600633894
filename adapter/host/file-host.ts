import { InputError } from '../../core/machine/errors';
import type { FolderFile, Host, SourceText } from '../../core/machine/host';
import { FileError, type System } from './system';
import { decode, decodeSource, encode, looksLikeText } from './text';

export const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** Runs `action`, and turns a `FileError` into an `InputError` that names the file. */
export function onFile<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof FileError ? new InputError(`cannot ${verb} ${path}: ${error.message}`) : error;
  }
}

export function packedName(folder: string): string {
  return `${folder.replace('/', '-')}.json`;
}

/** A system's files, as core reads them. */
export class FileHost implements Host {
  readonly encode = encode;
  readonly decode = decode;

  constructor(
    readonly system: System,
    readonly workingFolder = system.workingFolder,
  ) {}

  exists(path: string): boolean {
    return this.system.files.stat(path) !== undefined;
  }

  readBytes(path: string): Uint8Array {
    return this.read(path);
  }

  readText(path: string): SourceText {
    return decodeSource(this.read(path));
  }

  filesIn(folder: string): FolderFile[] {
    const { files, paths } = this.system;
    if (files.stat(folder)?.kind !== 'folder') throw new InputError(`cannot read ${folder}: there is no such folder`);
    return files
      .list(folder)
      .filter(({ isFile }) => isFile)
      .map(({ name }) => {
        const path = paths.resolve(folder, name);
        return { name, path, read: (most) => onFile('read', path, () => files.read(path, most)) };
      });
  }

  isText(path: string): boolean {
    return looksLikeText(this.read(path));
  }

  sha256(bytes: Uint8Array): string {
    return this.system.sha256(bytes);
  }

  find(name: string, folders: readonly string[]): string | undefined {
    const { files, paths } = this.system;
    const relative = name.replaceAll('\\', '/');
    for (const folder of paths.isAbsolute(relative) ? [this.workingFolder] : folders) {
      const found = this.inAnyCase(this.resolve(relative, folder));
      if (found !== undefined && files.stat(found)?.kind !== 'folder') return found;
    }
    return undefined;
  }

  resolve(path: string, folder = this.workingFolder): string {
    const { paths, homeFolder, workingFolder } = this.system;
    const atHome = (each: string): string =>
      homeFolder !== undefined && /^~($|[/\\])/.test(each) ? homeFolder + each.slice(1) : each;
    return paths.resolve(workingFolder, atHome(folder), atHome(path));
  }

  isSameFile(first: string, second: string): boolean {
    const [a, b] = [first, second].map((path) => this.system.files.stat(path)?.identity);
    return (a !== undefined && a === b) || this.keyOf(first) === this.keyOf(second);
  }

  keyOf(path: string): string {
    return this.system.paths.keyOf(path);
  }

  folderOf(path: string): string {
    return this.system.paths.folderOf(path);
  }

  /** Makes the folder that `path` is in, and any missing folders above it. */
  makeFolderOf(path: string): void {
    const folder = this.folderOf(path);
    if (!this.exists(folder)) onFile('make', folder, () => this.system.files.makeFolder(folder));
  }

  nameOf(path: string): string {
    return this.system.paths.nameOf(path);
  }

  shippedFile(name: string): string {
    return this.system.paths.resolve(this.system.shippedFolder, name);
  }

  isShipped(path: string): boolean {
    return path.startsWith(this.system.shippedFolder + this.system.paths.separator);
  }

  packedFirmware(folder: string): string | undefined {
    return this.system.builtFile(packedName(folder));
  }

  private read(path: string): Uint8Array {
    const { files } = this.system;
    return onFile('read', path, () => {
      const { kind = 'file', size = 0 } = files.stat(path) ?? {};
      if (kind !== 'file') throw new FileError(kind === 'folder' ? 'it is a folder' : 'it is not a regular file');
      if (size > MAX_FILE_BYTES) throw new FileError(`an input file may be at most ${MAX_FILE_BYTES >> 20} MB`);
      return files.read(path, MAX_FILE_BYTES);
    });
  }

  /** Finds an existing path that matches this one, ignoring case and how accents are composed. */
  private inAnyCase(path: string): string | undefined {
    if (this.exists(path)) return path;
    const folder = this.folderOf(path) === path ? undefined : this.inAnyCase(this.folderOf(path));
    if (folder === undefined) return undefined;
    const fold = (name: string): string => name.normalize().toLowerCase();
    const entry = this.system.files.list(folder).find(({ name }) => fold(name) === fold(this.nameOf(path)));
    return entry && this.system.paths.resolve(folder, entry.name);
  }
}
