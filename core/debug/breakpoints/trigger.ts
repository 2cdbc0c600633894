import type { Location } from '../../machine/location';
import { ENDLESS, type Waiver } from '../../machine/probe';
import { compile } from '../expression/compile';
import { briefText, type Radix } from '../expression/display';
import { soleCell } from '../expression/sole-cell';
import type { Subject } from '../target';

/** What a user can ask of any breakpoint. */
export interface Qualifiers {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

/** A breakpoint's condition and log message, as the code at one place reads them. Throws if either is wrong. */
export class Trigger {
  /** For a data breakpoint's expressions: the values before and after the access at hand. */
  readonly access = { old: 0, new: 0 };
  readonly hasCondition: boolean;
  readonly isMet: () => boolean;
  readonly message: ((radix: Radix) => string) | undefined;
  /** For a condition that reads one cell and nothing else: that cell, and the values for which it has been false. */
  private readonly known: { readonly home: { readonly location: Location }; readonly values: Uint8Array } | undefined;

  constructor(
    { condition, logMessage }: Qualifiers,
    private readonly subject: Subject,
    code: Location,
    isData = false,
  ) {
    const locals = isData ? this.access : undefined;
    const test = condition?.trim() ? compile(condition, subject, code, locals).value : undefined;
    this.isMet = test ? () => test() !== 0 : () => true;
    this.hasCondition = test !== undefined;
    const home = test && condition && !isData ? soleCell(condition, subject, code) : undefined;
    this.known = home && { home, values: new Uint8Array(0x100) };
    if (!logMessage) return;
    const parts = logMessage
      .split(/\{([^{}]*)\}/)
      .map((part, index) => (index % 2 === 0 ? part : compile(part, subject, code, locals)));
    this.message = (radix) =>
      parts.map((part) => (typeof part === 'string' ? part : briefText(subject, part, radix))).join('');
  }

  /** If the condition is false now, and one cell decides it. */
  whileFalse(): Waiver | undefined {
    if (!this.known || this.isMet()) return undefined;
    const { home, values } = this.known;
    values[this.subject.machine.peek(home.location)] = 1;
    return { cell: home.location, values, times: ENDLESS };
  }
}
