// Saving what a session has made, and loading a state.
import { Disposable, window, type DebugSession, type Uri } from 'vscode';
import type { Requests } from '../../adapter/messages';
import { registerCommand, warn } from '../common/commands';
import { pathOf, withExtension } from '../common/paths';
import type { LanguageServer } from '../editing/language-server';
import { activeSession, activeUnit, programOf, request } from './session';

type Kind = Exclude<Requests['pocket/save'][0]['what'], 'source'>;

const KINDS: Record<Kind, { command: string; title: string; extension: string }> = {
  png: { command: 'saveScreenshot', title: 'Screenshot', extension: 'png' },
  gif: { command: 'saveAnimation', title: 'Animation', extension: 'gif' },
  state: { command: 'saveState', title: 'State', extension: 'state' },
  inputs: { command: 'saveInputs', title: 'Inputs', extension: 'inputs' },
  coverage: { command: 'saveCoverage', title: 'Coverage', extension: 'lcov' },
  timeline: { command: 'saveTimeline', title: 'Timeline', extension: 'json' },
};

const STATUS_MS = 5000;

export class SessionFiles implements Disposable {
  private readonly registrations = Disposable.from(
    ...(Object.keys(KINDS) as Kind[]).map((kind) =>
      registerCommand(KINDS[kind].command, () => this.save(activeSession(), kind, activeUnit())),
    ),
    registerCommand('loadState', () => loadState(activeSession())),
  );

  constructor(private readonly server: LanguageServer) {}

  dispose(): void {
    this.registrations.dispose();
  }

  /** Captures first and asks where afterwards, since the program runs on, or ends, while the dialog is up. */
  async save(session: DebugSession, what: Kind, unit: number): Promise<void> {
    const { title } = KINDS[what];
    const { data } = await request(session, 'pocket/capture', { what, unit });
    const file = await window.showSaveDialog({ ...dialogFor(session, what), title: `Save ${title}` });
    if (!file) return;
    const path = pathOf(file);
    if (path === pathOf(programOf(session))) throw new Error('That file is the program itself. Choose another name.');
    (await this.server.askTool('pocket/write', { path, data })).warnings.forEach(warn);
    window.setStatusBarMessage(`${title} saved`, STATUS_MS);
  }
}

async function loadState(session: DebugSession): Promise<void> {
  const [file] = (await window.showOpenDialog({ ...dialogFor(session, 'state'), title: 'Load State' })) ?? [];
  if (file) await request(session, 'pocket/loadState', { path: pathOf(file) });
}

function dialogFor(session: DebugSession, kind: Kind): { defaultUri: Uri; filters: Record<string, string[]> } {
  const { title, extension } = KINDS[kind];
  return { defaultUri: withExtension(programOf(session), extension), filters: { [title]: [extension] } };
}
