import { InputError } from '../machine/errors';
import { spanOf, type Extent, type Span } from './source';

export interface Diagnostic extends Span {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** The offending line as saved. */
  readonly sourceText: string;
  /** Related places, then the chain of macros and includes from the inside out. */
  readonly notes: readonly Note[];
  /** It may be gone once the file is linked with others. */
  readonly isOfLinking?: boolean;
  /** What was probably meant, likeliest first. */
  readonly fixes?: readonly Fix[];
}

/** An edit that an editor can offer: `text` in place of the span. */
export interface Fix extends Span {
  readonly title: string;
  readonly text: string;
}

/** A fix, before it is known where its text was written. */
export interface Replacement {
  readonly at: Extent;
  readonly text: string;
}

export interface Note extends Span {
  readonly message: string;
}

/** Abandons one statement; the build goes on with the next. */
export class StatementError extends Error {
  constructor(
    readonly at: Extent,
    message: string,
    readonly notes: readonly Note[] = [],
  ) {
    super(message);
  }
}

/** Abandons the build: a limit was passed, and going on would only repeat the error. */
export class FatalError extends StatementError {}

/** An included source could not be had. It hides the errors that follow from that. */
export class UnreadSourceError extends StatementError {}

/** It follows from an error that has been reported already. */
export class ConsequentError extends StatementError {}

export class BuildError extends InputError {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }
}

export function note(at: Extent, message: string): Note {
  return { ...spanOf(at), message };
}

const LONGEST_CHAIN = 8;
const WIDEST_EXCERPT = 200;

/** The notes that say through which macros and includes a line was reached. */
export function chainOf({ line }: Extent): Note[] {
  const notes: Note[] = [];
  for (let origin = line.origin; origin; origin = origin.call.line.origin) {
    const { kind, call } = origin;
    notes.push(
      note(
        call,
        kind === 'macro'
          ? `in macro '${call.text}', used here`
          : `${kind === 'repeat' ? 'repeated' : 'included'} from here`,
      ),
    );
  }
  if (notes.length > LONGEST_CHAIN) notes.splice(LONGEST_CHAIN - 2, notes.length - LONGEST_CHAIN);
  return notes;
}

/** `file:line:column: error: message`, then the line with the offending text marked, then the notes. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, message, sourceText, column, length, notes } = diagnostic;
  const place = (span: Span): string => `${span.file}:${span.line}:${span.column}`;
  const indent = sourceText.slice(0, column - 1).replace(/[^\t]/g, ' ');
  const showsLine = sourceText.trim() !== '' && sourceText.length <= WIDEST_EXCERPT;
  return [
    `${place(diagnostic)}: ${severity}: ${message}`,
    ...(showsLine ? [`    ${sourceText}`, `    ${indent}${'^'.padEnd(length, '~')}`] : []),
    ...notes.map((related) => `${place(related)}: note: ${related.message}`),
  ].join('\n');
}
