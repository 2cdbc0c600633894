// All that the servers need of the place where they run. node/ and web/ each provide it.
import type { BridgeSnapshot } from '../../core/machine/port';

export interface Timers {
  /** Calls `action` as soon as waiting messages have been handled. Returns a function that cancels the call. */
  soon(action: () => void): () => void;
  /** Calls `action` after a delay. Returns a function that cancels the call. */
  after(milliseconds: number, action: () => void): () => void;
}

export interface System extends Timers {
  readonly files: Files;
  readonly paths: Paths;
  readonly workingFolder: string;
  /** What `~` stands for. Undefined in a browser. */
  readonly homeFolder: string | undefined;
  /** The folder core/chips, with the sources of the ROMs and libraries. */
  readonly shippedFolder: string;
  /** A file that the build put beside the bundle. Undefined outside a bundle. */
  builtFile(name: string): string | undefined;
  /** Lower-case hex. */
  sha256(bytes: Uint8Array): string;

  /**
   * Runs work that uses `files`. A browser has to wait for each file, and then starts the work again, so it must change
   * nothing else until it is done with them. What was read in the last `trustedMilliseconds` is not read again.
   */
  withFiles<Result>(work: () => Result, trustedMilliseconds?: number): Promise<Result>;
  /** In milliseconds since 1970. It is the same each time that `withFiles` starts one piece of work. */
  now(): number;
  /** Sets V8's flags. Call it just before a machine runs, since modules load more slowly afterwards. */
  tuneForCores(wantsMoreInlining: boolean): void;
  /** Opens a TCP port for local clients only. A failure is an `InputError` with the reason. A browser has none. */
  listen?(tcpPort: number): Promise<Listener>;
  /** Loads the SVG rasteriser, if this installation has one. */
  rasteriser?(): Promise<Rasterise | undefined>;
}

/** Gives red, green, blue and alpha for each pixel, and follows no link in the SVG. A failure is an `InputError`. */
export type Rasterise = (svg: string) => { width: number; height: number; pixels: Uint8Array };

/** Serves one client at a time, in lines of Latin-1 text. It keeps no process alive. */
export interface Listener {
  readonly tcpPort: number;
  /** `hear` returns the reply to a line, if it has one. Clients wait until this has been called. */
  serve(hear: (event: ClientEvent) => string | undefined): void;
  /** Has another thread answer for the port of this name, from a snapshot, until `resume`. Returns the snapshot. */
  standIn(port: string, snapshot: () => BridgeSnapshot): Promise<BridgeSnapshot>;
  /** `catchUp` gets all that has happened since `standIn`, before `hear` gets any more. */
  resume(catchUp: (missed: readonly ClientEvent[]) => void): Promise<void>;
  hangUp(): void;
  close(): Promise<void>;
}

export type ClientEvent = { readonly kind: 'came' | 'left' } | { readonly kind: 'line'; readonly line: string };

export type FileKind = 'file' | 'folder' | 'device';

export interface FileInfo {
  readonly kind: FileKind;
  readonly size: number;
  /** In milliseconds since 1970. */
  readonly modified: number;
  /** The same for all the hard links to a file that has several. */
  readonly identity?: string;
}

export interface FolderEntry {
  readonly name: string;
  /** False for a link to a folder. */
  readonly isFolder: boolean;
  /** False for a link to a file, and for a device. */
  readonly isFile: boolean;
}

/** Paths are absolute. A failure is a `FileError`. */
export interface Files {
  /** Undefined if nothing is there. Links are followed. */
  stat(path: string): FileInfo | undefined;
  /** Empty if the folder is missing or cannot be read. */
  list(folder: string): FolderEntry[];
  /** In bytes, and 0 for a file that is not there. A browser asks for them all at once. */
  sizesOf(paths: readonly string[]): number[];
  /** Up to `most` bytes from its start. */
  read(path: string, most: number): Uint8Array;
  /** The path with its links resolved. The file need not exist. */
  realPath(path: string): string;
  /** Throws if a write is sure to fail, as for a read-only file. */
  checkWritable(path: string): void;

  // Only saving/ calls these. A file changes in one step, so that it is never seen half written.
  /** Keeps our other processes from changing the file meanwhile, where the system can. */
  exclusively<Result>(path: string, action: () => Result): Result;
  /** Just before it replaces the file, it fails if that has changed since `seen`. A browser cannot check. */
  replace(path: string, content: Uint8Array, seen?: FileInfo): void;
  /** Not in one step: it is for a log that is too long to hold in memory. It needs no `withFiles`. */
  append(path: string, content: Uint8Array): void;
  /** Overwrites the header of such a log, once its length is known. A browser lacks this. */
  rewriteStart?(path: string, content: Uint8Array): void;
  copy(from: string, to: string): void;
  makeFolder(path: string): void;
  /** Deletes a file, or an empty folder. */
  remove(path: string): void;
}

/** Its message is the reason alone, such as `permission denied`. */
export class FileError extends Error {}

export interface Paths {
  readonly separator: string;
  resolve(folder: string, ...names: string[]): string;
  folderOf(path: string): string;
  nameOf(path: string): string;
  isAbsolute(path: string): boolean;
  /** The same for every spelling of one file. */
  keyOf(path: string): string;
  toUri(path: string): string;
  /** Undefined for a URI that names none of this system's files. */
  fromUri(uri: string): string | undefined;
}

/** Whole messages, to and from one client. */
export interface Channel {
  listen(listener: ChannelListener): void;
  send(message: object): void;
  /** Sends the messages that `send` makes in one write. */
  together(send: () => void): void;
  /** How many bytes have been sent that the client has not yet read. */
  readonly backlog: number;
}

export interface ChannelListener {
  message(message: unknown): void;
  /** A message was not valid JSON. The channel goes on reading. */
  garbled(problem: string): void;
  closed(): void;
}

/** `Timers.after`, for every host. */
export function afterTimeout(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds);
  return () => clearTimeout(timer);
}
