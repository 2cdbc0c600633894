/** A string, a comment, or (captured) a name or a number with its radix prefix. */
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|;.*|((?<![\w)\]])%[01]+\b|[$@.]?\w[\w.$]*(?:!\w[\w.$]*)*)/g;

/** What a hover should evaluate. VS Code's own guess takes `%0101` for `0101`, and evaluates words in comments. */
export function expressionAt(line: string, column: number): { start: number; end: number } | undefined {
  for (const match of line.matchAll(TOKEN)) {
    const [start, end] = [match.index, match.index + match[0].length];
    if (start <= column && column < end) return match[1] === undefined ? undefined : { start, end };
  }
  return undefined;
}
