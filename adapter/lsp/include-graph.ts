import { InputError } from '../../core/machine/errors';
import type { Paths } from '../host/system';
import type { OverlayHost } from './overlay-host';

const SOURCE_NAME = /\.(s|asm|i|inc)$/i;
const SKIPPED_FOLDER = /^(\..*|node_modules)$/;
const INCLUDE = /^[^;\n\r]{0,80}?\binclude[ \t]+(?:(?:asm|cpp)[ \t]+)?(?:"([^"\n\r]+)"|'([^'\n\r]+)'|([^\s,;]+))/gim;
const MAX_FOLDERS = 2000;
/** Not every client says when files change, so what is known of the disk is not trusted for longer. */
export const STALE_MILLISECONDS = 5000;

/** Which files include which, from a quick look at their text and without building any. */
export class IncludeGraph {
  roots: readonly string[] = [];
  includePaths: readonly string[] = [];
  /** Told once of each root that has too many folders to search. */
  onLimit: (message: string) => void = () => undefined;
  private readonly overgrown = new Set<string>();
  private readonly listings = new Map<string, string[]>();
  private readonly names = new Map<string, { stamp: number; names: string[] }>();
  private listedAt = 0;

  constructor(
    private readonly host: OverlayHost,
    private readonly libraries: readonly string[],
  ) {}

  /** Such a file is only ever part of a program, and is not the user's to change. */
  isInLibrary(path: string): boolean {
    const { host } = this;
    return this.libraries.some((folder) =>
      host.keyOf(path).startsWith(host.keyOf(folder) + host.system.paths.separator),
    );
  }

  forget(path?: string): void {
    if (path === undefined) this.listings.clear();
    else this.names.delete(path);
  }

  /** The files that nothing includes. */
  allPrograms(): string[] {
    const files = this.roots.flatMap((root) => this.sourcesUnder(root, Infinity));
    const included = new Set(files.flatMap((file) => this.namesIn(file).map(nameKey)));
    return files.filter((file) => !included.has(nameKey(file)) || this.includersOf(file).length === 0);
  }

  /** The programs that a file is part of, nearest first: itself, if nothing includes it. */
  programsOf(path: string): string[] {
    const programs: string[] = [];
    const seen = new Map([[this.host.keyOf(path), path]]);
    for (const file of seen.values()) {
      const includers = this.includersOf(file);
      if (includers.length === 0 && !this.isInLibrary(file)) programs.push(file);
      for (const includer of includers)
        if (!seen.has(this.host.keyOf(includer))) seen.set(this.host.keyOf(includer), includer);
    }
    const nearness = (program: string): number => sharedLength(this.host.system.paths, program, path);
    return programs.length > 0 ? programs.sort((a, b) => nearness(b) - nearness(a)) : [path];
  }

  private includersOf(path: string): string[] {
    const { host } = this;
    const wanted = nameKey(path);
    return this.neighboursOf(path).filter((file) =>
      this.namesIn(file).some((name) => {
        if (nameKey(name) !== wanted) return false;
        // The program's own folder is searched too, and that is usually the one above.
        const folders = [host.folderOf(file), ...this.includePaths, host.folderOf(host.folderOf(file)), ...this.roots];
        const found = host.find(name, [...folders, ...this.libraries]);
        return found !== undefined && host.isSameFile(found, path) && !host.isSameFile(file, path);
      }),
    );
  }

  /** A file outside the workspace is usually included from its own folder or the one above. */
  private neighboursOf(path: string): string[] {
    const { host } = this;
    const sep = host.system.paths.separator;
    const root = this.roots.find((folder) => path.startsWith(folder.endsWith(sep) ? folder : folder + sep));
    if (root !== undefined) {
      const files = this.sourcesUnder(root, Infinity);
      if (!this.overgrown.has(root)) return files;
      const above: string[] = [];
      for (let folder = host.folderOf(path); folder.length > root.length; folder = host.folderOf(folder))
        above.push(folder);
      return [...new Set([...above.flatMap((folder) => this.sourcesUnder(folder, 0)), ...files])];
    }
    const folders = [host.folderOf(path), host.folderOf(host.folderOf(path))];
    const nearby = folders.flatMap((folder) => this.sourcesUnder(folder, 0));
    return [...new Set([...nearby, ...this.roots.flatMap((folder) => this.sourcesUnder(folder, Infinity))])];
  }

  private sourcesUnder(root: string, depth: number): string[] {
    if (Date.now() - this.listedAt > STALE_MILLISECONDS) this.listings.clear();
    let files = this.listings.get(`${depth}:${root}`);
    if (files) return files;
    files = [];
    const folders = [root];
    for (const folder of folders) {
      for (const entry of this.host.system.files.list(folder)) {
        const { name } = entry;
        if (!entry.isFolder && SOURCE_NAME.test(name)) files.push(this.host.system.paths.resolve(folder, name));
        const isEntered = depth > 0 && entry.isFolder && !SKIPPED_FOLDER.test(name);
        if (isEntered && folders.length < MAX_FOLDERS) folders.push(this.host.system.paths.resolve(folder, name));
        else if (isEntered) this.noteLimit(root);
      }
    }
    for (const file of files) if (this.names.get(file)?.stamp !== this.host.stampOf(file)) this.names.delete(file);
    this.listings.set(`${depth}:${root}`, files);
    this.listedAt = Date.now();
    return files;
  }

  private noteLimit(root: string): void {
    if (this.overgrown.has(root)) return;
    this.overgrown.add(root);
    this.onLimit(
      `Pocket Debug searches only ${MAX_FOLDERS} folders of ${root} for programs, and those above each open file. ` +
        'Rename and references may miss the rest: open a smaller folder.',
    );
  }

  private namesIn(file: string): string[] {
    let known = this.names.get(file);
    if (!known) {
      const matches = [...this.textOf(file).matchAll(INCLUDE)];
      known = {
        stamp: this.host.stampOf(file),
        names: matches.map(([, double, single, bare]) => double ?? single ?? bare),
      };
      this.names.set(file, known);
    }
    return known.names;
  }

  private textOf(file: string): string {
    try {
      const { text } = this.host.readText(file);
      return /include/i.test(text) ? text : '';
    } catch (error) {
      if (error instanceof InputError) return '';
      throw error;
    }
  }
}

function nameKey(path: string): string {
  return path
    .replace(/^.*[/\\]/s, '')
    .normalize()
    .toLowerCase();
}

function sharedLength(paths: Paths, first: string, second: string): number {
  const [ours, theirs] = [first, second].map((path) => paths.folderOf(path).split(paths.separator));
  const differing = ours.findIndex((folder, index) => folder !== theirs[index]);
  return differing < 0 ? ours.length + 0.5 : differing;
}
