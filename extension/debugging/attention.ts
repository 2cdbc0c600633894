// Brings things to the user's attention: a build's first error, a warning about saves, and the console's first output.
import { commands, Disposable, Range, window, workspace, type DebugConfiguration, type DebugSession } from 'vscode';
import type { Problem } from '../../adapter/messages';
import { warn } from '../common/commands';
import { uriOf } from '../common/paths';
import { onAdapterEvent, onAdapterMessage } from './session';

const STARTS = ['launch', 'restart'];
const STATUS_MS = 8000;

/** VS Code would open the Debug Console at the first launch, with nothing in it. This prevents that, unless the user has set the option. */
export function consoleOptions(given: DebugConfiguration): Partial<DebugConfiguration> {
  const { globalValue, workspaceValue } = workspace.getConfiguration('debug').inspect('internalConsoleOptions') ?? {};
  const isChosen = (given.internalConsoleOptions ?? globalValue ?? workspaceValue) !== undefined;
  return isChosen ? {} : { internalConsoleOptions: 'neverOpen', _opensConsole: true };
}

export function registerAttention(): Disposable {
  const firstErrors = new WeakMap<DebugSession, Problem | undefined>();
  const opened = new WeakSet<DebugSession>();
  const openConsole = (session: DebugSession): void => {
    if (session.configuration._opensConsole !== true || opened.has(session)) return;
    opened.add(session);
    void commands.executeCommand('workbench.panel.repl.view.focus', { preserveFocus: true });
  };
  return Disposable.from(
    onAdapterEvent('pocket/notice', ({ text }) => warn(text)),
    onAdapterEvent('pocket/problems', ({ kind, problems }, session) => {
      if (kind === 'build')
        firstErrors.set(
          session,
          problems.find(({ severity }) => severity === 'error'),
        );
    }),
    onAdapterMessage(({ event, command = '', success, body = {} }, session) => {
      const { category, data } = body as { category?: string; data?: { from?: string } };
      if (event === 'output' && (category === 'stdout' || data?.from === 'logpoint')) openConsole(session);
      const error = firstErrors.get(session);
      if (success === false && STARTS.includes(command) && error) void goTo(error);
    }),
  );
}

async function goTo({ file, line, column, message }: Problem): Promise<void> {
  const shown = window.visibleTextEditors.find(({ document }) => document.uri.toString() === uriOf(file).toString());
  const [row, start] = [Math.max(line - 1, 0), Math.max(column - 1, 0)];
  await window.showTextDocument(uriOf(file), {
    selection: new Range(row, start, row, start),
    viewColumn: shown?.viewColumn,
  });
  window.setStatusBarMessage(`$(error) ${message.replaceAll('$(', '\\$(')}`, STATUS_MS);
}
