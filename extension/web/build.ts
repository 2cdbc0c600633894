// The build task where no process can be started: the language server does the work.
import mri from 'mri';
import { EventEmitter, type Pseudoterminal, type Uri } from 'vscode';
import type { ToolRequests } from '../../adapter/messages';
import { messageOf } from '../common/commands';
import { pathOf } from '../common/paths';
import type { AskTool } from '../common/platform';

const OPTIONS = {
  alias: { o: 'output', f: 'format', l: 'listing', I: 'include-paths', D: 'defines' },
  string: ['output', 'format', 'listing', 'include-paths', 'defines', 'machine', 'dialect', 'clock', 'name', 'title'],
  boolean: ['force', 'optimize-jumps'],
};

/** Every other option is a launch attribute. */
const FLAGS = ['output', 'format', 'listing', 'force', 'name', 'title'];

export function buildTerminal(args: string[], folder: Uri, askTool: AskTool): Pseudoterminal {
  const written = new EventEmitter<string>();
  const closed = new EventEmitter<number>();
  const build = async (): Promise<void> => {
    const { lines, succeeded } = await askTool('pocket/build', requestOf(args, folder)).catch((error: unknown) => ({
      lines: [`pocket-debug: error: ${messageOf(error)}`],
      succeeded: false,
    }));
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

function requestOf(args: string[], folder: Uri): ToolRequests['pocket/build'][0] {
  const { _: sources, I: folders = [], ...options } = mri<Partial<Record<string, string>>>(args, OPTIONS);
  const { output, format, listing, force, name: onCard, title } = options;
  const named = Object.entries(options)
    .filter(([name]) => !FLAGS.includes(name) && !(name in OPTIONS.alias))
    .map(([name, value]) => [name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()), value] as const);
  const attributes = { ...Object.fromEntries(named), program: sources, includePaths: [folders].flat() };
  return {
    cwd: pathOf(folder),
    attributes,
    flags: { output, format, listing, name: onCard, title, force: Boolean(force) },
  };
}
