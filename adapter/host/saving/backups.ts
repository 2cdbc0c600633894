// The copies of one file, in `.pocket-backups` beside it. There is no index: each copy is named
// STEM.TIME.DIGEST.KIND.EXTENSION. The kind `save` is left out.
import type { FileHost } from '../file-host';
import { FileError } from '../system';
import { overCount, overSize, type Backup, type BackupKind } from './retention';

export const BACKUP_FOLDER = '.pocket-backups';

/** A stem of this many characters is shortened, since file systems allow a name only 255 bytes. */
const LONG_STEM = 60;
const SHORTENED_STEM = 32;
const DIGEST_DIGITS = 8;
const EXTENSION = /(?<=.)\.[^.]{1,16}$/;
const COPY_NAME = /^(.+)\.(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d\.\d{3}Z)\.([\da-f]{8})(?:\.(loss|output))?(\.[^.]+)?$/s;

export class Backups {
  private readonly file: string;
  /** The backup folder, and then the file's own folder, which is used if the backup folder cannot be made. */
  private readonly folders: readonly string[];
  private readonly stem: string;
  private readonly extension: string;
  /** Version 0.1 cut a long stem short and added no digest, so such copies may be those of several files. */
  private readonly sharedStem: string;

  constructor(
    private readonly host: FileHost,
    path: string,
  ) {
    this.file = host.system.files.realPath(path);
    const name = host.nameOf(this.file);
    const folder = host.folderOf(this.file);
    this.folders = [host.resolve(BACKUP_FOLDER, folder), folder];
    this.extension = EXTENSION.exec(name)?.[0] ?? '';
    const stem = [...name.replace(EXTENSION, '')];
    this.sharedStem = stem.slice(0, LONG_STEM).join('');
    this.stem =
      stem.length < LONG_STEM
        ? this.sharedStem
        : `${stem.slice(0, SHORTENED_STEM).join('')}~${this.digestOf(host.encode(name, 'utf-8'))}`;
  }

  /** Newest first. */
  list(): Backup[] {
    const names = [this.stem, this.sharedStem].map((stem) => stem + this.extension);
    return this.allInFolder().filter(({ original }) => names.includes(original));
  }

  /**
   * Copies the file as it is now, and deletes the copies that are then over the limits. `content` is the file's, or
   * its start. Throws a `FileError` if the copy cannot be made.
   */
  add(content: Uint8Array, kind: BackupKind): Backup {
    const { system } = this.host;
    const earlier = this.allInFolder();
    const digest = this.digestOf(content);
    const original = this.stem + this.extension;
    // A clock that has been set back must not make this copy the oldest.
    const time = Math.max(system.now(), (earlier.find((other) => other.original === original)?.time ?? 0) + 1);
    const stamp = new Date(time).toISOString().replaceAll(':', '');
    const path = this.copyTo(`${this.stem}.${stamp}.${digest}${kind === 'save' ? '' : `.${kind}`}${this.extension}`);
    const backup = { path, original, time, kind, digest };

    const ofKind = [backup, ...earlier.filter((other) => other.kind === kind)];
    const tooMany = overCount(ofKind.filter((other) => other.original === original));
    const others = ofKind.filter((other) => !tooMany.includes(other));
    const tooLarge = overSize(others, system.files.sizesOf(others.map((other) => other.path)));
    for (const surplus of [...tooMany, ...tooLarge]) succeeds(() => system.files.remove(surplus.path));
    return backup;
  }

  private digestOf(bytes: Uint8Array): string {
    return this.host.sha256(bytes).slice(0, DIGEST_DIGITS);
  }

  /** The copies of this file and of those beside it, newest first. */
  private allInFolder(): Backup[] {
    const { files } = this.host.system;
    const all = this.folders.flatMap((folder) => files.list(folder).flatMap(({ name }) => this.parse(folder, name)));
    return all.sort((a, b) => b.time - a.time);
  }

  private copyTo(name: string): string {
    const { files, paths } = this.host.system;
    const [folder] = this.folders;
    const [inFolder, beside] = this.folders.map((each) => paths.resolve(each, name));
    const isCopied = succeeds(() => {
      files.makeFolder(folder);
      files.copy(this.file, inFolder);
    });
    if (!isCopied) {
      if (files.stat(folder)?.kind === 'folder' && files.list(folder).length === 0)
        succeeds(() => files.remove(folder));
      files.copy(this.file, beside);
      return beside;
    }
    const ignore = paths.resolve(folder, '.gitignore');
    if (!files.stat(ignore)) succeeds(() => files.replace(ignore, this.host.encode('*\n', 'utf-8')));
    return inFolder;
  }

  private parse(folder: string, name: string): Backup[] {
    const [, stem, hour, minute, second, digest, kind = 'save', extension = ''] = COPY_NAME.exec(name) ?? [];
    const time = Date.parse(`${hour}:${minute}:${second}`);
    if (Number.isNaN(time)) return [];
    const path = this.host.system.paths.resolve(folder, name);
    return [{ path, original: stem + extension, time, kind: kind as BackupKind, digest }];
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}
