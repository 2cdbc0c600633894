// The memory view's script.
import { startPage } from '../relay';
import type { FromSessionPage } from '../relay-messages';
import type { Questions, ToMemory } from './messages';
import { MemoryPage, type Place } from './page';

declare function acquireVsCodeApi(): {
  postMessage(message: FromSessionPage): void;
  getState(): Place | undefined;
  setState(place: Place): void;
};

const vscode = acquireVsCodeApi();
startPage<Questions, ToMemory>(
  (message) => vscode.postMessage(message),
  (ask) => new MemoryPage(ask, vscode.getState(), (place) => vscode.setState(place)),
);
