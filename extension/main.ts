// The extension only registers things, starts the two servers and shows the LCD.
import type { ExtensionContext } from 'vscode';
import { registerBuildTask } from './build-task';
import { HeatMap } from './heat-map';
import { registerInspection } from './inspection';
import { LanguageServer } from './language-server';
import { Launcher } from './launcher';
import { LcdPanels } from './lcd/panels';
import { registerNewProject } from './new-project';
import { Problems } from './problems';
import { registerSessionFiles } from './session-files';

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
