/** A string, a comment, or (captured) a name or a number with its radix prefix. */
const TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|;.*|((?<![\w)\]])%[01]+\b|[$@.]?\w[\w.$]*(?:!\w[\w.$]*)*)/g;
/** What comes before the last field in `enemies[1].y`. */
const OWNER = /(?:[\w.$]+\[[^\]]*\])+$/;

/** What a hover should evaluate. VS Code's own guess takes `%0101` for `0101`, and evaluates words in comments. */
export function expressionAt(line: string, column: number): { start: number; end: number } | undefined {
  for (const match of line.matchAll(TOKEN)) {
    const [start, end] = [match.index, match.index + match[0].length];
    if (column < start || column >= end) continue;
    const owner = match[0].startsWith('.') ? OWNER.exec(line.slice(0, start).slice(-200))?.[0] : undefined;
    return match[1] === undefined ? undefined : { start: start - (owner?.length ?? 0), end };
  }
  return undefined;
}
