import { FatalError } from './diagnostics';
import { MAX_CONDITION_DEPTH } from './limits';
import { fail } from './scanner';
import type { SourceLine, Token } from './source';

interface Condition {
  readonly opening: Token;
  readonly isEnclosingActive: boolean;
  isActive: boolean;
  hasElse: boolean;
}

/** The open conditionals. While `isActive` is false, a dialect reads only the directives that nest them. */
export class Conditions {
  private readonly stack: Condition[] = [];

  constructor(private readonly closed: (first: SourceLine, last: SourceLine) => void) {}

  get isActive(): boolean {
    return this.stack.at(-1)?.isActive ?? true;
  }

  /** `test` is not run in skipped text, which need not make sense. */
  open(opening: Token, test: () => boolean): void {
    if (this.stack.length >= MAX_CONDITION_DEPTH) {
      throw new FatalError(opening, `conditionals may nest at most ${MAX_CONDITION_DEPTH} levels deep`);
    }
    const condition = { opening, isEnclosingActive: this.isActive, isActive: false, hasElse: false };
    this.stack.push(condition);
    condition.isActive = condition.isEnclosingActive && test();
  }

  otherwise(token: Token): void {
    const condition = this.stack.at(-1);
    if (!condition || condition.hasElse) fail(token, `'${token.text}' has no conditional to belong to`);
    condition.hasElse = true;
    condition.isActive = condition.isEnclosingActive && !condition.isActive;
  }

  close(token: Token): void {
    const condition = this.stack.pop();
    if (!condition) fail(token, `'${token.text}' has no conditional to close`);
    this.closed(condition.opening.line, token.line);
  }

  /** Drops those that the expansion holding `line` opened, as when a macro is left early. */
  abandon(line: SourceLine): void {
    while (this.stack.length > 0 && this.stack.at(-1)?.opening.line.origin === line.origin) this.stack.pop();
  }

  expectAllClosed(): void {
    const opening = this.stack.splice(0).at(-1)?.opening;
    if (opening) fail(opening, `'${opening.text}' is never closed`);
  }
}
