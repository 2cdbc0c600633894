// The cards that hold a program's saves: the `card` of launch.json, or else its own, in the extension's storage.
import { debug, Uri, window, workspace } from 'vscode';
import type { CardAction } from '../../adapter/messages';
import { inform } from '../common/commands';
import { configurationsThatRun, configuredFile, pathsIn } from '../common/configuration';
import { DEBUG_TYPE } from '../common/manifest';
import { exists, nameOf, pathOf, uriOf, withExtension } from '../common/paths';
import type { AskTool } from '../common/platform';
import { programOf } from './session';

const DIGEST_BYTES = 6;
const DELETE = 'Delete';

export class ProgramCards {
  constructor(
    private readonly storage: Uri,
    private readonly askTool: AskTool,
  ) {}

  /** Many programs are called main.s, so the name has a digest of the whole path too. */
  async ownCardOf(program: Uri): Promise<string> {
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(program.toString()));
    const digits = Array.from(new Uint8Array(digest, 0, DIGEST_BYTES), (byte) => byte.toString(16).padStart(2, '0'));
    const folder = Uri.joinPath(this.storage, 'cards');
    await workspace.fs.createDirectory(folder);
    return pathOf(Uri.joinPath(folder, nameOf(withExtension(program, `${digits.join('')}.vmu`))));
  }

  /** If launch.json names a card that does not exist yet, the program's own card becomes that one. */
  async moveSaves(program: Uri, card: Uri): Promise<void> {
    const own = await this.ownCardOf(program);
    if ((await exists(card)) || (await this.gameOn(own)) === undefined) return;
    await this.act(own, { verb: 'convert', out: pathOf(card) });
    await this.erase(own);
    inform(`The saves of ${nameOf(program)} have moved to ${nameOf(card)}, the card that launch.json names.`);
  }

  /** A card that launch.json names may hold other files, so it loses only its game, and only if the user agrees. */
  async reset(program: Uri): Promise<void> {
    const paths = configurationsThatRun(program).flatMap(({ card, ownCard }) => pathsIn(card ?? ownCard));
    const named = new Set(paths.map((path) => pathOf(configuredFile(path, program))));
    const unknown = paths.find((path) => /^~|\$\{(?!workspaceFolder\}|fileDirname\})/.test(path));
    if (unknown) throw new Error(`Cannot tell which file ${unknown} is. Open that card, and delete the game there.`);

    const session = debug.activeDebugSession;
    if (session?.type === DEBUG_TYPE && pathOf(programOf(session)) === pathOf(program))
      await debug.stopDebugging(session);
    const done: string[] = [];
    for (const path of named) {
      const [name, card] = [await this.gameOn(path), nameOf(uriOf(path))];
      if (name === undefined) continue;
      const detail = 'The card is backed up first, and its other files stay.';
      const question = `Delete ${name} and its saves from ${card}, the card that launch.json names?`;
      if (!(await window.showWarningMessage(question, { modal: true, detail }, DELETE))) return;
      done.push(...(await this.act(path, { verb: 'remove', name })));
    }
    const backup = await this.erase(await this.ownCardOf(program));
    inform(
      done.length > 0
        ? done.map((line) => line.replace(/\.?$/, '.')).join(' ')
        : `${nameOf(program)} has ${named.size > 0 ? 'no saves' : 'a blank card'}.${backup}`,
    );
  }

  private async gameOn(path: string): Promise<string | undefined> {
    if (!(await exists(uriOf(path)))) return undefined;
    const { view } = await this.askTool('pocket/card', { path, action: { verb: 'look' } });
    return view.files.find(({ type }) => type === 'game')?.name;
  }

  private async act(path: string, action: CardAction): Promise<string[]> {
    return (await this.askTool('pocket/card', { path, action })).lines;
  }

  /** Writes an empty file, which is a blank card, since deleting it would make no backup. Says where the backup is. */
  private async erase(path: string): Promise<string> {
    const { warnings } = await this.askTool('pocket/write', { path, data: '' });
    return warnings.map((warning) => warning.replace(/^.*; the earlier/s, ' The earlier')).join('');
  }
}
