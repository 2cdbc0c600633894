// Every way of starting a session: F5 with or without a launch.json, and the commands.
import {
  debug,
  DebugConfigurationProviderTriggerKind,
  Disposable,
  Uri,
  window,
  workspace,
  type DebugConfiguration,
  type ExtensionContext,
  type WorkspaceFolder,
} from 'vscode';
import { messageOf, registerCommand } from '../common/commands';
import { currentFile } from '../common/current-file';
import type { LanguageServer } from '../editing/language-server';
import { CURRENT_FILE, pathsIn, configurationFor } from '../common/configuration';
import { DEBUG_TYPE } from '../common/manifest';
import { absolutePath, resolve, uriOf } from '../common/paths';
import type { Platform } from '../common/platform';
import { includePathsFor } from '../common/settings';
import { consoleOptions } from './attention';
import { ProgramCards } from './program-cards';

export class Launcher implements Disposable {
  private readonly registrations: Disposable;
  private readonly cards: ProgramCards;
  private lastProgram: Uri | undefined;

  constructor(
    private readonly context: ExtensionContext,
    private readonly platform: Platform,
    private readonly server: LanguageServer,
  ) {
    this.cards = new ProgramCards(platform.storage, server.askTool);
    this.registrations = Disposable.from(
      debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
        createDebugAdapterDescriptor: ({ workspaceFolder }) => platform.debugAdapter(workspaceFolder?.uri),
      }),
      debug.registerDebugConfigurationProvider(DEBUG_TYPE, {
        resolveDebugConfiguration: (_folder, configuration) => this.withProgram(configuration),
        resolveDebugConfigurationWithSubstitutedVariables: (folder, configuration) =>
          this.withSettings(folder, configuration),
      }),
      debug.registerDebugConfigurationProvider(
        DEBUG_TYPE,
        { provideDebugConfigurations: () => [CURRENT_FILE] },
        DebugConfigurationProviderTriggerKind.Dynamic,
      ),
      registerCommand('debugFile', (file?: Uri) => this.start(file, false)),
      registerCommand('resetCard', async () => this.cards.reset(await this.programOf(undefined))),
      registerCommand('runFile', (file?: Uri) => this.start(file, true)),
    );
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async start(file: Uri | undefined, noDebug: boolean): Promise<void> {
    const program = await this.programOf(file);
    await debug.startDebugging(workspace.getWorkspaceFolder(program), configurationFor(program), {
      noDebug,
    });
  }

  /** With no launch.json, F5 gives a configuration with nothing in it. */
  private async withProgram(given: DebugConfiguration): Promise<DebugConfiguration | undefined> {
    const isEmpty = !given.request && given.program === undefined;
    if (!isEmpty && given.program !== CURRENT_FILE.program) return given;
    try {
      const found = configurationFor(await this.programOf(undefined));
      return { ...found, ...given, name: found.name, program: found.program as unknown };
    } catch (error) {
      void window.showErrorMessage(messageOf(error), { modal: true });
      return undefined;
    }
  }

  private async withSettings(
    folder: WorkspaceFolder | undefined,
    given: DebugConfiguration,
  ): Promise<DebugConfiguration> {
    // An invalid attribute is passed on as it is, since the adapter explains it better.
    const paths = pathsIn(given.program).map((each) => absolutePath(folder?.uri ?? Uri.file('/'), each));
    const path = paths.at(-1);
    if (path === undefined || paths.length < [given.program].flat().length) return given;
    const program = uriOf(path);
    if (!path.startsWith('~')) this.lastProgram = program;
    const includePaths: unknown = given.includePaths ?? includePathsFor(program);
    const ownCard: unknown = given.ownCard ?? (await this.cards.ownCardOf(program));
    // Only the adapter knows the home folder, so saves are not moved to a card there.
    if (typeof given.card === 'string' && !given.card.startsWith('~') && folder)
      await this.cards.moveSaves(program, resolve(folder.uri, given.card));
    return { ...given, program: paths.length > 1 ? paths : path, includePaths, ownCard, ...consoleOptions(given) };
  }

  private async programOf(chosen: Uri | undefined): Promise<Uri> {
    const file = chosen ?? currentFile(this.context) ?? this.lastProgram;
    if (!file) throw new Error('Open an assembly source first, or right-click a program in the Explorer.');
    if (file.scheme === 'untitled') throw new Error('Save this file first: programs are built from disk.');
    if (!this.platform.schemes.includes(file.scheme))
      throw new Error('This file is not on a disk. Open its folder in VS Code for the Web, or clone it.');
    return this.server.programOf(file);
  }
}
