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

  /** The sources in a folder, and the folders in it that may hold more. */
  contentsOf(folder: string): { files: string[]; folders: string[] } {
    const { files, paths } = this.host.system;
    const entries = files.list(folder);
    const pathOf = ({ name }: { name: string }): string => paths.resolve(folder, name);
    return {
      files: entries.filter(({ isFolder, name }) => !isFolder && SOURCE_NAME.test(name)).map(pathOf),
      folders: entries.filter(({ isFolder, name }) => isFolder && !SKIPPED_FOLDER.test(name)).map(pathOf),
    };
  }

  /** The other files that one includes. */
  includedBy(file: string): string[] {
    if (this.names.get(file)?.stamp !== this.host.stampOf(file)) this.names.delete(file);
    return this.namesIn(file).flatMap((name) => this.resolve(name, file) ?? []);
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
        const found = nameKey(name) === wanted ? this.resolve(name, file) : undefined;
        return found !== undefined && host.isSameFile(found, path);
      }),
    );
  }

  /** Undefined if the name is of no file, or of the one that it stands in. */
  private resolve(name: string, file: string): string | undefined {
    const { host } = this;
    // The program's own folder is searched too, and that is usually the one above.
    const folders = [host.folderOf(file), ...this.includePaths, host.folderOf(host.folderOf(file)), ...this.roots];
    const found = host.find(name, [...folders, ...this.libraries]);
    return found === undefined || host.isSameFile(found, file) ? undefined : found;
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
      const contents = this.contentsOf(folder);
      for (const file of contents.files) files.push(file);
      for (const inner of depth > 0 ? contents.folders : []) {
        if (folders.length < MAX_FOLDERS) folders.push(inner);
        else this.noteLimit(root);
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
