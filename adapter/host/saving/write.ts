// Every file that the tools write goes through here. A file is backed up before it is replaced with other content.
import { isSame } from '../../../core/machine/bytes';
import { InputError } from '../../../core/machine/errors';
import type { SourceText } from '../../../core/machine/host';
import type { Storage } from '../../../core/machine/unit';
import { FileHost, MAX_FILE_BYTES, onFile } from '../file-host';
import { encode, looksLikeText } from '../text';
import { Backups } from './backups';
import { cardChanges, isCard, isSave } from './cards';
import { LIMITS } from './retention';

const STREAM_CHUNK = 0x10000;
const SOURCE_NAME = /\.(s|asm|i|inc|ptest)$/i;
/** A name to test whether a folder lets files be made in it. */
const NO_FILE = 'a new file';

export type Output = readonly [path: string, data: Uint8Array | string];

/** What the caller knows about a write that the bytes do not show. */
export interface Circumstances {
  /** A running program is saving, so a change to a file on its card, or to its own file, is not a loss. */
  readonly isSaving?: boolean;
  /** The file holds a user's data, and is not an output that can be made again. */
  readonly isUsers?: boolean;
  /** Says what data the write removes. It begins the warning. */
  readonly loss?: string;
  /** The content that the file is expected to have. If it exists with other content, the write is refused. */
  readonly replaces?: Uint8Array;
}

export function bytesOf(data: Output[1]): Uint8Array {
  return typeof data === 'string' ? encode(data, 'utf-8') : data;
}

/** Returns the warnings. If the write removes a user's data, one of them names the backup. */
export function writeFile(host: FileHost, [path, data]: Output, circumstances: Circumstances = {}): string[] {
  const { files } = host.system;
  const fresh = bytesOf(data);
  return change(host, 'write', path, () => {
    const seen = files.stat(path);
    const warnings = seen?.kind === 'file' ? backUp(host, path, seen.size, fresh, circumstances) : [];
    files.replace(path, fresh, seen);
    return warnings;
  });
}

/** Returns a warning that names the backup. */
export function removeFile(host: FileHost, path: string): string {
  const { files } = host.system;
  return change(host, 'delete', path, () => {
    const backup = new Backups(host, path).add(files.read(path, MAX_FILE_BYTES), 'loss');
    files.remove(path);
    return `${path} has been deleted or renamed; the earlier file is in ${backup.path}`;
  });
}

/** Holds the file's lock, so that no other writer can change it between its backup and its replacement. */
function change<Result>({ system: { files } }: FileHost, verb: string, path: string, action: () => Result): Result {
  return onFile(verb, path, () => {
    files.checkWritable(path);
    return files.exclusively(path, action);
  });
}

/** A text file that is written in pieces, so that it need not fit in memory. */
export interface Stream {
  /** As from `writeFile`. */
  readonly warnings: string[];
  readonly write: (text: string) => void;
  readonly flush: () => void;
}

/** The path to append to once the file has been replaced. A redirected `/dev/stdout` would still name the old file. */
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

function backUp(host: FileHost, path: string, size: number, fresh: Uint8Array, circumstances: Circumstances): string[] {
  const old = host.system.files.read(path, MAX_FILE_BYTES);
  if (isSame(old, fresh)) return [];
  if (circumstances.replaces && !isSame(old, circumstances.replaces)) {
    throw new InputError(`${path} was changed by something else, so it is left alone`);
  }
  if (old.length === 0) return [];
  const isUsers = circumstances.isUsers || isUsersData(path, old, fresh);
  const loss = circumstances.loss ?? (isUsers ? lossOf(host, path, old, fresh, circumstances) : undefined);
  const kind = loss !== undefined ? 'loss' : isUsers ? 'save' : 'output';
  const backup = new Backups(host, path).add(old, kind);
  const isTooLarge = size > LIMITS[kind].bytes;
  if (loss === undefined && !isTooLarge) return [];
  const earlier = `the earlier ${isCard(old) ? 'card' : 'file'}${isTooLarge ? ', too large to keep for long,' : ''}`;
  return [`${loss ?? `${path} has been replaced`}; ${earlier} is in ${backup.path}`];
}

/** A card, a save, a source, or any text that is replaced by a binary. Other files are backed up as outputs. */
function isUsersData(path: string, old: Uint8Array, fresh: Uint8Array): boolean {
  return isCard(old) || isSave(old) || SOURCE_NAME.test(path) || (looksLikeText(old) && !looksLikeText(fresh));
}

/** Undefined if the write removes no data. */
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

/** A host that remembers what was read through it, so that it can refuse to overwrite an input. */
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
