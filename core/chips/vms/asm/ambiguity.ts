// Warnings for text that builds to different bytes under waterbear and aslc86k, when nothing shows which it is for.
import type { Assembly } from '../../../asm/assembly';
import type { Expression } from '../../../asm/expression';
import { textOf } from '../../../asm/scanner';
import type { Extent } from '../../../asm/source';

const OCTAL = /^[(\s]*(0[0-7]+)[\s)]*$/;
const C_ORDER = ['|', '^', '&'];

export function warnOfAmbiguity(assembly: Assembly, at: Extent, taken: string, otherwise: string): void {
  if (!assembly.job.isDialectAssumed) return;
  const remedy = "add the comment '; pocket: dialect=waterbear' or '; pocket: dialect=aslc86k' to say which is meant";
  assembly.report.warn(at, `${taken}, as in waterbear, but aslc86k ${otherwise}; ${remedy}`);
}

export function warnOfAmbiguousValues(assembly: Assembly, expression: Expression): void {
  if (expression.kind === 'number') {
    const mayBeOctal = expression.value >= 8 && '0('.includes(expression.line.text[expression.start]);
    const digits = mayBeOctal ? OCTAL.exec(textOf(expression))?.[1] : undefined;
    if (digits === undefined) return;
    const octal = parseInt(digits, 8);
    warnOfAmbiguity(assembly, expression, `${digits} is taken as ${expression.value}`, `reads it as octal, ${octal}`);
  } else if (expression.kind === 'unary') {
    warnOfAmbiguousValues(assembly, expression.operand);
  } else if (expression.kind === 'chain') {
    warnOfAmbiguousValues(assembly, expression.first);
    let previous = C_ORDER.length;
    for (const { symbol, operand } of expression.links) {
      warnOfAmbiguousValues(assembly, operand);
      const order = C_ORDER.indexOf(symbol);
      if (order > previous) {
        const taken = `'${C_ORDER[previous]}' and '${symbol}' are taken from left to right`;
        warnOfAmbiguity(assembly, expression, taken, `takes '${symbol}' first`);
      }
      if (order >= 0) previous = order;
    }
  }
}
