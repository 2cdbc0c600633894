// A rough reading of one line, for where the assembler's own is of no use: text that is half typed, or skipped.

export interface Word {
  readonly text: string;
  /** From 0. */
  readonly start: number;
}

export interface LineShape {
  readonly operation: Word | undefined;
  /** The line with its comment and the insides of its strings blanked. */
  readonly code: string;
  /** Where the comment starts, or the line's length. */
  readonly end: number;
}

const WORD = /[\w.$%@!]+/g;
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"?|(?<!\w)'[^']*'|;.*/g;
const FULL_LINE_COMMENT = /^\s*[*#]/;

export function wordsOf(code: string, from = 0): Word[] {
  return Array.from(code.slice(from).matchAll(WORD), (match) => ({ text: match[0], start: from + match.index }));
}

export function wordAt(code: string, column: number): Word | undefined {
  return wordsOf(code).find(({ text, start }) => column >= start && column <= start + text.length);
}

/** `isOperation` tells an instruction in column 1 from a label without a colon. */
export function shapeOf(line: string, isOperation: (word: string) => boolean): LineShape {
  if (FULL_LINE_COMMENT.test(line)) return { operation: undefined, code: '', end: 0 };
  let end = line.length;
  const code = line.replace(STRING_OR_COMMENT, (text, at: number) => {
    if (text.startsWith(';')) end = at;
    return text.startsWith(';') ? '' : '"'.padEnd(text.length);
  });
  const words = wordsOf(code.slice(0, 200));
  const first = words.at(0);
  if (!first) return { operation: undefined, code, end };
  const after = code.slice(first.start + first.text.length);
  const equals = /^:?\s*=/.exec(after);
  if (equals) return { operation: { text: '=', start: code.indexOf('=') }, code, end };
  const isLabel = after.startsWith(':') || (first.start === 0 && !isOperation(first.text)) || /^\s+equ\b/i.test(after);
  return { operation: words.at(isLabel ? 1 : 0), code, end };
}

/** The operands before a column. The last is the part of that column's own operand which comes before it. */
export function operandsBefore({ code, operation }: LineShape, column: number): string[] {
  return operation ? code.slice(operation.start + operation.text.length, column).split(',') : [];
}

/** The comment on a line, or else the block of comments just above it. */
export function commentFor(lines: readonly string[], index: number): string {
  const textOf = (comment: string): string => comment.replace(/^\s*[;*#]+[\s=*-]*/, '').replace(/[\s=*-]{4,40}$/, '');
  const own = textOf(lines[index].slice(shapeOf(lines[index], () => true).end));
  if (own !== '') return own;
  let first = index;
  while (first > 0 && index - first < 12 && isCommentLine(lines[first - 1])) first--;
  return lines.slice(first, index).map(textOf).join('\n').trim();
}

export function isCommentLine(line: string): boolean {
  return /^\s*[;*#]/.test(line);
}
