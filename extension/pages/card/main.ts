// The card editor's script.
import { html } from '../dom';
import type { FromCard, ToCard } from './messages';
import { cardSections } from './sections';

declare function acquireVsCodeApi(): { postMessage(message: FromCard): void };

const vscode = acquireVsCodeApi();
const news = html('p', { class: 'news', role: 'status' });
const notice = html('p', { class: 'notice', role: 'alert' });
const content = html('main', { tabindex: -1 });
// Messages go last, so that they move no button.
document.body.append(content, html('footer', {}, notice, news));

let shown = '';

window.addEventListener('message', ({ data }: MessageEvent<ToCard>) => {
  if (data.type === 'failure') {
    [news.textContent, notice.textContent] = ['', data.text];
    return;
  }
  // The file watcher reports our own changes too, with no message. That must not clear the message about the change.
  if (data.lines.length > 0 || JSON.stringify(data.view) !== shown) {
    [news.textContent, notice.textContent] = [data.lines.join('\n'), data.view.problem ?? ''];
  }
  if (JSON.stringify(data.view) === shown) return;
  shown = JSON.stringify(data.view);
  const focused = document.activeElement?.getAttribute('aria-label');
  content.replaceChildren(...cardSections(data.view, (message) => vscode.postMessage(message)));
  if (!focused) return;
  const buttons = [...content.querySelectorAll('button')];
  (buttons.find((button) => button.getAttribute('aria-label') === focused) ?? content).focus();
});
vscode.postMessage({ verb: 'look' });
