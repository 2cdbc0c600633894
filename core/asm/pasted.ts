// What web pages, word processors and terminals put in a source, in place of plain characters.

const ZERO_WIDTH = /[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]/;
const DASH = /[\u2010-\u2015\u2212]/;
/** What a Japanese input method makes of ASCII. */
const FULL_WIDTH = /[\uff01-\uff5e]/;
// eslint-disable-next-line no-control-regex
const COLOUR_CODE = /\x1b\[/;
/** 91h to 94h are those of Windows-1252, in a file that was read as Latin-1. */
const [DOUBLE, SINGLE] = ['“”„\x93\x94', '‘’‚\x91\x92'];
const CURLY = new RegExp(`[${DOUBLE}${SINGLE}]`);

const COMMENT_OR_STRING = /;.*|"(?:\\.|[^"\\])*"|(?<!\w)'(?:\\.|[^'\\])*'/g;
const CURLY_STRING = `["${DOUBLE}]([^"${DOUBLE}]*)["${DOUBLE}]|(?<!\\w)['${SINGLE}]([^'${SINGLE}]*)['${SINGLE}]`;
const ANY_STRING = new RegExp(`${COMMENT_OR_STRING.source}|${CURLY_STRING}`, 'g');
/** Quotes without partners make the search quadratic, and no line that a person pasted is this long. */
const MAX_LENGTH = 1000;

const CULPRITS = [
  [ZERO_WIDTH, 'a zero-width character', 'delete it'],
  [CURLY, 'a curly quote', 'type a straight one'],
  [COLOUR_CODE, "a terminal's colour code", 'delete it'],
  [FULL_WIDTH, 'a full-width character', 'type the ASCII one'],
  [DASH, 'a typographic dash', "type '-'"],
] as const;

/** For characters beyond ASCII: a space of any width, or of none. */
export function isUnusualBlank(character: string): boolean {
  return /\s/.test(character) || ZERO_WIDTH.test(character);
}

export function hasCurlyQuotes(text: string): boolean {
  return CURLY.test(text);
}

/** Straightens the quotes around strings. Those in comments and inside strings stay, and so does every column. */
export function withStraightQuotes(line: string): string {
  if (line.length > MAX_LENGTH || !hasCurlyQuotes(line)) return line;
  return line.replace(ANY_STRING, (match, double?: string, single?: string) => {
    if (double !== undefined) return `"${double}"`;
    return single === undefined ? match : `'${single}'`;
  });
}

/** The end of an error's message, if its line has a character that may be the cause and that nobody would notice. */
export function pastingHint(line: string): string {
  const code = line.slice(0, MAX_LENGTH).replace(COMMENT_OR_STRING, (match) => ' '.repeat(match.length));
  for (const [pattern, what, fix] of CULPRITS) {
    const at = code.search(pattern);
    if (at >= 0) return `; column ${at + 1} has ${what}: ${fix}`;
  }
  return '';
}
