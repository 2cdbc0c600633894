// A program that launch.json does not name keeps its saves on a card in the extension's storage.
import { debug, Uri, workspace } from 'vscode';
import { inform } from '../common/commands';
import { nameOf, pathOf, withExtension } from '../common/paths';
import type { AskTool } from '../common/platform';

const DIGEST_BYTES = 6;

export class OwnCards {
  constructor(
    private readonly storage: Uri,
    private readonly askTool: AskTool,
  ) {}

  /** Many a program is called main.s, so the name has a digest of the whole path too. */
  async pathFor(program: Uri): Promise<string> {
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(program.toString()));
    const digits = Array.from(new Uint8Array(digest, 0, DIGEST_BYTES), (byte) => byte.toString(16).padStart(2, '0'));
    const folder = Uri.joinPath(this.storage, 'cards');
    await workspace.fs.createDirectory(folder);
    return pathOf(Uri.joinPath(folder, nameOf(withExtension(program, `${digits.join('')}.vmu`))));
  }

  /** An empty file is a blank card. Writing it makes a backup, as deleting it would not. */
  async reset(program: Uri): Promise<void> {
    const path = await this.pathFor(program);
    const session = debug.activeDebugSession;
    if (session?.configuration.ownCard === path) await debug.stopDebugging(session);
    const { warnings } = await this.askTool('pocket/write', { path, data: '' });
    const copy = warnings.map((warning) => warning.replace(/^.*; the earlier/s, ' The earlier')).join('');
    inform(`${nameOf(program)} has a blank card.${copy}`);
  }
}
