// Every file that the tools write goes through here.
import { accessSync, constants, lstatSync, readlinkSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../../core/machine/errors';
import { fileError, FileHost } from './host';

const MAX_LINKS = 40;

/** Replaces the file in one step, so that it is never seen half written. Links and permissions are kept. */
export function writeFile(path: string, data: Uint8Array | string): void {
  checkWritable(path);
  try {
    // A device or a pipe cannot be replaced, only written to.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, data);
    // The package would not notice a write cut short by a full disk, so its temporary file is filled here.
    else writeFileAtomic.sync(linkTarget(path), '', { tmpfileCreated: (temporary) => writeFileSync(temporary, data) });
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Finds out beforehand what can be known. Replacing a file would get round its being read-only. */
export function checkWritable(path: string): void {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    if (stats) accessSync(path, constants.W_OK);
    if (!stats || stats.isFile()) accessSync(dirname(linkTarget(path)), constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Where a chain of symbolic links ends, even if nothing is there yet. */
function linkTarget(path: string): string {
  let target = path;
  for (let links = 0; links < MAX_LINKS && lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
    target = resolve(dirname(target), readlinkSync(target));
  }
  return target;
}

/** A host that remembers what was read through it, so that no output can take an input's place. */
export class GuardedHost extends FileHost {
  private readonly inputs = new Set<string>();

  override readBytes(path: string): Uint8Array {
    this.inputs.add(path);
    return super.readBytes(path);
  }

  override readText(path: string): ReturnType<FileHost['readText']> {
    this.inputs.add(path);
    return super.readText(path);
  }

  /** Throws unless all can be written, and none is an input or another of them. */
  checkOutputs(paths: readonly string[]): void {
    paths.forEach((path, index) => {
      const isSame = (other: string): boolean => this.isSameFile(path, other);
      if ([...this.inputs].some(isSame))
        throw new InputError(`cannot write ${path}: it is an input; name another file`);
      if (paths.slice(0, index).some(isSame)) throw new InputError(`cannot write ${path}: it is named for two outputs`);
      checkWritable(path);
    });
  }

  /** Writes none unless all pass `checkOutputs`. */
  writeAll(files: Iterable<readonly [path: string, data: Uint8Array | string]>): void {
    const all = [...files];
    this.checkOutputs(all.map(([path]) => path));
    for (const [path, data] of all) writeFile(path, data);
  }
}
