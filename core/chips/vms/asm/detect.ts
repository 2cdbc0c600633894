// Which assembler a source was written for, by the things in it that only one of them accepts.
import type { Detection } from '../../../asm/language';
import { SHARED_LINES } from '../../../asm/shared/words';
import type { SourceFile, Sources } from '../../../asm/source';
import { FORMS_OF_MNEMONIC } from './encoder';

/** No number of habits outweighs a feature that defines a dialect. */
const DECISIVE = 1e7;
/** Sega's assembler shares some of those features. */
const PROOF = DECISIVE ** 2;
const DEFAULT = 'waterbear';
const MAX_FILES = 256;
const MAX_CHARACTERS = 1_000_000;

const MNEMONIC = `(?:${[...FORMS_OF_MNEMONIC.keys()].join('|')})(?![\\w.$:])`;
const NAME = String.raw`[a-z_.][\w.$]*`;
/** Up to the operation, in a line that any of them could hold. */
const LEAD = String.raw`^(?:[ \t]*${NAME}:)?[ \t]*`;

export const SEGA_SIGNATURE = /^[ \t]*(?:chip[ \t]+lc86|world[ \t]+(?:ex|in)ternal)/i;

const sign = (dialect: string, weight: number, pattern: string): [string, number, RegExp] => [
  dialect,
  weight,
  new RegExp(pattern, 'gim'),
];

/** These see the source with its comments removed, and strings emptied of all but a C escape. */
const SIGNS = [
  sign(
    'waterbear',
    DECISIVE,
    String.raw`^[ \t]*(?:%macro|\.include[ \t]+(?:asm|bytes|cpp|icon|sprite|sheet|map|tune))[ \t]`,
  ),
  sign('waterbear', DECISIVE, String.raw`^[ \t]*\.(?:text|string)[ \t]+[\d$%]`),
  sign('waterbear', 1, String.raw`^(?:${MNEMONIC}(?![ \t]*(?:=|equ\b|macro\b))|\.(?:org|byte|word|include|cnop)[ \t])`),
  sign('waterbear', 1, String.raw`\b0(?:b[01]+|o[0-7]+)\b|[\d$%][\da-f]'\w|=[ \t]*[a-z_]`),
  sign('waterbear', 1, String.raw`${LEAD}(?:ldf|stf|(?:bz|bnz|be|bne|bp|bn|bpc|dbnz)o)\b(?![ \t]*(?::|macro\b))`),
  sign('aslc86k', DECISIVE, String.raw`^${NAME}:?[ \t]+\.?(?:macro[ \t]*$|set[ \t]+[^\s,])`),
  sign('aslc86k', DECISIVE, String.raw`^[ \t]+\.?(?:if(?:n?[dc]|eq|ne|[lg][te])|incdir|section)[ \t]+[^\s=]`),
  sign('aslc86k', 1, String.raw`^[ \t]*${NAME}:[ \t]*\.(?:byte|word|org|cnop|include)\b|^[ \t]*#`),
  sign('aslc86k', 1, String.raw`^(?!${MNEMONIC}|[cd]seg\b|end\b)[a-z_][\w.$]*(?:[ \t]*$|[ \t]+(?:${MNEMONIC}|\.[bw]))`),
  sign('aslc86k', 1, String.raw`${LEAD}(?:byte|word|cnop|include)[ \t]+[^\s=]|<<|>>|~|"\\"`),
  sign(
    'sega',
    DECISIVE,
    String.raw`^[ \t]*(?:(?:chip|world|public|extern|other_side_symbol)[ \t]+(?!equ\b)\w|[cd]seg[ \t]*$)`,
  ),
  sign('sega', PROOF, SEGA_SIGNATURE.source),
  sign('sega', DECISIVE, String.raw`^[ \t]*${NAME}[ \t]+macro[ \t]+[a-z_]|^[ \t]*cseg[ \t]+(?:inblock|free)\b`),
  sign(
    'sega',
    1,
    String.raw`${LEAD}(?:dc[ \t]+["']|(?:jmpo|callo|bro|ifn?def|rept|irpc?|radix)[ \t]+(?!equ\b|macro\b)\w)`,
  ),
  sign('sega', 1, String.raw`(?<![\w$.])(?:\d[\da-f]*h\b|(?:low|high)[ \t]*\()`),
];

const COMMENT_OR_STRING = /;.*|^\*.*|"(?:\\.|[^"\\\n])*"?/gm;
const INCLUDE = /^[^;*"'\n]{0,80}?\binclude[ \t]+(?:asm[ \t]+)?["']([^"'\n]+)/gim;

interface Found {
  readonly dialect: string;
  readonly weight: number;
  readonly count: number;
  readonly pattern: RegExp;
  /** Of the first match. */
  readonly file: SourceFile;
  readonly line: number;
}

export function detectDialect(sources: Sources): Detection<string> {
  const found = signsIn(sources);
  const dialect = winnerOf(found);
  const own = found.filter((each) => each.dialect === dialect);
  const [first] = own.toSorted((a, b) => b.weight - a.weight);
  if (dialect === undefined || first.weight === PROOF) return { dialect };
  // One line, or else one habit that is all that speaks for the dialect.
  const isOneHabit = first.weight === 1 && own.every(({ pattern }) => pattern === first.pattern);
  const isDeciding = (each: Found): boolean => each.file === first.file && each.line === first.line;
  const rest = isOneHabit
    ? found.filter((each) => !own.includes(each))
    : found.map((each) => ({ ...each, count: each.count - Number(isDeciding(each)) }));
  const other = winnerOf(rest) ?? DEFAULT;
  return { dialect, doubt: other === dialect ? undefined : { file: first.file, line: first.line, other } };
}

function winnerOf(found: readonly Found[]): string | undefined {
  const scores = new Map<string, number>();
  for (const { dialect, weight, count } of found) scores.set(dialect, (scores.get(dialect) ?? 0) + weight * count);
  const [best, runnerUp] = [...[...scores].sort((a, b) => b[1] - a[1]), undefined];
  return best && best[1] > (runnerUp?.[1] ?? 0) ? best[0] : undefined;
}

function signsIn(sources: Sources): Found[] {
  const found: Found[] = [];
  const files = new Set<SourceFile>([sources.main]);
  let room = MAX_CHARACTERS;
  for (const file of files) {
    if (room === 0) break;
    // Every dialect has the shared directives, so their operands are no sign of one.
    const text = startOf(file, room).replace(SHARED_LINES, '');
    room -= text.length;
    const code = text.replace(COMMENT_OR_STRING, blanked);
    for (const [dialect, weight, pattern] of SIGNS) {
      const count = code.match(pattern)?.length ?? 0;
      if (count > 0)
        found.push({
          dialect,
          weight,
          count,
          pattern,
          file,
          line: code.slice(0, code.search(pattern)).split('\n').length,
        });
    }
    for (const [, name] of /include/i.test(text) ? text.matchAll(INCLUDE) : []) {
      const included = files.size < MAX_FILES ? sources.peek(name, file) : undefined;
      if (included) files.add(included);
    }
  }
  return found;
}

/** Joining every line of a long file would cost more than the search. */
function startOf({ lines }: SourceFile, length: number): string {
  let count = 0;
  for (let left = length; left > 0 && count < lines.length; count++) left -= lines[count].length + 1;
  return lines.slice(0, count).join('\n').slice(0, length);
}

function blanked(match: string): string {
  if (!match.startsWith('"')) return '';
  return /\\(?:x[\da-f]|[1-7]|0[0-7])/i.test(match) ? '"\\"' : '""';
}
