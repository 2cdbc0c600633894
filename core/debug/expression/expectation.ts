// Conditions that can say why they are false.
import { InputError } from '../../machine/errors';
import type { Location } from '../../machine/location';
import type { Debuggee } from '../target';
import { compileNode } from './compile';
import { briefText, valueText } from './display';
import { parse, type Node } from './parser';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];

/** What was expected is not so. `sides` are for a viewer of differences. */
export class Unmet extends InputError {
  constructor(
    message: string,
    readonly sides?: { readonly expected: string; readonly actual: string },
  ) {
    super(message);
  }
}

/** Bad syntax and unknown names throw here. The function gives undefined while the condition holds. */
export function expectation(text: string, debuggee: Debuggee, code: Location): () => Unmet | undefined {
  const { node } = parse(text);
  const whole = compileNode(node, debuggee, code);
  const shown = (side: Node): string => {
    const compiled = compileNode(side, debuggee, code);
    return compiled.text ? briefText(debuggee, compiled, 16) : valueText(compiled.value(), 16);
  };
  const culprit = (part: Node): Node => {
    if (part.kind !== 'binary' || part.operator !== '&&') return part;
    return culprit(compileNode(part.left, debuggee, code).value() === 0 ? part.left : part.right);
  };
  return () => {
    if (whole.value() !== 0) return undefined;
    const part = culprit(node);
    if (part.kind !== 'binary' || !COMPARISONS.includes(part.operator)) {
      return new Unmet(`expected ${text}, but it is false`);
    }
    const [actual, expected] = [part.left, part.right].map(shown);
    const sides = part === node ? 'the left side' : `at '${part.operator}' the left side`;
    const message = `expected ${text}, but ${sides} is ${actual} and the right is ${expected}`;
    return new Unmet(message, part.operator === '==' ? { expected, actual } : undefined);
  };
}
