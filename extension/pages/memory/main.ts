// The memory view's script.
import type { Ask, FromMemory, ToMemory } from './messages';
import { MemoryPage, type Place } from './page';

declare function acquireVsCodeApi(): {
  postMessage(message: FromMemory): void;
  getState(): Place | undefined;
  setState(place: Place): void;
};

const vscode = acquireVsCodeApi();
const waiting = new Map<number, (answer: { body?: unknown; error?: string }) => void>();
let lastId = 0;

const ask: Ask = (command, args) =>
  new Promise((resolve, reject) => {
    waiting.set(++lastId, ({ body, error }) =>
      error === undefined ? resolve(body as never) : reject(new Error(error)),
    );
    vscode.postMessage({ type: 'ask', id: lastId, command, args });
  });

const page = new MemoryPage(ask, vscode.getState(), (place) => vscode.setState(place));

window.addEventListener('message', ({ data }: MessageEvent<ToMemory>) => {
  if (data.type !== 'answer') return page.receive(data);
  waiting.get(data.id)?.(data);
  waiting.delete(data.id);
});
vscode.postMessage({ type: 'ready' });
