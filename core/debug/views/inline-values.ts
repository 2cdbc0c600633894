import { InputError } from '../../machine/errors';
import type { Location } from '../../machine/location';
import { compile } from '../expression/compile';
import { briefText, type Radix } from '../expression/display';
import type { Debuggee } from '../target';

const OPERANDS = /^(?:\s*[^\s;:]+:)?\s*[^\s;]+([^;]*)/;
/** With any fields, and any indexes that are plain numbers. */
const NAME = /(?<![\w$%#.'"<>\]])[a-z_.](?:[\w.$]|\[\d+\])*/gi;

/** The variables and registers among a line's operands, with their values. */
export function inlineValues(debuggee: Debuggee, line: string, code: Location, radix: Radix): string[] {
  const names = new Set(OPERANDS.exec(line)?.[1].match(NAME));
  return [...names].flatMap((name) => {
    const { vocabulary } = debuggee;
    const kind = vocabulary.find(name, code)?.kind;
    const isShown = kind === 'variable' || kind === 'register' || vocabulary.isAllocated(name.split(/[.[]/)[0], code);
    try {
      const result = isShown ? compile(name, debuggee, code) : undefined;
      return result?.place ? [`${name} = ${briefText(debuggee, result, radix)}`] : [];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
