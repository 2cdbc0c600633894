// The webview's script.
import type { FromPage, Send, ToPage } from './messages';
import { Page } from './page';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const vscode = acquireVsCodeApi();
const send: Send = (message) => vscode.postMessage(message);
const page = new Page(send);

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => page.receive(data));
window.addEventListener('focus', () => send({ type: 'focus', focused: true }));
window.addEventListener('blur', () => send({ type: 'focus', focused: false }));
send({ type: 'ready' });
send({ type: 'focus', focused: document.hasFocus() });
