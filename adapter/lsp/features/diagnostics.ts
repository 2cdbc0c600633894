import {
  CodeActionKind,
  DiagnosticSeverity,
  type CodeAction,
  type Diagnostic,
  type Range,
} from 'vscode-languageserver';
import { InputError } from '../../../core/machine/errors';
import { rangeOf, type View, type Workspace } from '../workspace';

const MAX_PER_FILE = 1000;
const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning };

/** By URI: the problems of every program that has a file open. Each open file has an entry. */
export function diagnose(workspace: Workspace): Map<string, Diagnostic[]> {
  const { openPaths } = workspace;
  const found = new Map(openPaths.map((path) => [workspace.uriOf(path), new Map<string, Diagnostic>()]));
  const uris = new Map<string, string>();
  const add = (path: string, diagnostic: Diagnostic): void => {
    const uri = uris.get(path) ?? workspace.uriOf(path);
    uris.set(path, uri);
    const known = found.get(uri) ?? new Map<string, Diagnostic>();
    if (known.size < MAX_PER_FILE) known.set(JSON.stringify([diagnostic.range, diagnostic.message]), diagnostic);
    found.set(uri, known);
  };
  for (const program of new Set(openPaths.map((path) => workspace.programOf(path)))) {
    if (workspace.graph.isInLibrary(program)) continue;
    const analysis = workspace.analyse(program);
    if (analysis instanceof InputError) {
      const range = rangeOf({ line: 1, column: 1, length: 0 });
      add(program, { range, severity: DiagnosticSeverity.Error, source: 'pocket', message: analysis.message });
      continue;
    }
    for (const { severity, message, notes, isOfLinking, ...span } of analysis.build.diagnostics) {
      // A build may be told of other files, which we cannot know of.
      if (isOfLinking && analysis.build.sources.modulePaths.length === 1) continue;
      add(span.file, {
        range: rangeOf(span),
        severity: analysis.isForeign ? DiagnosticSeverity.Information : SEVERITIES[severity],
        source: 'pocket',
        message,
        relatedInformation: notes.map((note) => ({ location: workspace.locationOf(note), message: note.message })),
      });
    }
  }
  return new Map(Array.from(found, ([uri, diagnostics]) => [uri, [...diagnostics.values()]]));
}

/** For the problems on the lines of a range. `shown` are the client's own copies of those. */
export function quickFixes(
  { workspace, analysis, file }: View,
  range: Range,
  shown: readonly Diagnostic[],
): CodeAction[] {
  const here = analysis.build.diagnostics.filter(
    ({ file: path, line }) => path === file.path && line > range.start.line && line <= range.end.line + 1,
  );
  return here.flatMap(({ message, fixes = [] }) =>
    fixes
      .filter((fix) => !workspace.graph.isInLibrary(fix.file))
      .map((fix, index) => ({
        title: fix.title,
        kind: CodeActionKind.QuickFix,
        isPreferred: index === 0,
        diagnostics: shown.filter((each) => each.message === message),
        edit: { changes: { [workspace.uriOf(fix.file)]: [{ range: rangeOf(fix), newText: fix.text }] } },
      })),
  );
}
