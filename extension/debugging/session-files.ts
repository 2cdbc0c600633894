// Saving what a session has made, and loading a state.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { Disposable, Uri, window, workspace, type DebugSession } from 'vscode';
import type { Requests } from '../../adapter/messages';
import { registerCommand } from '../common/commands';
import { activeSession, activeUnit, programPath, request } from './session';

type Kind = Requests['pocket/save'][0]['what'];

const KINDS: Record<Kind, { command: string; title: string; extension: string }> = {
  png: { command: 'saveScreenshot', title: 'Screenshot', extension: 'png' },
  gif: { command: 'saveAnimation', title: 'Animation', extension: 'gif' },
  state: { command: 'saveState', title: 'State', extension: 'state' },
  inputs: { command: 'saveInputs', title: 'Inputs', extension: 'inputs' },
  coverage: { command: 'saveCoverage', title: 'Coverage', extension: 'lcov' },
};

const STATUS_MS = 5000;

export function registerSessionFiles(): Disposable {
  return Disposable.from(
    ...(Object.keys(KINDS) as Kind[]).map((kind) =>
      registerCommand(KINDS[kind].command, () => save(activeSession(), kind, activeUnit())),
    ),
    registerCommand('loadState', () => loadState(activeSession())),
  );
}

/** Captures first and asks where afterwards, since the program runs on while the dialog is up. */
export async function save(session: DebugSession, what: Kind, unit: number): Promise<void> {
  const { title, extension } = KINDS[what];
  const scratch = await mkdtemp(join(tmpdir(), 'pocket-'));
  try {
    const path = join(scratch, `capture.${extension}`);
    await request(session, 'pocket/save', { what, path, unit });
    const file = await window.showSaveDialog({ ...dialogFor(session, what), title: `Save ${title}` });
    if (!file) return;
    if (file.fsPath === programPath(session)) throw new Error('That file is the program itself. Choose another name.');
    await workspace.fs.copy(Uri.file(path), file, { overwrite: true });
    window.setStatusBarMessage(`${title} saved`, STATUS_MS);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function loadState(session: DebugSession): Promise<void> {
  const [file] = (await window.showOpenDialog({ ...dialogFor(session, 'state'), title: 'Load State' })) ?? [];
  if (file) await request(session, 'pocket/loadState', { path: file.fsPath });
}

function dialogFor(session: DebugSession, kind: Kind): { defaultUri: Uri; filters: Record<string, string[]> } {
  const { title, extension } = KINDS[kind];
  const { dir, name } = parse(programPath(session));
  return { defaultUri: Uri.file(join(dir, `${name}.${extension}`)), filters: { [title]: [extension] } };
}
