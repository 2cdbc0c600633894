import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

export const CACHE = process.env.POCKET_WORKBENCH ?? join(homedir(), '.cache/pocket-debug/workbench');
/** The VS Code server, inside the npm package `code-server`. */
export const VSCODE = join(CACHE, 'code-server/lib/vscode');

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export function findBrowser() {
  const onMac = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  const onPath = findProgram('chromium', 'chromium-browser', 'google-chrome');
  return process.env.CHROMIUM ?? onPath ?? (existsSync(onMac) ? onMac : undefined);
}
