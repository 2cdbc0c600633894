// Matches the lines of a file before an edit with those after it.
import { diffArrays } from 'diff';

/** Past this many lines added and removed, a file counts as a new one. */
const MAX_EDITS = 4000;

const withoutComment = (line: string): string =>
  (/^(?:"[^"]*"|'[^']*'|[^;])*/.exec(line)?.[0] ?? '').trim().replace(/\s+/g, ' ').toLowerCase();
const withoutLabel = (line: string): string => withoutComment(line).replace(/^\S+: ?(?=\S)/, '');
const firstWord = (line: string): string => withoutLabel(line).split(' ')[0];

/** Lines that one comparison leaves unmatched are tried with the next, looser one. That finds a line with edited operands. */
const LIKENESSES = [withoutComment, withoutLabel, firstWord];

/** For each index of `before`, its index in `after`, unless it has gone. */
export function matchLines(before: readonly string[], after: readonly string[]): (number | undefined)[] {
  const matches = new Array<number | undefined>(before.length).fill(undefined);
  const match = (level: number, from: number, fromEnd: number, to: number, toEnd: number): void => {
    const likeness = LIKENESSES.at(level);
    if (!likeness || from === fromEnd || to === toEnd) return;
    const [old, fresh] = [before.slice(from, fromEnd), after.slice(to, toEnd)].map((lines) => lines.map(likeness));
    const changes = diffArrays(old, fresh, { maxEditLength: MAX_EDITS });
    if (!changes) return;
    let [fromGap, toGap] = [from, to];
    for (const { added, removed, count } of changes) {
      if (!added && !removed) {
        match(level + 1, fromGap, from, toGap, to);
        for (let at = 0; at < count; at++) matches[from + at] = to + at;
        [fromGap, toGap] = [from + count, to + count];
      }
      if (!added) from += count;
      if (!removed) to += count;
    }
    match(level + 1, fromGap, from, toGap, to);
  };
  match(0, 0, before.length, 0, after.length);
  return matches;
}
