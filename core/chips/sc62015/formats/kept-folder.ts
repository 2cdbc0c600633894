// The folder that `drive` names: what of it goes on drive E:, and what it should hold after the program has run.
import { isSame } from '../../../machine/bytes';
import { InputError } from '../../../machine/errors';
import type { Host } from '../../../machine/host';
import type { Storage } from '../../../machine/unit';
import {
  DRIVE_CAPACITY,
  DRIVE_ENTRIES,
  driveImageOf,
  filesInImage,
  type Drive,
  type DriveFile,
} from '../devices/drive';
import { driveNameOf } from './file-names';

type Files = Map<string, Uint8Array>;

export class KeptFolder {
  readonly original: Uint8Array;
  readonly warnings: string[] = [];
  /** The folder's files and the drive's, when a saved state was last loaded. */
  private atLoad: { kept: Files; loaded: Files } | undefined = undefined;

  constructor(
    private readonly path: string,
    private readonly program: string,
    host: Host,
  ) {
    const files: DriveFile[] = [];
    const leftOut = new Map<string, string[]>();
    const leaveOut = (name: string, why: string): unknown => leftOut.set(why, [...(leftOut.get(why) ?? []), name]);
    let room = DRIVE_CAPACITY;
    const seen = host.filesIn(path).filter(({ name }) => driveNameOf(name));
    for (const { name, path: filePath, read } of seen.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      try {
        if (files.some((file) => file.name.toUpperCase() === name.toUpperCase())) {
          leaveOut(name, 'another name differs only in case');
          continue;
        }
        const bytes = files.length < DRIVE_ENTRIES ? read(room + 1) : undefined;
        if (bytes && bytes.length <= room) {
          room -= bytes.length;
          files.push({ name, bytes, isReadOnly: host.isSameFile(filePath, program) });
        } else leaveOut(name, `it holds ${DRIVE_CAPACITY / 1024} KB in ${DRIVE_ENTRIES} files at most`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        leaveOut(name, error.message);
      }
    }
    for (const [why, names] of leftOut) this.warnings.push(`drive E: is without ${listed(names)}: ${why}`);
    this.original = driveImageOf(files);
  }

  storage(drive: Drive): Storage {
    const { path, original, program } = this;
    return {
      path,
      original,
      folder: { filesIn: (image) => this.filesIn(image), program },
      image: () => drive.image,
      stateLoaded: (kept) => (this.atLoad = { kept: this.filesIn(kept), loaded: filesInImage(drive.image) }),
    };
  }

  /** Loading a state changes no file. Only what the program does after that reaches the folder. */
  private filesIn(image: Uint8Array): Files {
    const present = filesInImage(image);
    if (!this.atLoad) return present;
    const { kept, loaded } = this.atLoad;
    const files = new Map([...kept].filter(([name]) => present.has(name) || !loaded.has(name)));
    for (const [name, bytes] of present) {
      const before = loaded.get(name);
      if (!before || !isSame(before, bytes)) files.set(name, bytes);
    }
    return files;
  }
}

function listed(names: readonly string[], most = 5): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
