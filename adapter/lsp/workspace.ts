import type { Location, Range } from 'vscode-languageserver';
import { libraryFolder } from '../../core/asm/library';
import type { SourceFile, Span } from '../../core/asm/source';
import { MACHINES } from '../../core/chips/registry';
import { buildSource } from '../../core/launch/launch';
import { InputError } from '../../core/machine/errors';
import type { System } from '../host/system';
import { Analysis } from './analysis';
import { IncludeGraph, STALE_MILLISECONDS } from './include-graph';
import { definesFor, launchFileIn, linkedFiles } from './launch-file';
import { OverlayHost } from './overlay-host';

const MAX_ANALYSES = 64;

/** One file, as part of one program. */
export interface View {
  readonly workspace: Workspace;
  readonly analysis: Analysis;
  readonly file: SourceFile;
}

export function rangeOf({ line, column, length }: Omit<Span, 'file'>): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: line - 1, character: column - 1 + length } };
}

/** The programs in the user's folders, built from the editor's text when they are needed. */
export class Workspace {
  readonly host: OverlayHost;
  readonly graph: IncludeGraph;
  /** By the key of each file, as the client spells it. In order of last edit. */
  private readonly uris = new Map<string, string>();
  private readonly analyses = new Map<string, Analysis | InputError>();
  /** When each file that the analyses read had last been changed. */
  private readonly stamps = new Map<string, number>();
  private isDiskKnown = false;

  constructor(system: System) {
    this.host = new OverlayHost(system);
    const libraries = MACHINES.flatMap(({ language }) => libraryFolder(language, this.host) ?? []);
    this.graph = new IncludeGraph(this.host, libraries);
  }

  get openPaths(): string[] {
    return Array.from(this.uris.values(), (uri) => this.pathOf(uri));
  }

  /** Anything that may read a file runs in here, in the order asked. */
  withFiles<Result>(work: () => Result): Promise<Result> {
    const trusted = this.isDiskKnown ? STALE_MILLISECONDS : 0;
    this.isDiskKnown = true;
    return this.host.system.withFiles(work, trusted);
  }

  pathOf(uri: string): string {
    // Text that has never been saved gets a name that no file has.
    return this.host.system.paths.fromUri(uri) ?? this.host.resolve(encodeURIComponent(uri));
  }

  configure(roots: readonly string[], includePaths: readonly string[]): void {
    this.graph.roots = roots;
    this.graph.includePaths = includePaths.flatMap((path) =>
      (roots.length > 0 ? roots : ['']).map((root) => this.host.resolve(path, root)),
    );
    this.diskChanged();
  }

  edited(uri: string, text: string | undefined): void {
    const path = this.pathOf(uri);
    const isNew = !this.uris.delete(this.host.keyOf(path));
    if (text === undefined) {
      this.host.close(path);
    } else {
      this.host.setText(path, text);
      this.uris.set(this.host.keyOf(path), uri);
    }
    this.graph.forget(path);
    // It may be the file that another program could not find.
    if (isNew) return this.diskChanged();
    for (const [program, analysis] of this.analyses) {
      if (analysis instanceof InputError || analysis.fileAt(path)) this.analyses.delete(program);
    }
  }

  diskChanged(): void {
    this.graph.forget();
    this.analyses.clear();
    this.stamps.clear();
    this.isDiskKnown = false;
  }

  /** Not every client says when files change. Returns whether one has. */
  noticeChanges(): boolean {
    const hasChanged = [...this.stamps].some(([path, stamp]) => this.host.stampOf(path) !== stamp);
    if (hasChanged) this.diskChanged();
    return hasChanged;
  }

  uriOf(path: string): string {
    return this.uris.get(this.host.keyOf(path)) ?? this.host.system.paths.toUri(path);
  }

  locationOf(span: Span): Location {
    return { uri: this.uriOf(span.file), range: rangeOf(span) };
  }

  /** An error stands for a program that cannot be built at all, as when its comment names an unknown machine. */
  analyse(program: string): Analysis | InputError {
    let analysis = this.analyses.get(program);
    if (!analysis) {
      analysis = this.build(program);
      const read = analysis instanceof InputError ? [] : [...analysis.build.sources.files.keys()];
      for (const path of [...read, ...this.launchFiles])
        if (!this.stamps.has(path)) this.stamps.set(path, this.host.stampOf(path));
      if (this.analyses.size >= MAX_ANALYSES) this.analyses.clear();
      this.analyses.set(program, analysis);
    }
    return analysis;
  }

  get launchFiles(): string[] {
    return this.graph.roots.map((root) => launchFileIn(root, this.host));
  }

  /** The same, built now and not kept. */
  build(program: string): Analysis | InputError {
    try {
      const { roots, includePaths } = this.graph;
      const modules = linkedFiles(program, roots, this.host);
      const defines = definesFor(program, roots, this.host);
      const { definition, build, isForeign } = buildSource({ program, modules, includePaths, defines }, this.host);
      return new Analysis(definition, build, isForeign);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  /** Of the programs that really include a file, the one edited last, else the nearest. */
  programOf(path: string): string {
    const recent = [...this.uris.keys()];
    const recency = (program: string): number => recent.indexOf(this.host.keyOf(program));
    const candidates = this.graph.programsOf(path).sort((a, b) => recency(b) - recency(a));
    return candidates.find((program) => this.viewIn(program, path)) ?? path;
  }

  view(uri: string): View | undefined {
    const path = this.pathOf(uri);
    return this.viewIn(this.programOf(path), path);
  }

  viewIn(program: string, path: string): View | undefined {
    const analysis = this.analyse(program);
    if (analysis instanceof InputError) return undefined;
    const file = analysis.fileAt(path);
    return file && { workspace: this, analysis, file };
  }
}
