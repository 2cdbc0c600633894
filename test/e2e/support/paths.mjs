import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

export const CACHE = process.env.POCKET_WORKBENCH ?? join(homedir(), '.cache/pocket-debug/workbench');
/** The oldest VS Code that the extension supports, from the npm package `code-server`. */
export const OLDEST = { name: 'oldest', folder: join(CACHE, 'code-server/lib/vscode'), node: process.execPath };
export const CONDA_PREFIX = join(CACHE, 'conda');
/** One whose secondary side bar takes our view. It is conda-forge's `code-server`, which brings its own Node. */
export const NEWER = {
  name: 'newer',
  folder: join(CONDA_PREFIX, 'share/code-server/lib/vscode'),
  node: join(CONDA_PREFIX, 'bin/node'),
};
/** The one that this run tests. */
export const VSCODE = process.env.POCKET_VSCODE === NEWER.name ? NEWER : OLDEST;

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

export function findBrowser() {
  const onMac = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  const onPath = findProgram('chromium', 'chromium-browser', 'google-chrome');
  return process.env.CHROMIUM ?? onPath ?? (existsSync(onMac) ? onMac : undefined);
}

export function findFirefox() {
  const onMac = '/Applications/Firefox.app/Contents/MacOS/firefox';
  return process.env.FIREFOX ?? findProgram('firefox-esr', 'firefox') ?? (existsSync(onMac) ? onMac : undefined);
}
