import { FatalError } from './diagnostics';
import { MAX_CONDITION_DEPTH } from './limits';
import { fail } from './scanner';
import type { SourceLine, Token } from './source';

interface Condition {
  readonly opening: Token;
  readonly isEnclosingActive: boolean;
  isActive: boolean;
  /** One of its branches has been assembled, or is being. */
  wasTaken: boolean;
  hasElse: boolean;
}

/** The open conditionals. While `isActive` is false, a dialect reads only the directives that nest them. */
export class Conditions {
  private readonly stack: Condition[] = [];

  constructor(private readonly closed: (first: SourceLine, last: SourceLine) => void) {}

  get isActive(): boolean {
    return this.stack.at(-1)?.isActive ?? true;
  }

  /** The directive that opened the innermost. */
  get opening(): Token | undefined {
    return this.stack.at(-1)?.opening;
  }

  /** Whether lines are being skipped for the innermost alone, so that another branch of it could be assembled. */
  get awaitsBranch(): boolean {
    const condition = this.stack.at(-1);
    return condition !== undefined && condition.isEnclosingActive && !condition.wasTaken;
  }

  /** `test` is not run in skipped text, which need not make sense. */
  open(opening: Token, test: () => boolean): void {
    if (this.stack.length >= MAX_CONDITION_DEPTH) {
      throw new FatalError(opening, `conditionals may nest at most ${MAX_CONDITION_DEPTH} levels deep`);
    }
    const condition = { opening, isEnclosingActive: this.isActive, isActive: false, wasTaken: false, hasElse: false };
    this.stack.push(condition);
    condition.wasTaken = condition.isActive = condition.isEnclosingActive && test();
  }

  /** The next branch, which with no `test` is the last. */
  otherwise(token: Token, test?: () => boolean): void {
    const condition = this.stack.at(-1);
    if (!condition || condition.hasElse) fail(token, `'${token.text}' has no conditional to belong to`);
    condition.hasElse = !test;
    condition.isActive = false;
    if (this.awaitsBranch) condition.wasTaken = condition.isActive = test?.() ?? true;
  }

  close(token: Token): void {
    const condition = this.stack.pop();
    if (!condition) fail(token, `'${token.text}' has no conditional to close`);
    this.closed(condition.opening.line, token.line);
  }

  /** Drops those that the expansion holding `line` opened, as when a macro is left early. */
  abandon(line: SourceLine): void {
    while (this.stack.length > 0 && this.opening?.line.origin === line.origin) this.stack.pop();
    if (line.origin?.kind === 'repeat') this.abandon(line.origin.call.line);
  }

  expectAllClosed(): void {
    const opening = this.stack.splice(0).at(-1)?.opening;
    if (opening) fail(opening, `'${opening.text}' is never closed`);
  }
}
