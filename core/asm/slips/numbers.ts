// Numbers that are read in another way than they look.
import type { Expression, Syntax } from '../expression';
import type { Report } from '../report';
import { textOf } from '../scanner';
import type { Uses } from '../uses';

const BINARY_LOOK = /^(?:0[01]{3,}|[01]{8})$/;
const PADDED_DECIMAL = /\b0\d*[2-9]\d*\b/;
const MEANINGS: Readonly<Partial<Record<string, string>>> = {
  '%': 'a remainder',
  '&': 'a mask',
  '-': 'a subtraction',
  '<': 'a comparison',
  '>': 'a comparison',
};

export function checkNumbers(context: { report: Report; syntax: Syntax; uses: Uses }, expression: Expression): void {
  const { report, syntax, uses } = context;
  if (expression.kind === 'number') checkDigits(report, syntax, expression, expression.value);
  else if (expression.kind === 'unary') checkNumbers(context, expression.operand);
  else if (expression.kind === 'chain') {
    let left = expression.first;
    checkNumbers(context, left);
    for (const { symbol, operand } of expression.links) {
      if (lacksComma(syntax, left, symbol, operand)) warnOfComma(report, left, symbol, operand);
      else checkNumbers(context, operand);
      if (looksLikeShift(left, symbol, operand)) {
        const start = left.line.text.indexOf(symbol, left.end);
        uses.comparisons.push({ line: left.line, start, end: start + 1, text: symbol });
      }
      left = operand;
    }
  }
}

/** `0011`, with no mark of its radix. */
function checkDigits(report: Report, { binaryPrefix }: Syntax, at: Expression, value: number): void {
  if (at.end - at.start < 4 || value < 8 || !'01'.includes(at.line.text[at.start])) return;
  const digits = textOf(at);
  if (!BINARY_LOOK.test(digits) || value === parseInt(digits, 2) || value === parseInt(digits, 16)) return;
  // A table whose numbers are padded with zeros has other digits too.
  if (PADDED_DECIMAL.test(at.line.text.slice(Math.max(0, at.start - 80), at.end + 80).split(';')[0])) return;
  const text = binaryPrefix === undefined ? `${digits}B` : binaryPrefix + digits;
  const taken = value === Number(digits) ? `the decimal number ${value}` : `octal, which is ${value}`;
  report.warn(at, `${digits} is taken for ${taken}; write ${text} for binary`, { at, text });
}

/** An operator with a blank before it and none after, where it could as well start a value, as in `%1100 %0011`. */
function lacksComma(
  { unary, binaryPrefix, hexPrefix }: Syntax,
  left: Expression,
  symbol: string,
  right: Expression,
): boolean {
  const { text } = right.line;
  if (right.start - left.end < 2 || text[right.start - 1] !== symbol) return false;
  if (symbol === '<' || symbol === '>') return unary.has(symbol);
  if (symbol === '%')
    return /^%[01]{2}/.test(textOf(left)) || (binaryPrefix === '%' && /^[01]{3,}$/.test(textOf(right)));
  return right.kind === 'number' && (symbol === hexPrefix || (symbol === '-' && /^-?\d+$/.test(textOf(left))));
}

function warnOfComma(report: Report, left: Expression, symbol: string, right: Expression): void {
  const at = { line: right.line, start: right.start - 1, end: right.end };
  const message = `'${textOf(left)} ${textOf(at)}' is taken for ${MEANINGS[symbol]}; put a comma between the two, or a blank after the '${symbol}'`;
  report.warn(at, message, { at: { ...at, start: left.start }, text: `${textOf(left)}, ${textOf(at)}` });
}

function looksLikeShift(left: Expression, symbol: string, right: Expression): boolean {
  if (symbol === '<') return left.kind === 'number' && left.value === 1 && right.kind !== 'number';
  return symbol === '>' && left.kind === 'symbol' && /^[48]\b/.test(textOf(right));
}
