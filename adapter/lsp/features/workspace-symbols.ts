import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type SymbolInformation,
  type SymbolKind,
} from 'vscode-languageserver';
import { spanOf, type Span } from '../../../core/asm/source';
import { InputError } from '../../../core/machine/errors';
import type { Analysis } from '../analysis';
import type { Workspace } from '../workspace';
import { symbolKindOf } from './outline';

const MAX_FOLDERS = 50_000;
const MAX_SYMBOLS_FOUND = 1000;
/** Other requests get a turn this often. */
const SLICE_MILLISECONDS = 10;

interface Named extends Span {
  readonly name: string;
  readonly kind: SymbolKind;
}

interface Indexed {
  /** When each file that the program was built from had last been changed. */
  readonly stamps: readonly (readonly [path: string, stamp: number])[];
  readonly symbols: readonly Named[];
}

/** The symbols of every program in the workspace. A program is built again only if one of its files has changed. */
export class WorkspaceSymbols {
  private readonly programs = new Map<string, Indexed>();

  constructor(private readonly workspace: Workspace) {}

  /** After a change of settings. */
  forget(): void {
    this.programs.clear();
  }

  async search(query: string, token: CancellationToken): Promise<SymbolInformation[]> {
    const { workspace } = this;
    const letters = [...query.toLowerCase()];
    const found = new Map<string, Named>();
    const add = (symbols: readonly Named[]): void => {
      for (const symbol of symbols) {
        let at = 0;
        const name = symbol.name.toLowerCase();
        const isMatch = letters.every((letter) => (at = name.indexOf(letter, at) + 1) > 0);
        if (isMatch) found.set(`${symbol.line}:${symbol.column}:${symbol.file}`, symbol);
      }
    };
    await this.inSlices(workspace.openPaths, token, (path) =>
      add(symbolsOf(workspace.analyse(workspace.programOf(path)))),
    );
    await this.inSlices(await this.allPrograms(token), token, (program) => {
      if (found.size < MAX_SYMBOLS_FOUND) add(this.symbolsIn(program));
    });
    return [...found.values()]
      .slice(0, MAX_SYMBOLS_FOUND)
      .map(({ name, kind, ...span }) => ({ name, kind, location: workspace.locationOf(span) }));
  }

  /** The files that nothing includes. */
  private async allPrograms(token: CancellationToken): Promise<string[]> {
    const { graph, host } = this.workspace;
    const folders = [...graph.roots];
    const files: string[] = [];
    await this.inSlices(folders, token, (folder) => {
      const contents = graph.contentsOf(folder);
      for (const file of contents.files) files.push(file);
      for (const inner of contents.folders) if (folders.length < MAX_FOLDERS) folders.push(inner);
    });
    const byKey = new Map<string, string>();
    const included = new Set<string>();
    await this.inSlices(files, token, (file) => {
      for (const other of graph.includedBy(file)) included.add(host.keyOf(other));
      byKey.set(host.keyOf(file), file);
    });
    return [...byKey].flatMap(([key, file]) => (included.has(key) ? [] : file));
  }

  /** The library's are left out, since the programs that are open bring them. */
  private symbolsIn(program: string): readonly Named[] {
    const { workspace } = this;
    const { host, graph } = workspace;
    const known = this.programs.get(program);
    if (known?.stamps.every(([path, stamp]) => !host.isOpen(path) && host.stampOf(path) === stamp))
      return known.symbols;
    const analysis = workspace.build(program);
    const read = analysis instanceof InputError ? [program] : [...analysis.build.sources.files.keys()];
    const own = new Set(read.filter((path) => !graph.isInLibrary(path)));
    const symbols = symbolsOf(analysis).filter(({ file }) => own.has(file));
    // Text that is not saved has no date, so NaN keeps what came from it from being used again.
    const stamps = [...own, ...workspace.launchFiles].map(
      (path) => [path, host.isOpen(path) ? NaN : host.stampOf(path)] as const,
    );
    this.programs.set(program, { stamps, symbols });
    return symbols;
  }

  /** The list may grow meanwhile. A visit that has to wait for a file is made again, so it must read before it changes anything. */
  private async inSlices<Item>(
    items: readonly Item[],
    token: CancellationToken,
    visit: (item: Item) => void,
  ): Promise<void> {
    let next = 0;
    while (next < items.length) {
      await new Promise((resolve) => setTimeout(resolve));
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The search was cancelled.');
      await this.workspace.withFiles(() => {
        const end = Date.now() + SLICE_MILLISECONDS;
        for (; next < items.length && Date.now() < end; next++) visit(items[next]);
      });
    }
  }
}

function symbolsOf(analysis: Analysis | InputError): Named[] {
  const definitions = analysis instanceof InputError || analysis.isForeign ? [] : analysis.build.index.definitions;
  return definitions
    .filter(({ kind }) => kind !== 'parameter')
    .map((each) => ({ ...spanOf(each.token), name: each.name, kind: symbolKindOf(each) }));
}
