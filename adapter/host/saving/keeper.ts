import { isSame } from '../../../core/machine/bytes';
import { InputError } from '../../../core/machine/errors';
import type { Storage } from '../../../core/machine/unit';
import type { FileHost } from '../file-host';
import { writeFile, type Circumstances } from './write';

/** Keeps a unit's storage in its file, without ever overwriting what something else has put there. */
export class StorageKeeper {
  /** The file that saves go to: the storage's own, until that is no longer ours to write. */
  private path: string;
  /** What that file held when we last read or wrote it. */
  private known: Uint8Array | undefined;

  constructor(
    private readonly host: FileHost,
    readonly storage: Pick<Storage, 'path' | 'original'>,
  ) {
    this.path = storage.path;
    this.known = storage.original;
  }

  /**
   * Writes only if there is something new, and returns the warnings. If the file cannot take it, the image goes beside
   * it, and so do later ones: an error says so, once.
   */
  keep(image: Uint8Array, circumstances: Circumstances = { isSaving: true }): string[] {
    if (this.known && isSame(image, this.known)) return [];
    try {
      const warnings = writeFile(this.host, [this.path, image], {
        ...circumstances,
        replaces: this.known ?? new Uint8Array(),
      });
      this.known = image;
      return warnings;
    } catch (error) {
      throw error instanceof InputError ? this.shelter(image, error) : error;
    }
  }

  /** Returns the error to report. */
  private shelter(image: Uint8Array, cause: InputError): InputError {
    const beside = this.unusedPath();
    try {
      writeFile(this.host, [beside, image]);
    } catch (error) {
      if (error instanceof InputError) return cause;
      throw error;
    }
    [this.path, this.known] = [beside, image];
    return new InputError(`${cause.message}; saving to ${beside} instead`);
  }

  private unusedPath(): string {
    const [, stem, extension] = /^(.*?)((?<=[^/\\])\.[^./\\]*|)$/s.exec(this.storage.path) ?? [];
    for (let number = 1; ; number++) {
      const candidate = `${stem}.conflict-${number}${extension}`;
      if (!this.host.exists(candidate)) return candidate;
    }
  }
}
