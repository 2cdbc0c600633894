import type { CancellationToken, DebugAdapterDescriptor, Pseudoterminal, Uri } from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import type { TestRequests, ToolRequests } from '../../adapter/messages';

type Tools = ToolRequests & TestRequests;

export type AskTool = <Name extends keyof Tools>(
  name: Name,
  params: Tools[Name][0],
  token?: CancellationToken,
) => Promise<Tools[Name][1]>;

/** How the servers are started: as processes under Node, and as workers in a browser. */
export interface Platform {
  /** The URI schemes of the files that the servers can read. */
  readonly schemes: readonly string[];
  /** The extension's storage folder, by a URI that the servers can use. */
  readonly storage: Uri;
  debugAdapter(folder: Uri | undefined): DebugAdapterDescriptor;
  languageClient(id: string, name: string, options: LanguageClientOptions): BaseLanguageClient;
  /** Runs `pocket-debug build` with these arguments. */
  buildTerminal(args: string[], folder: Uri, askTool: AskTool): Pseudoterminal;
}
