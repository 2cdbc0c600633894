// The quick fix that turns a disassembly's data into instructions, on the user's word.
import { CodeActionKind, LSPErrorCodes, ResponseError, type CodeAction, type Range } from 'vscode-languageserver';
import { hasErrors } from '../../../core/asm/assemble';
import { updateSource } from '../../../core/asm/disassembly/update';
import { isDisassembly } from '../../../core/asm/pragmas';
import { InputError } from '../../../core/machine/errors';
import { offsetOf, spaceOf } from '../../../core/machine/location';
import type { View } from '../workspace';

/** It takes a second build to make the edit, so that waits until the action is chosen. */
export interface DisassembleHere {
  readonly textDocument: { readonly uri: string };
  /** From 0. */
  readonly line: number;
}

export function disassemblyFixes(view: View, { start: { line } }: Range): CodeAction[] {
  const { workspace, analysis, file } = view;
  if (!isDisassembly(analysis.build.sources.main) || dataOn(view, line) === undefined) return [];
  const data: DisassembleHere = { textDocument: { uri: workspace.uriOf(file.path) }, line };
  return [{ title: 'Disassemble from this line', kind: CodeActionKind.QuickFix, data }];
}

export function disassemblyEdit(view: View, { line }: DisassembleHere): CodeAction['edit'] {
  const offset = dataOn(view, line);
  if (offset === undefined) return undefined;
  try {
    const { edits, warnings } = updateSource(view.analysis.build, new Set([offset]));
    if (warnings.length > 0) throw new InputError('Only a plain list of bytes can be turned into instructions.');
    const changes = Array.from(
      edits,
      ([{ path }, each]) =>
        [
          view.workspace.uriOf(path),
          each.map(({ line, count, lines }) => ({
            range: { start: { line: line - 1, character: 0 }, end: { line: line - 1 + count, character: 0 } },
            newText: lines.map((text) => `${text}\n`).join(''),
          })),
        ] as const,
    );
    return { changes: Object.fromEntries(changes) };
  } catch (error) {
    throw error instanceof InputError ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}

function dataOn({ analysis: { build }, file }: View, line: number): number | undefined {
  const entry = build.lines.find((each) => each.line === line + 1 && each.file === file.path);
  const isData = entry?.kind === 'data' && spaceOf(entry.location) === build.language.sections[0].space;
  return isData && !hasErrors(build) ? offsetOf(entry.location) : undefined;
}
