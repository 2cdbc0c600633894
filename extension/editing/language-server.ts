// Runs the language server, and gives each source the language of the program that it is part of.
import {
  Disposable,
  languages,
  Uri,
  workspace,
  type CancellationToken,
  type ExtensionContext,
  type TextDocument,
} from 'vscode';
import { RevealOutputChannelOn, type BaseLanguageClient } from 'vscode-languageclient';
import type { LanguageRequests } from '../../adapter/messages';
import { languageIds } from '../common/manifest';
import type { AskTool, Platform } from '../common/platform';

type Program = LanguageRequests['pocket/programOf'][1];

/** F5 goes ahead with the file itself after this long. */
const PATIENCE_MS = 4000;

export class LanguageServer implements Disposable {
  private readonly client: BaseLanguageClient;
  private readonly languageIds: string[];
  private readonly registrations: Disposable;
  private started: Promise<void> | undefined;
  /** The last language found for each file. Only a change is applied, so that a language chosen by the user stays. */
  private readonly detected = new Map<string, string>();

  constructor(
    context: ExtensionContext,
    private readonly platform: Platform,
  ) {
    this.languageIds = languageIds(context);
    const watcher = workspace.createFileSystemWatcher('**/*.{s,S,asm,ASM,i,inc,h,png,gif,bmp,tmx,tmj,tsx,tsj,mid}');
    this.client = platform.languageClient('pocket', 'Pocket Debug', {
      documentSelector: platform.schemes.flatMap((scheme) =>
        this.languageIds.map((language) => ({ scheme, language })),
      ),
      // The build task's problem matcher has the same owner, so each replaces the other's findings.
      diagnosticCollectionName: 'pocket',
      synchronize: { configurationSection: 'pocket', fileEvents: watcher },
      revealOutputChannelOn: RevealOutputChannelOn.Never,
    });
    this.registrations = Disposable.from(
      watcher,
      workspace.onDidOpenTextDocument((document) => this.detectLanguage(document)),
      workspace.onDidSaveTextDocument((document) => this.detectLanguage(document)),
      workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.detected.delete(uri.toString())),
    );
    for (const document of workspace.textDocuments) void this.detectLanguage(document);
  }

  /** The main source that includes this file. The file itself if there is none, or if the server is slow or has failed. */
  async programOf(file: Uri): Promise<Uri> {
    const impatience = new Promise<undefined>((resolve) => setTimeout(() => resolve(undefined), PATIENCE_MS));
    const program = await Promise.race([this.ask(file), impatience]);
    return program ? Uri.parse(program.uri) : file;
  }

  readonly askTool: AskTool = (name, params, token) => this.request(name, params, token);

  dispose(): void {
    this.registrations.dispose();
    if (this.client.isRunning()) void this.client.dispose();
  }

  private async request<Result>(name: string, params: object, token?: CancellationToken): Promise<Result> {
    await (this.started ??= this.client.start());
    return token ? this.client.sendRequest<Result>(name, params, token) : this.client.sendRequest<Result>(name, params);
  }

  private async ask(file: Uri): Promise<Program | undefined> {
    try {
      return await this.request<Program>('pocket/programOf', { uri: file.toString() });
    } catch {
      // The client has logged the cause in its output channel.
      return undefined;
    }
  }

  private async detectLanguage(document: TextDocument): Promise<void> {
    if (!this.platform.schemes.includes(document.uri.scheme) || !this.languageIds.includes(document.languageId)) return;
    const language = (await this.ask(document.uri))?.language;
    if (language === undefined || document.isClosed) return;
    const key = document.uri.toString();
    const before = this.detected.get(key) ?? this.languageIds[0];
    this.detected.set(key, language);
    if (language !== before && document.languageId === before) {
      await languages.setTextDocumentLanguage(document, language);
    }
  }
}
