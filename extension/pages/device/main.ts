// The webview's script.
import type { FromPage, Send, ToPage } from './messages';
import { Page } from './page';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const vscode = acquireVsCodeApi();
const send: Send = (message) => vscode.postMessage(message);
const page = new Page(send);

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => page.receive(data));
function reportFocus(focused: boolean): void {
  page.showKeyboard(focused);
  send({ type: 'focus', focused });
}

window.addEventListener('focus', () => reportFocus(true));
window.addEventListener('blur', () => reportFocus(false));
// VS Code hears these, but a browser would act on them too: F5 would reload the whole editor.
window.addEventListener('keydown', (event) => /^F(5|6|10|11)$/.test(event.code) && event.preventDefault());
send({ type: 'ready' });
reportFocus(document.hasFocus());
