// The entry point in a browser. Each server gets a Web Worker, so that no emulation shares a thread with the editor.
import { createBirpc } from 'birpc';
import { DebugAdapterInlineImplementation, EventEmitter, Uri, workspace, type ExtensionContext } from 'vscode';
import { BrowserMessageReader, BrowserMessageWriter, LanguageClient } from 'vscode-languageclient/browser';
import type { WorkerStart } from '../../adapter/messages';
import { activateOn } from '../activate';
import { pathOf, workspaceSchemes } from '../common/paths';
import type { Platform } from '../common/platform';
import { buildTerminal } from './build';
import { FILE_CALLS } from './files';

export function activate(context: ExtensionContext): void {
  const platform: Platform = {
    schemes: [...new Set([...workspaceSchemes(), context.extensionUri.scheme])],
    storage: context.globalStorageUri,
    languageClient(id, name, options) {
      let worker: Worker | undefined;
      // The client would take a worker, but does not know VS Code's wrapper for one.
      const connect = (): Promise<{ reader: BrowserMessageReader; writer: BrowserMessageWriter }> => {
        worker?.terminate();
        worker = startWorker(context, 'lsp');
        return Promise.resolve({ reader: new BrowserMessageReader(worker), writer: new BrowserMessageWriter(worker) });
      };
      return new LanguageClient(id, name, connect, options);
    },
    debugAdapter(folder) {
      const worker = startWorker(context, 'dap', folder);
      const messages = new EventEmitter<object>();
      worker.onmessage = ({ data }: MessageEvent<object>) => messages.fire(data);
      return new DebugAdapterInlineImplementation({
        onDidSendMessage: messages.event,
        handleMessage: (message) => worker.postMessage(message),
        dispose: () => worker.postMessage(null),
      });
    },
    buildTerminal,
  };
  activateOn(platform, context);
}

function startWorker(
  { extensionUri }: ExtensionContext,
  serves: WorkerStart<MessagePort>['serves'],
  folder = workspace.workspaceFolders?.at(0)?.uri ?? Uri.file('/'),
): Worker {
  const worker = new Worker(Uri.joinPath(extensionUri, 'dist/worker.js').toString(true), { name: `pocket-${serves}` });
  const { port1, port2: files } = new MessageChannel();
  createBirpc(FILE_CALLS, {
    post: (answer: unknown) => port1.postMessage(answer),
    on: (hear) => void (port1.onmessage = ({ data }) => hear(data)),
  });
  const start: WorkerStart<MessagePort> = {
    serves,
    extension: pathOf(extensionUri),
    workingFolder: pathOf(folder),
    files,
  };
  worker.postMessage(start, [files]);
  return worker;
}
