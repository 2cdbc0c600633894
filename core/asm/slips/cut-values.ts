// For dialects that keep the low bytes of a value that is too wide.
import { hex, plural } from '../../machine/format';
import type { Assembly } from '../assembly';
import type { Expression } from '../expression';
import { textOf } from '../scanner';

/** These pick a part of a value, so its author knows that it is wide. */
const PICKING = new Set(['&', '%', '/', '>>', 'mod', 'shr', 'land']);

/** For use while encoding. `size` is in bytes. */
export function checkFits(assembly: Assembly, expression: Expression, size: number): void {
  const value = assembly.value(expression);
  const limit = 2 ** (8 * size);
  if ((value >= -limit && value < limit) || picks(expression)) return;
  const written = textOf(expression);
  const mask = `$${hex(limit - 1)}`;
  const what =
    expression.kind === 'number' ? written : `'${written}' is ${value < 0 ? value : `${hex(value)}h`}, which`;
  const kept = `${hex(value & (limit - 1), size * 2)}h`;
  const message = `${what} does not fit in ${plural(size, 'byte')}, and is cut to ${kept}; use a wider operand, or write &${mask} if that is meant`;
  assembly.report.warn(expression, message, { at: expression, text: `${written}&${mask}` });
}

function picks(expression: Expression): boolean {
  return expression.kind === 'chain' && expression.links.some(({ symbol }) => PICKING.has(symbol));
}
