// Which assembler a source was written for, by the things in it that only one of them accepts.
import { SHARED_LINES } from '../../../asm/shared/words';
import type { SourceFile, Sources } from '../../../asm/source';
import { FORMS_OF_MNEMONIC } from './encoder';

/** No number of habits outweighs a feature that defines a dialect. */
const DECISIVE = 1e7;
/** Sega's assembler shares some of those features. */
const PROOF = DECISIVE ** 2;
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
  sign('waterbear', DECISIVE, String.raw`^[ \t]*(?:%macro|\.include[ \t]+(?:asm|bytes|cpp|icon|sprite))[ \t]`),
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

/** Undefined if nothing tells them apart. */
export function detectDialect(sources: Sources): string | undefined {
  const scores = new Map<string, number>();
  const files = new Set<SourceFile>([sources.main]);
  let room = MAX_CHARACTERS;
  for (const file of files) {
    if (room === 0) break;
    // Every dialect has the shared directives, so their operands are no sign of one.
    const text = file.lines.join('\n').slice(0, room).replace(SHARED_LINES, '');
    room -= text.length;
    const code = text.replace(COMMENT_OR_STRING, blanked);
    for (const [dialect, weight, pattern] of SIGNS) {
      scores.set(dialect, (scores.get(dialect) ?? 0) + weight * (code.match(pattern)?.length ?? 0));
    }
    for (const [, name] of text.matchAll(INCLUDE)) {
      const included = files.size < MAX_FILES ? sources.peek(name, file) : undefined;
      if (included) files.add(included);
    }
  }
  const [[best, score], [, runnerUp]] = [...scores].sort((a, b) => b[1] - a[1]);
  return score > runnerUp ? best : undefined;
}

function blanked(match: string): string {
  if (!match.startsWith('"')) return '';
  return /\\(?:x[\da-f]|[1-7]|0[0-7])/i.test(match) ? '"\\"' : '""';
}
