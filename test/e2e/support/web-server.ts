// VS Code for the Web: the workbench's files from a static server on the loopback address, with no Node behind it.
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { filesUnder } from '../../../scripts/web-bundles.mjs';
import { VSCODE } from './paths.mjs';
import { SETTINGS, TIDY_BINDING } from './server';

const TYPES: Record<string, string> = {
  '': 'text/html',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
};

/** A second extension, which copies a folder into the workspace's file system. That is in memory. */
function seeder(folder: string) {
  const files = filesUnder(folder).map((name: string) => [name, readFileSync(join(folder, name), 'base64')]);
  const manifest = { name: 'seed', publisher: 'test', version: '1.0.0', engines: { vscode: '^1.100.0' } };
  return {
    'seed/package.json': JSON.stringify({
      ...manifest,
      browser: 'main.js',
      activationEvents: ['*'],
      contributes: { keybindings: [TIDY_BINDING] },
    }),
    'seed/main.js': `const { Uri, workspace } = require('vscode');
      exports.activate = async () => {
        for (const [name, data] of ${JSON.stringify(files)}) {
          await workspace.fs.writeFile(Uri.parse('tmp:/' + name), Uint8Array.from(atob(data), (c) => c.charCodeAt(0)));
        }
      };`,
  };
}

/** This build connects to its own server, and keeps the user's settings there. The stock workbench does neither. */
function workbenchScript() {
  return readFileSync(join(VSCODE.folder, 'out/vs/code/browser/workbench/workbench.js'), 'utf8')
    .replace(',remoteAuthority:location.host}', '}')
    .replace(/(get userRoamingDataHome\(\)\{.{0,120}?)vscodeRemote/, '$1vscodeUserData');
}

function workbenchPage(authority: string) {
  const configuration = {
    folderUri: { scheme: 'tmp', path: '/' },
    userDataPath: '/user',
    isEnabledFileDownloads: true,
    isEnabledFileUploads: true,
    isEnabledCoderGettingStarted: false,
    additionalBuiltinExtensions: ['/extension', '/seed'].map((path) => ({ scheme: 'http', authority, path })),
    webviewEndpoint: `http://${authority}/vscode/out/vs/workbench/contrib/webview/browser/pre`,
    configurationDefaults: SETTINGS,
    productConfiguration: { rootEndpoint: '.', extensionsGallery: null },
  };
  const values: Record<string, string> = {
    WORKBENCH_WEB_CONFIGURATION: JSON.stringify(configuration).replaceAll('"', '&quot;'),
    WORKBENCH_WEB_BASE_URL: '/vscode',
    WORKBENCH_NLS_FALLBACK_URL: '/vscode/out/nls.messages.js',
  };
  const template = readFileSync(join(VSCODE.folder, 'out/vs/code/browser/workbench/workbench.html'), 'utf8');
  return template.replace(/\{\{(\w+)\}\}/g, (_, key) => values[key] ?? '');
}

export async function startWebServer(vsix: string, folder: string) {
  const served: Record<string, string | Uint8Array> = {
    ...unzipSync(readFileSync(vsix)),
    ...seeder(folder),
    'vscode/out/vs/code/browser/workbench/workbench.js': workbenchScript(),
  };
  const fromVsCode = (name: string) => {
    const file = join(VSCODE.folder, name.slice('vscode/'.length));
    return name.startsWith('vscode/') && statSync(file, { throwIfNoEntry: false })?.isFile() && readFileSync(file);
  };
  const server = createServer((request, response) => {
    const name = new URL(request.url!, 'http://localhost').pathname.slice(1);
    const body = served[name] ?? fromVsCode(name);
    response.writeHead(body ? 200 : 404, { 'Content-Type': TYPES[extname(name)] ?? 'application/octet-stream' });
    response.end(body || undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const authority = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  served[''] = workbenchPage(authority);
  return {
    logs: undefined,
    urlOf: () => `http://${authority}/`,
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
