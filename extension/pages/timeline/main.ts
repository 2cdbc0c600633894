// The timeline's script.
import { startPage } from '../relay';
import type { FromSessionPage, SessionNews } from '../relay-messages';
import type { Questions } from './messages';
import { TimelinePage, type Place } from './page';

declare function acquireVsCodeApi(): {
  postMessage(message: FromSessionPage): void;
  getState(): Place | undefined;
  setState(place: Place): void;
};

const vscode = acquireVsCodeApi();
startPage<Questions, SessionNews>(
  (message) => vscode.postMessage(message),
  (ask) => new TimelinePage(ask, vscode.getState(), (place) => vscode.setState(place)),
);
