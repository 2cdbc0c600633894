// Every file that the tools write goes through here, and nothing that a user made is replaced without a copy.
import { isSame } from '../../../core/machine/bytes';
import { InputError } from '../../../core/machine/errors';
import type { SourceText } from '../../../core/machine/host';
import type { Storage } from '../../../core/machine/unit';
import { FileHost, MAX_FILE_BYTES, onFile } from '../file-host';
import { encode } from '../text';
import { Backups } from './backups';
import { cardChanges, isCard, isEarlierOutput, mayBeUsers } from './stakes';

const STREAM_CHUNK = 0x10000;
/** Stands for any new file in a folder. */
const NO_FILE = 'a new file';

export type Output = readonly [path: string, data: Uint8Array | string];

/** What a writer knows that the bytes do not show. */
export interface Circumstances {
  /** A running program made the changes to this card's files, or to this file of the user's, so they are saves and no loss. */
  readonly isSaving?: boolean;
  /** The new file holds a user's data, and so may the old one, however much it looks like a build. */
  readonly isUsers?: boolean;
  /** Something is being lost: these words say what, and begin the warning. */
  readonly loss?: string;
  /** What the writer takes the file to hold, if it is there. Anything else is left alone. */
  readonly replaces?: Uint8Array;
}

export function bytesOf(data: Output[1]): Uint8Array {
  return typeof data === 'string' ? encode(data, 'utf-8') : data;
}

/** Returns the warnings: one that names the copy, if something that was there is no longer. */
export function writeFile(host: FileHost, [path, data]: Output, circumstances: Circumstances = {}): string[] {
  const { files } = host.system;
  const fresh = bytesOf(data);
  return change(host, 'write', path, () => {
    const seen = files.stat(path);
    const warnings = seen?.kind === 'file' ? backUp(host, path, fresh, circumstances) : [];
    files.replace(path, fresh, seen);
    return warnings;
  });
}

/** Returns the warning that names the copy. */
export function removeFile(host: FileHost, path: string): string {
  const { files } = host.system;
  return change(host, 'delete', path, () => {
    const backup = new Backups(host, path).add(files.read(path, MAX_FILE_BYTES), true);
    files.remove(path);
    return `${path} has been deleted or renamed; the earlier file is in ${backup.path}`;
  });
}

/** What is backed up must be what is then replaced, so no other writer gets in between. */
function change<Result>({ system: { files } }: FileHost, verb: string, path: string, action: () => Result): Result {
  return onFile(verb, path, () => {
    files.checkWritable(path);
    return files.exclusively(path, action);
  });
}

/** A text file that grows, of which only a little is ever in memory. */
export interface Stream {
  /** As from `writeFile`. */
  readonly warnings: string[];
  readonly write: (text: string) => void;
  readonly flush: () => void;
}

/** Where to add to a file that is about to be replaced. `/dev/stdout`, sent to a file, goes on naming the old one. */
export function lastingPath({ system: { files } }: FileHost, path: string): string {
  return files.stat(path)?.kind === 'file' ? files.realPath(path) : path;
}

export function streamFile(host: FileHost, path: string, heading: string): Stream {
  const target = lastingPath(host, path);
  let held = '';
  const flush = (): void => {
    const content = host.encode(held, 'utf-8');
    held = '';
    if (content.length > 0) onFile('write', path, () => host.system.files.append(target, content));
  };
  const write = (text: string): void => {
    if ((held += text).length >= STREAM_CHUNK) flush();
  };
  return { warnings: writeFile(host, [path, heading]), write, flush };
}

function backUp(host: FileHost, path: string, fresh: Uint8Array, circumstances: Circumstances): string[] {
  const old = host.system.files.read(path, MAX_FILE_BYTES);
  if (isSame(old, fresh)) return [];
  if (circumstances.replaces && !isSame(old, circumstances.replaces)) {
    throw new InputError(`${path} was changed by something else, so it is left alone`);
  }
  if (old.length === 0) return [];
  if (!circumstances.isUsers && isEarlierOutput(old, fresh, path)) {
    if (mayBeUsers(old)) new Backups(host, path).add(old, false);
    return [];
  }
  const loss = circumstances.loss ?? lossOf(host, path, old, fresh, circumstances);
  const backup = new Backups(host, path).add(old, loss !== undefined);
  return loss === undefined ? [] : [`${loss}; the earlier ${isCard(old) ? 'card' : 'file'} is in ${backup.path}`];
}

function lossOf(
  host: FileHost,
  path: string,
  old: Uint8Array,
  fresh: Uint8Array,
  { isSaving, isUsers }: Circumstances,
): string | undefined {
  if (isSaving && isUsers) return undefined;
  if (!isCard(old)) return `${path} has been replaced`;
  if (!isCard(fresh)) return `${path} was a card, and is no longer`;
  const { gone, changed } = cardChanges(old, fresh, host);
  if (gone.length > 0) return `${path} no longer holds ${gone.join(', ')}`;
  return changed.length > 0 && !isSaving
    ? `${changed.join(', ')} on ${path} has been replaced, saves and all`
    : undefined;
}

/** A host that remembers what was read through it, so that no output can take an input's place. */
export class GuardedHost extends FileHost {
  readonly inputs = new Set<string>();

  override readBytes(path: string): Uint8Array {
    this.inputs.add(path);
    return super.readBytes(path);
  }

  override readText(path: string): SourceText {
    this.inputs.add(path);
    return super.readText(path);
  }

  checkWritable(path: string): void {
    onFile('write', path, () => this.system.files.checkWritable(path));
  }

  checkStorage({ path, folder }: Storage): void {
    this.checkWritable(folder ? this.system.paths.resolve(path, NO_FILE) : path);
  }

  /** Throws unless all can be written, and none is an input or another of them. */
  checkOutputs(paths: readonly string[]): void {
    paths.forEach((path, index) => {
      const isSame = (other: string): boolean => this.isSameFile(path, other);
      if ([...this.inputs].some(isSame))
        throw new InputError(`cannot write ${path}: it is an input; name another file`);
      if (paths.slice(0, index).some(isSame)) throw new InputError(`cannot write ${path}: it is named for two outputs`);
      this.checkWritable(path);
    });
  }

  /** Writes none unless all pass `checkOutputs`. Returns the warnings. */
  writeAll(outputs: readonly Output[], circumstances?: Circumstances): string[] {
    this.checkOutputs(outputs.map(([path]) => path));
    return outputs.flatMap((output) => writeFile(this, output, circumstances));
  }
}
