import { InputError } from '../machine/errors';
import type { Host } from '../machine/host';
import type { Budget } from './budget';
import { FatalError, StatementError, UnreadSourceError } from './diagnostics';
import type { Input, Rewrite } from './input';
import type { Library } from './library';
import { fail } from './scanner';
import { SeenPlaces, type SourceFile, type Sources, type Token } from './source';

/** Finds and reads the files that a source names, in one pass. */
export class NamedFiles {
  readonly links: { token: Token; path: string }[] = [];
  /** Searched after the usual places. */
  private readonly folders: string[] = [];
  private readonly linked = new SeenPlaces();

  constructor(
    private readonly sources: Sources,
    private readonly library: Library,
    private readonly input: Input,
    private readonly budget: Budget,
  ) {}

  /** A relative one is tried from the file that names it, and from the working folder. */
  addFolder(name: Token): void {
    const { text, line } = name;
    this.budget.spend(name, 1000);
    const { host } = this.sources;
    const written = text.replaceAll('\\', '/');
    for (const folder of [host.resolve(written, host.folderOf(line.file.path)), host.resolve(written)]) {
      if (!this.folders.includes(folder)) this.folders.push(folder);
    }
  }

  /** Runs `read`, and blames `name` for what it finds wrong with a file. */
  reading<Content>(name: Token, read: (path: string) => Content): Content {
    const path = this.find(name);
    try {
      return read(path);
    } catch (error) {
      throw error instanceof InputError ? new StatementError(name, error.message) : error;
    }
  }

  /** A binary file's content in some `form`, which is worked out once however often it is included. */
  converted<Content>(name: Token, form: string, convert: (bytes: Uint8Array) => Content): Content {
    return this.parsed(name, form, (path, host) => convert(host.readBytes(path)));
  }

  /** The same for a file that is text, or that names others. */
  parsed<Content>(name: Token, form: string, parse: (path: string, host: Host) => Content): Content {
    const { sources } = this;
    return this.reading(name, (path) => sources.once(`${form}:${path}`, () => parse(path, sources.host)));
  }

  include(name: Token, rewrite?: Rewrite): void {
    let file: SourceFile;
    try {
      file = this.reading(name, (path) => this.sources.read(path));
    } catch (error) {
      const isUnread = error instanceof StatementError && !(error instanceof FatalError);
      throw isUnread ? new UnreadSourceError(error.at, error.message, error.notes) : error;
    }
    this.input.enterFile(name, file, rewrite);
  }

  private find(name: Token): string {
    const { library } = this;
    const { text } = name;
    this.budget.spend(name, 10);
    const path = this.sources.find(text, library.namer(name), this.folders) ?? library.find(text);
    if (path === undefined) fail(name, `cannot find '${text}' beside this file or on the include path`);
    if (this.linked.isNew(name)) this.links.push({ token: name, path });
    return path;
  }
}
