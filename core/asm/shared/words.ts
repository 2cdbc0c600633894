// How a line that holds a shared directive is recognised, in any dialect.
import type { Assembly } from '../assembly';
import type { SourceLine, Token } from '../source';

const LABEL = String.raw`[a-z_.@][\w.$?@]*`;
const DOTTED = String.raw`\.(?:if|elif|else|endif|rept|endr|assert|anchor|align|enum|struct|ends|var)`;
/** What shows that the word is a name that is being defined. */
const DEFINING = String.raw`[\w.$?@]|\s*(?::|=(?!=))|\s+\.?(?:(?:equ|set)\s+[^\s;]|macro\b)`;
/** Quicker to try, and most lines fail it. */
const ANY_WORD = new RegExp(`${DOTTED}|else|endif`, 'i');
const STATEMENT = new RegExp(String.raw`^(\s*)(?:(${LABEL})(:\s*|\s+))??(${DOTTED}|else|endif)(?!${DEFINING})`, 'i');

/** Each whole line of a text that has one of the dotted words, judged without building it. */
export const SHARED_LINES = new RegExp(String.raw`^[ \t]*(?:${LABEL}:[ \t]*)?(?:${DOTTED})[ \t(][^=\n].*`, 'gim');

export interface SharedWords {
  readonly label: Token | undefined;
  readonly word: Token;
}

/** A word with no colon in front of the directive counts as a label only in column 1, and if the dialect has such labels. */
export function sharedWordsOn(assembly: Assembly, line: SourceLine): SharedWords | undefined {
  const match = ANY_WORD.test(line.text) ? STATEMENT.exec(line.text) : null;
  if (!match) return undefined;
  const [whole, indent, label = '', gap = '', word] = match;
  const isLabel =
    gap.startsWith(':') || (indent === '' && assembly.reader.isLabel !== undefined && !isOperation(assembly, label));
  if (label !== '' && !isLabel) return undefined;
  const token = (start: number, text: string): Token => ({ line, start, end: start + text.length, text });
  return {
    label: label === '' ? undefined : token(indent.length, label),
    word: token(whole.length - word.length, word),
  };
}

/** An instruction, a macro or one of the dialect's directives, with or without a dot. */
export function isOperation(assembly: Assembly, word: string): boolean {
  const keyOf = (name: string): string => name.replace(/^\./, '').toLowerCase();
  const key = keyOf(word);
  return (
    isMnemonic(assembly, word) ||
    assembly.job.dialect.directives.some(({ name }) => keyOf(name) === key) ||
    assembly.macros.has(word)
  );
}

export function isMnemonic({ job }: Assembly, word: string): boolean {
  const key = word.toUpperCase();
  return job.language.instructionSet.forms.some(({ mnemonic }) => mnemonic === key);
}
