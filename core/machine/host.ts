export type Encoding = 'utf-8' | 'utf-16' | 'shift-jis' | 'latin-1';

export interface SourceText {
  /** With no byte-order mark and no final 1Ah. Line endings are as saved. */
  readonly text: string;
  readonly encoding: Encoding;
}

export interface FolderFile {
  readonly name: string;
  readonly path: string;
  /** Up to `most` bytes from its start. */
  readonly read: (most: number) => Uint8Array;
}

/** The outside world, as core needs it. Paths are absolute. A failure is an `InputError` that names the file. */
export interface Host {
  exists(path: string): boolean;
  readBytes(path: string): Uint8Array;
  readText(path: string): SourceText;
  /** What lies in the folder itself, without folders and links. */
  filesIn(folder: string): FolderFile[];
  /** Whether a file's content is text, whatever its name. */
  isText(path: string): boolean;
  encode(text: string, encoding: Encoding): Uint8Array;
  decode(bytes: Uint8Array, encoding: Encoding): string;
  /** Lower-case hex. */
  sha256(bytes: Uint8Array): string;
  /** Finds `name`, written with either slash and in any case, in the first of `folders` that has it. */
  find(name: string, folders: readonly string[]): string | undefined;
  /** Makes a path absolute, from `folder` or else the working folder. */
  resolve(path: string, folder?: string): string;
  /** Whether two paths name one file, through links and differences of case. */
  isSameFile(first: string, second: string): boolean;
  /** The same for every spelling of one file's path. */
  keyOf(path: string): string;
  folderOf(path: string): string;
  nameOf(path: string): string;
  readonly workingFolder: string;
  /** The path of a file that ships under core/chips/, such as `vms/bios/main.s`. */
  shippedFile(name: string): string;
  /** What `packFirmware` made of a folder under core/chips/ when the bundle was built. Undefined outside a bundle. */
  packedFirmware(folder: string): string | undefined;
}
