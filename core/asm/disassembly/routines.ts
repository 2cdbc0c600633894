// The comment above each routine: who calls it, and which devices it uses.
import type { CodeFinder } from './code-finder';

const MAX_LISTED = 8;

/** By a routine's offset. Each reaches up to the next of `starts`. `calls` pairs each call with its target. */
export function routineComments(
  starts: readonly number[],
  calls: readonly (readonly [at: number, target: number])[],
  code: CodeFinder,
  nameOf: (offset: number) => string | undefined,
): Map<number, string[]> {
  const sorted = starts.toSorted((a, b) => a - b);
  const routineOf = (offset: number): number | undefined => sorted.findLast((start) => start <= offset);
  const callerOf = (offset: number): string | undefined => nameOf(routineOf(offset) ?? -1);
  const callers = grouped(calls.map(([at, target]) => [target, callerOf(at)]));
  const holders = grouped([
    ...code.pointers.flatMap(({ target, parts, content }) =>
      content === 'ram' ? [] : parts.map(({ at }) => [target, callerOf(at)] as const),
    ),
    ...Array.from(code.tableEntries, ([at, { target, table }]) => {
      let first = at;
      while (!code.contents.has(first) && code.tableEntries.has(first - table.size)) first -= table.size;
      return [target, nameOf(first)] as const;
    }),
  ]);
  const devices = grouped(code.findings.devices.map(({ at, title }) => [routineOf(at) ?? -1, title]));
  return new Map(
    sorted.map((start) => [
      start,
      [
        ...sentence('Called by', callers.get(start)),
        ...sentence('Its address is in', holders.get(start)),
        ...(code.unexplained.has(start) ? ['; It has run, but nothing that was found leads to it.'] : []),
        ...sentence('Uses', devices.get(start)),
      ],
    ]),
  );
}

function grouped(pairs: readonly (readonly [number, string | undefined])[]): Map<number, Set<string>> {
  const groups = new Map<number, Set<string>>();
  for (const [key, word] of pairs)
    if (word !== undefined) groups.set(key, (groups.get(key) ?? new Set<string>()).add(word));
  return groups;
}

function sentence(opening: string, words: ReadonlySet<string> | undefined): string[] {
  if (!words) return [];
  const more = words.size > MAX_LISTED ? ` and ${words.size - MAX_LISTED} more` : '';
  return [`; ${opening}: ${[...words].sort().slice(0, MAX_LISTED).join(', ')}${more}`];
}
