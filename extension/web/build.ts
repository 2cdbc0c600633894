// The build task where no process can be started: the language server does the work.
import { EventEmitter, type Pseudoterminal, type Uri } from 'vscode';
import { messageOf } from '../common/commands';
import { pathOf } from '../common/paths';
import type { AskTool } from '../common/platform';

export function buildTerminal(args: string[], folder: Uri, askTool: AskTool): Pseudoterminal {
  const written = new EventEmitter<string>();
  const closed = new EventEmitter<number>();
  const build = async (): Promise<void> => {
    const { lines, succeeded } = await askTool('pocket/build', { cwd: pathOf(folder), args }).catch(
      (error: unknown) => ({
        lines: [`pocket-debug: error: ${messageOf(error)}`],
        succeeded: false,
      }),
    );
    written.fire(`${lines.join('\n')}\n`.replaceAll('\n', '\r\n'));
    closed.fire(succeeded ? 0 : 1);
  };
  return {
    onDidWrite: written.event,
    onDidClose: closed.event,
    open: () => void build(),
    close: () => undefined,
  };
}
