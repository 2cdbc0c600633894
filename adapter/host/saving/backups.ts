// The copies of one file, in `.pocket-backups` beside it. A copy's name holds all that is known about it.
import type { FileHost } from '../file-host';
import { FileError } from '../system';

export const BACKUP_FOLDER = '.pocket-backups';

/** The newest so many are kept. The two kinds are counted apart, so that saving never pushes out a copy before a loss. */
const NEWEST_KEPT = { routine: 20, beforeLoss: 50 };
/** For so long, the first and last of each day are kept too. */
const DAILY_MILLISECONDS = 31 * 24 * 60 * 60 * 1000;
/** Leaves room for the rest of a name, in the 255 bytes that file systems allow. */
const LONGEST_STEM = 60;
const DIGEST_DIGITS = 8;
const TAG = /^(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d\.\d{3}Z)\.([\da-f]{8})(\.loss)?$/;

export interface Backup {
  readonly path: string;
  /** When the copy was made, in milliseconds since 1970. */
  readonly time: number;
  /** Whether something in it was gone from the file afterwards. */
  readonly isBeforeLoss: boolean;
  readonly digest: string;
}

export class Backups {
  private readonly file: string;
  /** The second is the file's own, for when the first cannot be made. */
  private readonly folders: readonly string[];
  private readonly prefix: string;
  private readonly extension: string;

  constructor(
    private readonly host: FileHost,
    path: string,
  ) {
    this.file = host.system.files.realPath(path);
    const name = host.nameOf(this.file);
    const folder = host.folderOf(this.file);
    this.folders = [host.resolve(BACKUP_FOLDER, folder), folder];
    this.extension = /(?<=.)\.[^.]{1,16}$/.exec(name)?.[0] ?? '';
    this.prefix = `${[...name.slice(0, name.length - this.extension.length)].slice(0, LONGEST_STEM).join('')}.`;
  }

  /** Newest first. */
  list(): Backup[] {
    const { files } = this.host.system;
    const all = this.folders.flatMap((folder) => files.list(folder).flatMap(({ name }) => this.parse(folder, name)));
    return all.sort((a, b) => b.time - a.time);
  }

  /** Copies the file as it is now, which starts with `content`. Throws a `FileError` if there is nowhere to put it. */
  add(content: Uint8Array, isBeforeLoss: boolean): Backup {
    const { host } = this;
    const earlier = this.list();
    const digest = host.sha256(content).slice(0, DIGEST_DIGITS);
    // A clock that has been set back must not make this copy the oldest.
    const time = Math.max(host.system.now(), (earlier.at(0)?.time ?? 0) + 1);
    const stamp = new Date(time).toISOString().replaceAll(':', '');
    const name = `${this.prefix}${stamp}.${digest}${isBeforeLoss ? '.loss' : ''}${this.extension}`;
    const backup = { path: this.copyTo(name), time, isBeforeLoss, digest };
    for (const { path } of surplus([backup, ...earlier])) succeeds(() => host.system.files.remove(path));
    return backup;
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
    const { prefix, extension } = this;
    const isOurs = name.startsWith(prefix) && name.endsWith(extension);
    const tag = isOurs ? TAG.exec(name.slice(prefix.length, name.length - extension.length)) : null;
    const time = tag ? Date.parse(tag.slice(1, 4).join(':')) : NaN;
    if (!tag || Number.isNaN(time)) return [];
    const path = this.host.system.paths.resolve(folder, name);
    return [{ path, time, digest: tag[4], isBeforeLoss: tag.at(5) !== undefined }];
  }
}

/** Of copies that are listed newest first, those that need not be kept. */
export function surplus(backups: readonly Backup[]): Backup[] {
  const dayOf = (backup: Backup | undefined): string => (backup ? new Date(backup.time).toDateString() : '');
  return [false, true].flatMap((isBeforeLoss) => {
    const kind = backups.filter((backup) => backup.isBeforeLoss === isBeforeLoss);
    const images = [...new Set(kind.map(({ digest }) => digest))];
    const newest = images
      .slice(0, isBeforeLoss ? NEWEST_KEPT.beforeLoss : NEWEST_KEPT.routine)
      .map((image) => kind.find(({ digest }) => digest === image));
    return kind.filter((backup, index) => {
      const bordersDay = dayOf(backup) !== dayOf(kind[index - 1]) || dayOf(backup) !== dayOf(kind[index + 1]);
      return !newest.includes(backup) && !(bordersDay && backups[0].time - backup.time <= DAILY_MILLISECONDS);
    });
  });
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
