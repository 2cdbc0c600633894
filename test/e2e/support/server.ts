// A throwaway VS Code server on the loopback address, with one .vsix installed.
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { VSCODE } from './paths.mjs';

export const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  'editor.codeLens': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'debug.toolBarLocation': 'commandCenter',
  'terminal.integrated.gpuAcceleration': 'off',
};

export const TIDY_KEY = 'Alt+F7';
const TIDYING = [
  'workbench.action.debug.stop',
  'workbench.debug.viewlet.action.removeAllBreakpoints',
  'workbench.action.closePanel',
  'workbench.action.closeAuxiliaryBar',
  'workbench.action.revertAndCloseActiveEditor',
  'workbench.action.closeAllGroups',
  'workbench.action.unlockEditorGroup',
];
export const TIDY_BINDING = { key: TIDY_KEY, command: 'runCommands', args: { commands: TIDYING } };

export interface Server {
  readonly logs: string | undefined;
  urlOf(folder: string): string;
  stop(): Promise<void>;
}

/** Keeps its data in `home`, and appends what it prints to `log`. */
export async function startServer(vsix: string, home: string, log: string): Promise<Server> {
  const data = join(home, 'data');
  mkdirSync(join(data, 'User'), { recursive: true });
  writeFileSync(join(data, 'User/settings.json'), JSON.stringify(SETTINGS));
  writeFileSync(join(data, 'User/keybindings.json'), JSON.stringify([TIDY_BINDING]));

  // No marketplace, and the server's sockets go where they get cleaned up.
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', TMPDIR: home };
  const args = [join(VSCODE.folder, 'out/server-main.js'), '--server-data-dir', home, '--user-data-dir', data];
  execFileSync(VSCODE.node, [...args, '--install-extension', vsix], { env });

  const token = randomUUID();
  const listening = ['--host', '127.0.0.1', '--port', '0', '--connection-token', token];
  const options = ['--disable-workspace-trust', '--telemetry-level', 'off'];
  // In a process group of its own, so that it can be ended together with all that it starts.
  const child = spawn(VSCODE.node, [...args, ...listening, ...options], { env, detached: true });
  const isAlive = () => child.exitCode === null && child.signalCode === null;
  const end = () => isAlive() && process.kill(-child.pid!);
  process.on('exit', end);
  process.once('SIGTERM', () => process.exit(1));

  const port = await new Promise<string>((resolve, reject) => {
    let printed = '';
    child.on('exit', () => reject(new Error(`the VS Code server exited; see ${log}`)));
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        appendFileSync(log, text);
        const match = /listening on (\d+)\n/.exec((printed += text));
        if (match) resolve(match[1]);
      });
    }
  });

  return {
    logs: join(data, 'logs'),
    urlOf: (folder: string) => `http://127.0.0.1:${port}/?tkn=${token}&folder=${encodeURIComponent(folder)}`,
    async stop() {
      if (end()) await once(child, 'exit');
    },
  };
}
