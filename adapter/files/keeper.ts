import { existsSync, readFileSync } from 'node:fs';
import { format, parse } from 'node:path';
import { InputError } from '../../core/machine/errors';
import type { Storage } from '../../core/machine/unit';
import { fileError } from './host';
import { writeFile } from './write';

/** Keeps a unit's storage in its file, without ever overwriting what something else has put there. */
export class StorageKeeper {
  /** What the file held when we last read or wrote it. */
  private known: Uint8Array | undefined;
  /** Where saves go once the file is no longer ours to write. */
  private refuge: { path: string; image: Uint8Array } | undefined = undefined;

  constructor(private readonly storage: Storage) {
    this.known = storage.original;
  }

  /** Writes only if there is something new. A conflict is thrown once; later saves go to the same place beside it. */
  save(): void {
    const image = this.storage.image().slice();
    if (isSame(image, this.refuge?.image ?? this.known)) return;
    if (this.refuge) return this.shelter(image, this.refuge.path);
    const { path } = this.storage;
    const present = contentOf(path);
    if (!isSame(present, image)) {
      if (present !== undefined && !isSame(present, this.known)) {
        const beside = unusedPathBeside(path);
        this.shelter(image, beside);
        throw new InputError(`${path} was changed by something else, so it is left alone; this run saves to ${beside}`);
      }
      writeFile(path, image);
    }
    this.known = image;
  }

  private shelter(image: Uint8Array, path: string): void {
    writeFile(path, image);
    this.refuge = { path, image };
  }
}

function contentOf(path: string): Uint8Array | undefined {
  try {
    return existsSync(path) ? readFileSync(path) : undefined;
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function isSame(first: Uint8Array | undefined, second: Uint8Array | undefined): boolean {
  return first !== undefined && second !== undefined && Buffer.compare(first, second) === 0;
}

function unusedPathBeside(path: string): string {
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const candidate = format({ dir, name: `${name}.conflict-${number}`, ext });
    if (!existsSync(candidate)) return candidate;
  }
}
