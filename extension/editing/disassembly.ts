// Open as Source, and the command and quick fix that bring such a source up to date with a run.
import {
  CodeAction,
  CodeActionKind,
  debug,
  Disposable,
  languages,
  Range,
  window,
  workspace,
  WorkspaceEdit,
  type CodeActionProvider,
  type ExtensionContext,
  type Uri,
} from 'vscode';
import { inform, registerCommand, warn } from '../common/commands';
import { savedConfiguration } from '../common/configuration';
import { currentFile } from '../common/current-file';
import { DEBUG_TYPE, sourceSelector } from '../common/manifest';
import { exists, nameOf, pathOf, uriOf, withExtension } from '../common/paths';
import { activeSession, activeUnit, programOf, request } from '../debugging/session';
import type { LanguageServer } from './language-server';

const [OPEN, REPLACE] = ['Open It', 'Replace It'];

export function registerDisassembly(context: ExtensionContext, server: LanguageServer): Disposable {
  return Disposable.from(
    registerCommand('openAsSource', (chosen?: Uri) => openAsSource(chosen, context, server)),
    registerCommand('updateSource', updateSource),
    languages.registerCodeActionsProvider(sourceSelector(context), QUICK_FIX, {
      providedCodeActionKinds: [CodeActionKind.QuickFix],
    }),
  );
}

async function openAsSource(chosen: Uri | undefined, context: ExtensionContext, server: LanguageServer): Promise<void> {
  const session = debug.activeDebugSession?.type === DEBUG_TYPE ? debug.activeDebugSession : undefined;
  const binary = chosen ?? (session ? programOf(session) : currentFile(context));
  if (!binary) throw new Error('Open a binary, or debug one, first.');
  const { machine } = (session?.configuration ?? savedConfiguration(binary) ?? {}) as { machine?: string };
  const isRunning = session !== undefined && pathOf(programOf(session)) === pathOf(binary);
  // This also refuses a program that is a source already.
  let { data } = await server.askTool('pocket/disassemble', {
    path: pathOf(binary),
    machine: isRunning || !session ? machine : undefined,
  });

  const source = withExtension(binary, 's');
  const question = `${nameOf(source)} exists already. Replacing it keeps a copy in .pocket-backups.`;
  const answer = (await exists(source))
    ? await window.showWarningMessage(question, { modal: true }, OPEN, REPLACE)
    : REPLACE;
  if (answer === undefined) return;
  if (answer === REPLACE) {
    if (isRunning) ({ data } = await request(session, 'pocket/capture', { what: 'source', unit: 0 }));
    (await server.askTool('pocket/write', { path: pathOf(source), data })).warnings.forEach(warn);
  }
  await window.showTextDocument(source, { preview: false });
}

/** One edit, so that one Undo takes it back. */
async function updateSource(): Promise<void> {
  const { files, instructions, warnings } = await request(activeSession(), 'pocket/sourceUpdate', {
    unit: activeUnit(),
  });
  const edit = new WorkspaceEdit();
  for (const { path, text, edits } of files) {
    const document = await workspace.openTextDocument(uriOf(path));
    if (document.getText().replace(/\r\n?/g, '\n') !== text)
      throw new Error(
        `${nameOf(document.uri)} has changed since it was built. Save it, run that code again, and then update.`,
      );
    for (const { line, count, lines } of edits)
      edit.replace(
        document.uri,
        new Range(line - 1, 0, line - 1 + count, 0),
        lines.map((each) => `${each}\n`).join(''),
      );
  }
  if (files.length > 0 && !(await workspace.applyEdit(edit))) throw new Error('The source could not be changed.');
  warnings.forEach(warn);
  inform(files.length > 0 ? `New instructions: ${instructions}. The bytes are the same.` : 'No data has run as code.');
}

const QUICK_FIX: CodeActionProvider = {
  async provideCodeActions({ uri, isDirty }, { start }) {
    const session = debug.activeDebugSession;
    if (session?.type !== DEBUG_TYPE || isDirty) return [];
    const place = { file: pathOf(uri), line: start.line + 1, unit: activeUnit() };
    const { hasRun } = await request(session, 'pocket/dataHasRun', place).catch(() => ({ hasRun: false }));
    const action = new CodeAction('Turn the data that has run into instructions', CodeActionKind.QuickFix);
    action.command = { command: 'pocket.updateSource', title: action.title };
    action.isPreferred = true;
    return hasRun ? [action] : [];
  },
};
