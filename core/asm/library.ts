// Source that ships with a language, and keeping it and a program out of each other's way.
import { hex } from '../machine/format';
import type { FolderFile, Host } from '../machine/host';
import { note, StatementError } from './diagnostics';
import type { Report } from './report';
import { spanOf, type Extent, type SourceFile, type Sources, type Token } from './source';
import type { SymbolTable } from './symbol-table';
import { isValue, type BuiltIn, type Definition } from './symbols';

/** A label, a constant, a variable or a macro, as a library writes them. */
const DEFINITION = /^\w+(?=:| *=)|(?<=^%macro |^ *\.var +)\w+/gm;

export interface LibraryTraits {
  /** Source that ships with the language, and is found after the user's own files. */
  readonly library?: {
    /** As `Host.shippedFile` takes it. */
    readonly folder: string;
    /** The first and last data addresses that it keeps for itself. */
    readonly variables: readonly [number, number];
    /** How it times frames, for the debugger. */
    readonly frames?: {
      /** What a program calls at the end of each frame, and the label in it at which the wait is over. */
      readonly routine: string;
      readonly endOfWait: string;
      /** The variable that holds a frame's length, and the unit that it counts in. */
      readonly length: string;
      readonly cyclesPerUnit: number;
    };
  };
}

/** The folder that is searched after all of the user's, if the language has one. */
export function libraryFolder({ library }: LibraryTraits, host: Host): string | undefined {
  return library && host.shippedFile(library.folder);
}

/** By each name that one of them defines, in lower case. */
function partsByName(folder: string, host: Host): Map<string, FolderFile> {
  const parts = host.filesIn(folder).filter(({ name }) => name.endsWith('.s'));
  return new Map(
    parts.flatMap((part) =>
      Array.from(host.readText(part.path).text.matchAll(DEFINITION), ([name]) => [name.toLowerCase(), part] as const),
    ),
  );
}

/** What one pass has taken from the library. */
export class Library {
  /** The name that each file was included by, by its path. */
  private readonly names = new Map<string, string>();
  private readonly macros = new Map<string, Token>();

  constructor(
    private readonly language: LibraryTraits & { readonly builtIns: readonly BuiltIn[] },
    private readonly sources: Sources,
    private readonly symbols: SymbolTable,
  ) {
    symbols.adviceOn = (name) => this.adviceOn(name);
  }

  /** The RAM that it keeps for itself, once any part of it is included. */
  get claims(): { first: number; last: number; holder: string }[] {
    const range = this.names.size > 0 ? this.language.library?.variables : undefined;
    return range ? [{ first: range[0], last: range[1], holder: 'the library' }] : [];
  }

  find(name: string): string | undefined {
    const { sources } = this;
    const folder = libraryFolder(this.language, sources.host);
    if (folder === undefined) return undefined;
    const path = sources.once(`library:${name}`, () => sources.host.find(name, [folder]));
    if (path !== undefined) this.names.set(path, name);
    return path;
  }

  /** The file that a path is relative to. One that is handed to a macro of the library is the caller's. */
  namer(path: Token): SourceFile {
    const { file } = path.line;
    return this.names.has(file.path) ? this.sources.read(spanOf(path).file) : file;
  }

  /** The program's own line that led to a place in the library: an include, or a macro's call. */
  caller(at: Extent): Extent {
    let place = at;
    while (this.names.has(place.line.file.path) && place.line.origin) place = place.line.origin.call;
    return place;
  }

  checkSymbol(keys: readonly string[], token: Token): void {
    // Local labels of different scopes may share a key.
    if (this.names.size === 0 || token.text.startsWith('.')) return;
    this.refuseClash(this.symbols.find(keys)?.token, token);
  }

  /** Macros may otherwise share a name, and the library's own calls could then reach the program's. */
  checkMacro(token: Token): void {
    const key = token.text.toLowerCase();
    this.refuseClash(this.macros.get(key), token);
    this.macros.set(key, token);
  }

  /** Once the program is encoded, and so its variables are known. */
  checkProgram(report: Report): void {
    if (this.names.size === 0 || report.isAbandoned) return;
    this.checkBuiltIns(report);
    this.checkVariables(report);
  }

  /** For a name that a program lacks: the part that has it, among those beside a part that the program does include. */
  private adviceOn(name: string): string | undefined {
    const { host } = this.sources;
    const [path, written] = [...this.names].at(0) ?? [];
    if (path === undefined || written === undefined) return undefined;
    const parts = this.sources.once('library names', () => partsByName(host.folderOf(path), host));
    const part = parts.get(name.toLowerCase());
    if (!part || this.names.has(part.path)) return undefined;
    return `; it is in "${written.replace(/[^/\\]*$/, part.name)}", which is not included`;
  }

  /** A program may define `B` or `C` again, but the library means the registers. */
  private checkBuiltIns(report: Report): void {
    const named = this.symbols.definitions.filter(isValue);
    const byName = new Map(named.map((each) => [each.name.toLowerCase(), each]));
    for (const { name, value } of this.language.builtIns) {
      const own = byName.get(name.toLowerCase());
      if (!own || own.value === value) continue;
      const use = this.symbols.references.find(({ target, token }) => target === own && this.partOf(token));
      if (!use) continue;
      const message = `${this.partOf(use.token)} needs the built-in '${name}'; give yours another name`;
      report.add('error', own.token, message, [note(use.token, 'it is used here')]);
    }
  }

  private checkVariables(report: Report): void {
    const [first, last] = this.language.library?.variables ?? [0, -1];
    const endOf = ({ value = 0, length = 0 }: Definition): number => value + length;
    const variables = this.symbols.definitions.filter(({ kind, length }) => kind !== 'label' && length !== undefined);
    const taken = variables.filter(({ token, value = 0 }) => value >= first && value <= last && this.partOf(token));
    for (const own of variables) {
      const { token, value = 0, expression } = own;
      const other = taken.find((each) => value < endOf(each) && (each.value ?? 0) < endOf(own));
      const isAlias = expression?.kind === 'symbol' && expression.reference.target === other;
      if (!other || isAlias || this.partOf(token)) continue;
      const message =
        `'${token.text}' shares its memory with '${other.name}' of ${this.partOf(other.token)}; ` +
        `keep clear of ${hex(first)}h to ${hex(last)}h`;
      report.add('warning', token, message, [note(other.token, 'that is defined here')]);
    }
  }

  /** Whichever came first, the program's is the one to change. */
  private refuseClash(earlier: Token | undefined, later: Token): void {
    if (!earlier) return;
    const [own, shipped] = this.partOf(earlier) ? [later, earlier] : [earlier, later];
    const part = this.partOf(shipped);
    if (!part || this.partOf(own)) return;
    const message = `'${own.text}' is a name in ${part}; give yours another`;
    throw new StatementError(own, message, [note(shipped, 'it is defined here')]);
  }

  /** The name of the library's file in which a token is written, if it is in one. */
  partOf(token: Extent): string | undefined {
    return this.names.size > 0 ? this.names.get(spanOf(token).file) : undefined;
  }
}
