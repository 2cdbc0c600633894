// The extension only registers things, starts the two servers and shows the LCD.
import { commands, Uri, type ExtensionContext } from 'vscode';
import { registerCommand } from './common/commands';
import type { Platform } from './common/platform';
import { registerAttention } from './debugging/attention';
import { HeatMap } from './debugging/heat-map';
import { registerInspection } from './debugging/inspection';
import { Launcher } from './debugging/launcher';
import { registerLiveEdits } from './debugging/live-edits';
import { Problems } from './debugging/problems';
import { SessionFiles } from './debugging/session-files';
import { registerBuildTask } from './editing/build-task';
import { registerDisassembly } from './editing/disassembly';
import { registerExportPage } from './editing/export-page';
import { LanguageServer } from './editing/language-server';
import { registerNewProject } from './editing/new-project';
import { TestExplorer } from './testing/explorer';
import { registerCardEditor } from './views/card-editor';
import { LcdPanels } from './views/lcd/panels';
import { MemoryView } from './views/memory';
import { registerTimeline } from './views/timeline';

export function activateOn(platform: Platform, context: ExtensionContext): void {
  const server = new LanguageServer(context, platform);
  const files = new SessionFiles(server);
  context.subscriptions.push(
    server,
    files,
    new Launcher(context, platform, server),
    new LcdPanels(context, files),
    new MemoryView(context),
    registerTimeline(context),
    registerCardEditor(context, server.askTool),
    new Problems(),
    new HeatMap(platform.storage),
    registerAttention(),
    registerBuildTask(context, platform, server),
    registerExportPage(context, server),
    registerDisassembly(context, server),
    registerInspection(context),
    registerNewProject(context),
    registerCommand('openTutorial', () =>
      commands.executeCommand('markdown.showPreview', Uri.joinPath(context.extensionUri, 'docs/tutorial.md')),
    ),
    registerLiveEdits(),
    new TestExplorer(server),
  );
}
