import { isSame } from '../../../core/machine/bytes';
import { InputError } from '../../../core/machine/errors';
import type { Storage } from '../../../core/machine/unit';
import { MAX_FILE_BYTES, onFile, type FileHost } from '../file-host';
import { removeFile, writeFile, type Circumstances } from './write';

/** One file of a storage. */
interface KeptFile {
  /** The file that saves go to: the storage's own file, or a conflict file once that cannot be written. */
  readonly path: string;
  /** What that file held when we last read or wrote it. */
  readonly known: Uint8Array | undefined;
  readonly isWritten?: boolean;
}

/** Keeps a unit's storage in its file or files, without ever overwriting what something else has put there. */
export class StorageKeeper {
  /** By the path of the storage's own file. */
  private places: ReadonlyMap<string, KeptFile>;

  constructor(
    private readonly host: FileHost,
    readonly storage: Pick<Storage, 'path' | 'original' | 'folder'>,
  ) {
    const files = storage.original ? this.filesIn(storage.original) : [];
    this.places = new Map([...files].map(([path, known]) => [path, { path, known }]));
  }

  /**
   * Writes the files that have changed, and returns the warnings. If a file cannot be written, this and later saves go
   * to a conflict file beside it, and an error that says so is thrown once.
   */
  keep(image: Uint8Array, circumstances: Circumstances = { isSaving: true }): string[] {
    const files = this.filesIn(image);
    // `withFiles` may start this again, so nothing is remembered until all is done.
    const places = new Map(this.places);
    const [warnings, failures]: string[][] = [[], []];
    // Deletions come first: on a file system that ignores case, a new file may have the name of a deleted one.
    for (const home of [...[...places.keys()].filter((path) => !files.has(path)), ...files.keys()]) {
      const content = files.get(home);
      const place = places.get(home) ?? { path: home, known: undefined };
      if (content && place.known && isSame(content, place.known)) continue;
      if (!content) places.delete(home);
      try {
        warnings.push(...this.update(place, content, circumstances));
        if (content) places.set(home, { path: place.path, known: content, isWritten: true });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const beside = content && this.writeConflictFile(home, content);
        if (beside !== undefined) places.set(home, { path: beside, known: content, isWritten: true });
        failures.push(error.message + (beside === undefined ? '' : `; saving to ${beside} instead`));
      }
    }
    this.places = places;
    if (failures.length > 0) throw new InputError([...failures, ...warnings].join('; '));
    return warnings;
  }

  /** The files that a storage's image holds, by path. */
  private filesIn(image: Uint8Array): Map<string, Uint8Array> {
    const { path, folder } = this.storage;
    if (!folder) return new Map([[path, image]]);
    const { paths } = this.host.system;
    return new Map([...folder.filesIn(image)].map(([name, bytes]) => [paths.resolve(path, name), bytes]));
  }

  /** Deletes the file if `content` is undefined. */
  private update(place: KeptFile, content: Uint8Array | undefined, circumstances: Circumstances): string[] {
    const { host } = this;
    const { path, known, isWritten } = place;
    const { folder } = this.storage;
    if (folder && this.isOccupied(path)) throw new InputError(`${path} is not a plain file, so it is left alone`);
    if (folder && host.isSameFile(path, folder.program)) {
      throw new InputError(`${path} is the program, so it is left alone`);
    }
    const present = host.exists(path) && onFile('read', path, () => host.system.files.read(path, MAX_FILE_BYTES));
    if (present && content && isSame(present, content)) return [];
    if (present && !(known && isSame(present, known))) {
      throw new InputError(`${path} was changed by something else, so it is left alone`);
    }
    if (!content) return present ? [removeFile(host, path)] : [];
    const checked = { ...circumstances, replaces: present || new Uint8Array() };
    if (!folder) return writeFile(host, [path, content], checked);
    // The first write of a run makes a `loss` backup, which is kept longer, but gives no warning: programs write files.
    const warnings = writeFile(host, [path, content], { ...checked, isUsers: true, isSaving: isWritten });
    return circumstances.loss === undefined ? [] : warnings;
  }

  /** Whether a link (even a broken one), a folder or a device has that name, ignoring case. */
  private isOccupied(path: string): boolean {
    const { host } = this;
    const name = host.nameOf(path).toLowerCase();
    return host.system.files.list(host.folderOf(path)).some((it) => !it.isFile && it.name.toLowerCase() === name);
  }

  /** Returns the conflict file's path, or undefined if that cannot be written either. */
  private writeConflictFile(home: string, content: Uint8Array): string | undefined {
    const beside = this.unusedPath(home);
    try {
      writeFile(this.host, [beside, content], { replaces: new Uint8Array() });
      return beside;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // Another process may have taken the name first.
      return this.host.exists(beside) ? this.writeConflictFile(home, content) : undefined;
    }
  }

  private unusedPath(home: string): string {
    const [, stem, extension] = /^(.*?)((?<=[^/\\])\.[^./\\]*|)$/s.exec(home) ?? [];
    for (let number = 1; ; number++) {
      const candidate = `${stem}.conflict-${number}${extension}`;
      if (!this.host.exists(candidate) && !this.isOccupied(candidate)) return candidate;
    }
  }
}
