import {
  CodeActionKind,
  ErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type MarkupKind,
  type MessageReader,
  type MessageWriter,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { MACHINES } from '../../core/chips/registry';
import type { Channel, System } from '../host/system';
import type { LanguageRequests } from '../messages';
import { incomingCalls, outgoingCalls, prepareCallHierarchy } from './features/call-hierarchy';
import { completionsAt } from './features/completion';
import { cycleHints } from './features/costs';
import { diagnose, quickFixes } from './features/diagnostics';
import { disassemblyEdit, disassemblyFixes, type DisassembleHere } from './features/disassembly';
import { hoverAt } from './features/hover';
import { definitionAt, highlightsAt, linksIn, prepareRename, referencesAt, rename } from './features/navigation';
import { documentSymbols, flatSymbols, foldingRanges, semanticTokens, TOKEN_LEGEND } from './features/outline';
import { WorkspaceSymbols } from './features/workspace-symbols';
import { serveTests } from './tests';
import { serveTools } from './tools';
import { ChannelWriter, ForgivingReader } from './transport';
import { Workspace, type View } from './workspace';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['.', ',', '#', '@', '"', '/'] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix], resolveProvider: true },
  callHierarchyProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  documentLinkProvider: {},
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
  inlayHintProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Long enough to gather a burst of edits, and too short to notice. */
const DIAGNOSTICS_DELAY_MILLISECONDS = 5;

/** The `pocket` section, as far as it can be trusted. */
interface Settings {
  readonly includePaths?: unknown;
  readonly inlayHints?: { readonly cycles?: unknown } | null;
}

class Server {
  private client: ClientCapabilities = {};
  private roots: string[] = [];
  private settings: Settings = {};
  private published = new Set<string>();
  private readonly symbols: WorkspaceSymbols;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
  ) {
    this.symbols = new WorkspaceSymbols(workspace);
    this.workspace.graph.onLimit = (message) => {
      connection
        .sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message })
        .catch(() => undefined);
    };
    this.followLifecycle();
    this.followDocuments();
    this.answerQuestions();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private followLifecycle(): void {
    const { connection } = this;
    const pathOf = (uri: string): string => this.workspace.pathOf(uri);
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
      this.client = capabilities;
      this.roots = (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).map(pathOf);
      this.configure(initializationOptions);
      return { capabilities: CAPABILITIES, serverInfo: { name: 'pocket-debug' } };
    });
    connection.onShutdown(() => this.stop());
    connection.onInitialized(() => {
      void this.pullSettings();
      if (!this.client.workspace?.workspaceFolders) return;
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = removed.map(({ uri }) => pathOf(uri));
        this.roots = [...this.roots.filter((root) => !gone.includes(root)), ...added.map(({ uri }) => pathOf(uri))];
        this.configure(this.settings);
      });
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      const pushed = (settings as { pocket?: unknown } | null)?.pocket;
      if (pushed) this.configure(pushed);
      else void this.pullSettings();
    });
  }

  private followDocuments(): void {
    const { connection, workspace } = this;
    const documents = new TextDocuments(TextDocument);
    const edited = (uri: string, text?: string): void => {
      workspace.withFiles(() => workspace.edited(uri, text)).catch((error: unknown) => this.complain(error));
      this.diagnoseSoon();
    };
    const diskChanged = (): void => {
      workspace.diskChanged();
      this.diagnoseSoon();
    };
    documents.onDidChangeContent(({ document }) => edited(document.uri, document.getText()));
    documents.onDidClose(({ document }) => edited(document.uri));
    documents.onDidSave(diskChanged);
    connection.onDidChangeWatchedFiles(diskChanged);
    documents.listen(connection);
  }

  private answerQuestions(): void {
    const { connection, workspace } = this;
    const inFile =
      <Params extends { textDocument: TextDocumentIdentifier }, Result>(
        answer: (view: View, params: Params) => Result | undefined,
      ) =>
      (params: Params): Promise<Result | null> =>
        workspace.withFiles(() => {
          if (workspace.noticeChanges()) this.diagnoseSoon();
          const view = workspace.view(uriIn(params?.textDocument));
          return view && !view.analysis.isForeign ? (answer(view, params) ?? null) : null;
        });
    connection.onHover(inFile((view, { position }) => hoverAt(view, position, this.hoverFormat)));
    connection.onCompletion(inFile((view, { position }) => completionsAt(view, position)));
    connection.onCodeAction(
      inFile((view, { range, context }) => [
        ...quickFixes(view, range, context.diagnostics),
        ...(this.client.textDocument?.codeAction?.resolveSupport ? disassemblyFixes(view, range) : []),
      ]),
    );
    connection.onCodeActionResolve(async (action) => {
      const here = action.data as DisassembleHere | undefined;
      return here ? { ...action, edit: (await inFile(disassemblyEdit)(here)) ?? undefined } : action;
    });
    const { callHierarchy } = connection.languages;
    callHierarchy.onPrepare(inFile((view, { position }) => prepareCallHierarchy(view, position)));
    callHierarchy.onIncomingCalls(({ item }) => inFile((view) => incomingCalls(view, item))({ textDocument: item }));
    callHierarchy.onOutgoingCalls(({ item }) => inFile((view) => outgoingCalls(view, item))({ textDocument: item }));
    connection.onDefinition(inFile((view, { position }) => definitionAt(view, position)));
    connection.onReferences(
      inFile((view, { position, context }) => referencesAt(view, position, context.includeDeclaration)),
    );
    connection.onDocumentHighlight(inFile((view, { position }) => highlightsAt(view, position)));
    connection.onPrepareRename(inFile((view, { position }) => prepareRename(view, position)));
    connection.onRenameRequest((params) => {
      // An edit to text that has changed would corrupt it, so a file's date is not trusted here.
      workspace.diskChanged();
      return inFile((view) => rename(view, params.position, params.newName))(params);
    });
    connection.onDocumentSymbol(inFile((view) => (this.nestsSymbols ? documentSymbols(view) : flatSymbols(view))));
    connection.onDocumentLinks(inFile(linksIn));
    connection.onFoldingRanges(inFile(foldingRanges));
    connection.onWorkspaceSymbol(({ query }, token) => this.symbols.search(query, token));
    connection.languages.semanticTokens.on(async (params) => (await inFile(semanticTokens)(params)) ?? { data: [] });
    connection.languages.inlayHint.on(inFile((view, { range }) => (this.showsCycles ? cycleHints(view, range) : [])));
    connection.onRequest(
      'pocket/programOf',
      (params?: TextDocumentIdentifier): Promise<LanguageRequests['pocket/programOf'][1]> =>
        workspace.withFiles(() => {
          const path = workspace.pathOf(uriIn(params));
          const program = workspace.programOf(path);
          const { language } = workspace.viewIn(program, path)?.analysis.definition ?? MACHINES[0];
          return { uri: workspace.uriOf(program), language: language.id };
        }),
    );
  }

  private get hoverFormat(): MarkupKind {
    return this.client.textDocument?.hover?.contentFormat?.includes('markdown') ? 'markdown' : 'plaintext';
  }

  private get nestsSymbols(): boolean {
    return this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport === true;
  }

  /** A client with no settings of ours has its own switch for hints. */
  private get showsCycles(): boolean {
    return this.settings.inlayHints?.cycles !== false;
  }

  private async pullSettings(): Promise<void> {
    if (!this.client.workspace?.configuration) return;
    const pulled: unknown = await this.connection.workspace.getConfiguration('pocket').catch(() => undefined);
    if (pulled) this.configure(pulled);
  }

  private configure(settings: unknown): void {
    const showedCycles = this.showsCycles;
    this.settings = typeof settings === 'object' && settings !== null ? settings : {};
    const { includePaths } = this.settings;
    const paths = Array.isArray(includePaths) ? includePaths.filter((path) => typeof path === 'string') : [];
    this.workspace.configure(this.roots, paths);
    this.symbols.forget();
    if (this.workspace.openPaths.length === 0) return;
    this.diagnoseSoon();
    if (showedCycles !== this.showsCycles && this.client.workspace?.inlayHint?.refreshSupport) {
      this.connection.languages.inlayHint.refresh().catch(() => undefined);
    }
  }

  private diagnoseSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.publish().catch((error: unknown) => this.complain(error));
    }, DIAGNOSTICS_DELAY_MILLISECONDS);
  }

  private complain(error: unknown): void {
    this.connection.console.error(`internal error: ${String(error)}`);
  }

  private async publish(): Promise<void> {
    const found = await this.workspace.withFiles(() => diagnose(this.workspace));
    const uris = new Set([...this.published, ...found.keys()]);
    this.published = new Set(found.keys());
    await Promise.all(
      Array.from(uris, (uri) => this.connection.sendDiagnostics({ uri, diagnostics: found.get(uri) ?? [] })),
    );
  }
}

function uriIn(document: TextDocumentIdentifier | undefined): string {
  if (typeof document?.uri !== 'string')
    throw new ResponseError(ErrorCodes.InvalidParams, 'the request names no document');
  return document.uri;
}

/** Settles when the client has gone. `connect` is the library's, which differs between Node and a browser. */
export function serveLsp(
  channel: Channel,
  system: System,
  connect: (reader: MessageReader, writer: MessageWriter) => Connection,
): Promise<void> {
  const reader = new ForgivingReader(channel);
  const connection = connect(reader, new ChannelWriter(channel));
  const server = new Server(connection, new Workspace(system));
  serveTools(connection, system);
  serveTests(connection, system);
  connection.listen();
  return new Promise((resolve) =>
    reader.onClose(() => {
      server.stop();
      resolve();
    }),
  );
}
