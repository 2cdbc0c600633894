import {
  chainOf,
  ConsequentError,
  FatalError,
  StatementError,
  UnreadSourceError,
  type Diagnostic,
  type Fix,
  type Note,
  type Replacement,
} from './diagnostics';
import { MAX_DIAGNOSTICS } from './limits';
import { pastingHint } from './pasted';
import { spanOf, type Extent, type Sources } from './source';

/** The errors and warnings of one pass. */
export class Report {
  /** A fatal error has ended the pass. */
  isAbandoned = false;
  private readonly diagnostics = new Map<string, Diagnostic>();
  private readonly unread: Diagnostic[] = [];
  private count = 0;

  constructor(private readonly sources: Sources) {}

  /** File by file in order of reading, and then by position. Without all of its source, nothing else about it is sure. */
  get sorted(): Diagnostic[] {
    if (this.unread.length > 0) return this.unread;
    const files = [...this.sources.files.keys()];
    return [...this.diagnostics.values()].sort(
      (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }

  warn(at: Extent, message: string, ...replacements: readonly Replacement[]): void {
    this.add('warning', at, message, [], replacements);
  }

  /** None for text that a macro has put together, since that stands nowhere as such. */
  private fixFor({ at, text }: Replacement): Fix[] {
    const span = spanOf(at);
    const written = this.sources
      .read(span.file)
      .lines[span.line - 1].slice(span.column - 1, span.column - 1 + span.length);
    if (written !== at.line.text.slice(at.start, at.end)) return [];
    return [{ ...span, text, title: text === '' ? `Delete '${written}'` : `Write '${text.trim()}'` }];
  }

  /** For what another module could put right. */
  addOfLinking(severity: Diagnostic['severity'], at: Extent, message: string): void {
    Object.assign(this.add(severity, at, message) ?? {}, { isOfLinking: true });
  }

  /** A message is kept once for a place, however many expansions repeat it. Returns it if it is new. */
  add(
    severity: Diagnostic['severity'],
    at: Extent,
    message: string,
    related: readonly Note[] = [],
    replacements: readonly Replacement[] = [],
  ): Diagnostic | undefined {
    const span = spanOf(at);
    const key = `${span.file}:${span.line}:${span.column}:${message}`;
    if (this.diagnostics.has(key) || (severity === 'warning' && this.diagnostics.size >= MAX_DIAGNOSTICS))
      return undefined;
    const sourceText = this.sources.read(span.file).lines[span.line - 1] ?? '';
    const hint = severity === 'error' ? pastingHint(sourceText) : '';
    const notes = [...related, ...chainOf(at)];
    const fixes = replacements.flatMap((each) => this.fixFor(each));
    const diagnostic = {
      ...span,
      severity,
      message: message + hint,
      sourceText,
      notes,
      ...(fixes.length > 0 && { fixes }),
    };
    this.diagnostics.set(key, diagnostic);
    return diagnostic;
  }

  /** Records a statement's error, and lets anything else pass. */
  caught(error: unknown): void {
    if (!(error instanceof StatementError) || error instanceof FatalError) throw error;
    if (error instanceof ConsequentError) return;
    const diagnostic = this.add('error', error.at, error.message, error.notes);
    if (diagnostic && error instanceof UnreadSourceError) this.unread.push(diagnostic);
    if (++this.count >= MAX_DIAGNOSTICS) throw new FatalError(error.at, `stopping after ${MAX_DIAGNOSTICS} errors`);
  }

  attempt<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      this.caught(error);
      return undefined;
    }
  }

  /** Does nothing once the pass has been abandoned, since every later name would be reported as missing. */
  untilFatal<Result>(action: () => Result): Result | undefined {
    if (this.isAbandoned) return undefined;
    try {
      return action();
    } catch (error) {
      if (!(error instanceof FatalError)) throw error;
      this.add('error', error.at, error.message, error.notes);
      this.isAbandoned = true;
      return undefined;
    }
  }
}
