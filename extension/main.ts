// The extension only registers things, starts the two servers and shows the LCD.
import type { ExtensionContext } from 'vscode';
import { registerBuildTask } from './editing/build-task';
import { HeatMap } from './debugging/heat-map';
import { registerInspection } from './debugging/inspection';
import { LanguageServer } from './editing/language-server';
import { Launcher } from './debugging/launcher';
import { LcdPanels } from './views/lcd/panels';
import { registerNewProject } from './editing/new-project';
import { Problems } from './debugging/problems';
import { registerSessionFiles } from './debugging/session-files';

export function activate(context: ExtensionContext): void {
  const server = new LanguageServer(context);
  context.subscriptions.push(
    server,
    new Launcher(context, server),
    new LcdPanels(context),
    new Problems(),
    new HeatMap(context),
    registerBuildTask(context, server),
    registerInspection(context),
    registerNewProject(context),
    registerSessionFiles(),
  );
}
