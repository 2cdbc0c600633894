// The timeline: a view in the bottom panel, where it takes none of the source's width.
import { commands, Disposable, window, type ExtensionContext } from 'vscode';
import { registerCommand } from '../common/commands';
import { activeSession } from '../debugging/session';
import { TIMELINE_QUESTIONS } from '../pages/timeline/messages';
import { loadPage } from './page';
import { Relay } from './relay';

const VIEW_ID = 'pocket.timeline';

export function registerTimeline(context: ExtensionContext): Disposable {
  const relay = new Relay(TIMELINE_QUESTIONS);
  return Disposable.from(
    relay,
    window.registerWebviewViewProvider(VIEW_ID, {
      resolveWebviewView(view) {
        loadPage(context, view.webview, 'timeline');
        relay.attach(view.webview);
        view.onDidDispose(() => (relay.webview = undefined));
      },
    }),
    registerCommand('showTimeline', () => {
      activeSession();
      return commands.executeCommand(`${VIEW_ID}.focus`);
    }),
  );
}
