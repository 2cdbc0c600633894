// What the adapter reports, in the Problems view: a launch's build errors, and the cautions of a run.
import {
  Diagnostic,
  DiagnosticRelatedInformation,
  DiagnosticSeverity,
  Disposable,
  languages,
  Location,
  Range,
  workspace,
  type DebugSession,
  type Uri,
} from 'vscode';
import type { Events, Problem } from '../../adapter/messages';
import { uriOf } from '../common/paths';
import { onAdapterEvent, programOf } from './session';

const SOURCES = { build: 'pocket build', caution: 'pocket caution' };

type Report = Events['pocket/problems'] & { program: string; sessionId: string };
type Place = Pick<Problem, 'line' | 'column' | 'length'>;

export class Problems implements Disposable {
  private readonly collection = languages.createDiagnosticCollection('pocket-run');
  private readonly registrations: Disposable;
  private reports: Report[] = [];
  private shown = '[]';

  constructor() {
    this.registrations = Disposable.from(
      this.collection,
      onAdapterEvent('pocket/problems', (body, session) => this.replace(body, session)),
      languages.onDidChangeDiagnostics(() => this.show()),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.forget(document.uri);
      }),
    );
  }

  dispose(): void {
    this.registrations.dispose();
  }

  /** Problems outlive their session, so that they can be mended, until the same program runs again. */
  private replace(body: Events['pocket/problems'], session: DebugSession): void {
    const report = { ...body, program: programOf(session).toString(), sessionId: session.id };
    const stands = ({ program, sessionId, kind }: Report): boolean =>
      program !== report.program || (sessionId === report.sessionId && kind !== report.kind);
    this.reports = [...this.reports.filter(stands), report];
    this.show();
  }

  /** Drops a file's problems when it is edited, since their line numbers may no longer be right. */
  private forget(edited: Uri): void {
    for (const report of this.reports) {
      report.problems = report.problems.filter(({ file }) => uriOf(file).toString() !== edited.toString());
    }
    this.show();
  }

  private show(): void {
    const wanted = this.reports.flatMap(({ kind, problems }) =>
      problems.filter((problem) => !isShownByOthers(problem)).map((problem) => ({ kind, problem })),
    );
    // Setting the collection raises the event that leads here.
    const fingerprint = JSON.stringify(wanted);
    if (fingerprint === this.shown) return;
    this.shown = fingerprint;
    this.collection.clear();
    this.collection.set(wanted.map(({ kind, problem }) => [uriOf(problem.file), [diagnosticOf(problem, kind)]]));
  }
}

/** The language server runs the same assembler, so it has usually reported the same problem already. */
function isShownByOthers({ file, line, message }: Problem): boolean {
  return languages
    .getDiagnostics(uriOf(file))
    .some(
      (other) =>
        !Object.values(SOURCES).includes(other.source ?? '') &&
        other.range.start.line === line - 1 &&
        other.message === message,
    );
}

function rangeOf({ line, column, length }: Place): Range {
  const [row, start] = [Math.max(line - 1, 0), Math.max(column - 1, 0)];
  return new Range(row, start, row, start + length);
}

function diagnosticOf(problem: Problem, kind: Report['kind']): Diagnostic {
  const severity = problem.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  const diagnostic = new Diagnostic(rangeOf(problem), problem.message, severity);
  diagnostic.source = SOURCES[kind];
  diagnostic.code = problem.rule;
  diagnostic.relatedInformation = problem.notes.map(
    (note) => new DiagnosticRelatedInformation(new Location(uriOf(note.file), rangeOf(note)), note.message),
  );
  return diagnostic;
}
