// The debug adapter or the language server, in a Web Worker. The first message says which; the rest are DAP or LSP.
import { createBirpc } from 'birpc';
import { createConnection } from 'vscode-languageserver/browser';
import { serveClient } from '../../dap/server';
import { serveLsp } from '../../lsp/server';
import type { FileCalls, WorkerStart } from '../../messages';
import type { Channel } from '../system';
import { WEB_PATHS } from './paths';
import type { Remote } from './remote-files';
import { webSystem } from './system';

/** The build fills this in. */
declare const SHIPPED_FILES: string[];

const downloads = new Map<string, Uint8Array>();

/** A worker is allowed to download synchronously. */
function download(path: string): Uint8Array | undefined {
  if (downloads.has(path)) return downloads.get(path);
  const request = new XMLHttpRequest();
  try {
    request.open('GET', WEB_PATHS.toUri(path), false);
    request.responseType = 'arraybuffer';
    request.send();
  } catch {
    return undefined;
  }
  if (request.status === 200) downloads.set(path, new Uint8Array(request.response as ArrayBuffer));
  return downloads.get(path);
}

const CHANNEL: Channel = {
  listen(listener) {
    onmessage = ({ data }: MessageEvent<unknown>) => (data === null ? listener.closed() : listener.message(data));
  },
  // A message may hold functions and `undefined`, which converting it to JSON drops.
  send: (message) => postMessage(JSON.parse(JSON.stringify(message))),
  together: (send) => send(),
  backlog: 0,
};

onmessage = ({ data: { serves, extension, workingFolder, files } }: MessageEvent<WorkerStart<MessagePort>>) => {
  const editor = createBirpc<FileCalls>(
    {},
    {
      post: (call: unknown) => files.postMessage(call),
      on: (hear) => void (files.onmessage = ({ data }) => hear(data)),
      timeout: -1,
    },
  );
  const remote = ((name, ...args) => (editor[name] as (...args: unknown[]) => Promise<unknown>)(...args)) as Remote;
  const system = webSystem(remote, workingFolder, { folder: extension, shipped: SHIPPED_FILES, read: download });
  if (serves === 'dap') serveClient(CHANNEL, system, close);
  else void serveLsp(CHANNEL, system, (reader, writer) => createConnection(reader, writer)).then(close);
};
