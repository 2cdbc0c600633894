// A line that starts with `#` is a comment, even one that was written for C's preprocessor, or that has lost its mnemonic.
import type { Assembly } from '../../../asm/assembly';
import type { Scanner } from '../../../asm/scanner';

/** Each pattern matches the part of the line to replace. */
const SPELLINGS: readonly (readonly [pattern: RegExp, replacement: string])[] = [
  [/^#\s*include(?=\s*"[^"]*\.h")/, '.include cpp'],
  [/^#\s*include(?=\s*["<])/, '.include'],
  [/^#\s*ifdef\s+(\w+)(?=\s*$)/, '.if defined($1)'],
  [/^#\s*ifndef\s+(\w+)(?=\s*$)/, '.if !defined($1)'],
  [/^#define\s+(\w+)(?=\s+\S)/, '$1 ='],
  [/^#define\s+(\w+)(?=\s*$)/, '$1 = 1'],
  [/^#(if|elif|else|endif|include)\b/, '.$1'],
];
/** Such as `#3,lives` or `#LIMIT`. */
const OPERANDS = /^#(?:[$%(<>-]?\d|\$[\da-f]+\b|([a-z_][\w.]*))\S*(?:(?<=,)\s*\S+)?\s*$/i;
const LONGEST_LINE = 1000;

export function checkHashLine(assembly: Assembly, { line, start }: Scanner): void {
  const { report } = assembly;
  const [code] = line.text.slice(start, start + LONGEST_LINE).split(';');
  for (const [pattern, replacement] of SPELLINGS) {
    const match = pattern.exec(code);
    if (!match) continue;
    const at = { line, start, end: start + match[0].length };
    const text = replacement.replace('$1', match[1]);
    return report.warn(at, `a line that starts with '#' is taken for a comment, and has no effect; write '${text}'`, {
      at,
      text,
    });
  }
  const operands = start > 0 ? OPERANDS.exec(code) : null;
  const name = operands?.at(1);
  if (!operands || (name !== undefined && !assembly.isDefined(name))) return;
  const at = { line, start, end: start + code.trimEnd().length };
  report.warn(
    at,
    "a line that starts with '#' is taken for a comment; if these are operands, put their instruction before them",
  );
}
