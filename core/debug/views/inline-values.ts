import type { Location } from '../../machine/location';
import { compile } from '../expression/compile';
import { numberText, type Radix } from '../expression/display';
import { bitsOf } from '../expression/place';
import type { Subject } from '../target';

const OPERANDS = /^(?:\s*[^\s;:]+:)?\s*[^\s;]+([^;]*)/;
const NAME = /(?<![\w$%#.'"<>])[a-z_.][\w.$]*/gi;

/** The variables and registers among a line's operands, with their values. */
export function inlineValues(subject: Subject, line: string, code: Location, radix: Radix): string[] {
  const names = new Set(OPERANDS.exec(line)?.[1].match(NAME));
  return [...names].flatMap((name) => {
    const kind = subject.vocabulary.find(name, code)?.kind;
    const result = kind === 'variable' || kind === 'register' ? compile(name, subject, code) : undefined;
    if (!result?.place) return [];
    return [`${name} = ${numberText(result.value(), radix, bitsOf(subject.machine, result.place()))}`];
  });
}
