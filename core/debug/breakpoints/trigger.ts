import type { Location } from '../../machine/location';
import { compile } from '../expression/compile';
import { briefText, type Radix } from '../expression/display';
import { parse } from '../expression/parser';
import type { Debuggee } from '../target';
import { conditionBypassOf, type ConditionBypass } from './condition-bypass';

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
  readonly whileFalse: ConditionBypass;

  constructor({ condition, logMessage }: Qualifiers, debuggee: Debuggee, code: Location, isData = false) {
    const locals = isData ? this.access : undefined;
    const test = condition?.trim() ? compile(condition, debuggee, code, locals).value : undefined;
    this.isMet = test ? () => test() !== 0 : () => true;
    this.hasCondition = test !== undefined;
    const bypass = test && condition && !isData ? conditionBypassOf(parse(condition).node, debuggee, code) : undefined;
    this.whileFalse = bypass ?? (() => undefined);
    if (!logMessage) return;
    const parts = logMessage
      .split(/\{([^{}]*)\}/)
      .map((part, index) => (index % 2 === 0 ? part : compile(part, debuggee, code, locals)));
    this.message = (radix) =>
      parts.map((part) => (typeof part === 'string' ? part : briefText(debuggee, part, radix))).join('');
  }
}
