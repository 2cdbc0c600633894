// Operations that were taken for labels, or passed over.
import { distance } from 'fastest-levenshtein';
import type { Assembly } from '../assembly';
import type { DirectiveHelp } from '../dialect';
import { directivesOf } from '../shared/directives';
import { isOperation } from '../shared/words';
import type { SourceFile, SourceLine, Token } from '../source';

const FIRST_WORD = /^(\s*(?:[\w.$?@]+:\s*(?=[^\s;]))?)([%.]?[a-z_][\w.$]*)/i;
const ELSE_IF = /^[.%]?els?e?_?if/i;
/** Common elsewhere, and more than a letter away from anything here. */
const FOREIGN = /^(?:ret[a-z]?|rt[sin]|iret|return|[ed]i|halt|sleep|wait|nop|clc|s[et]c|even)$/i;
/** Labels that a program may well have and never use. */
const USUAL_LABELS = /^(?:reset|end)$/i;
const LONGEST_WORD = 40;
/** Each is compared with every operation. */
const MOST_SUSPECTS = 2000;

function firstWord(line: SourceLine): Token | undefined {
  const [, lead, text] = FIRST_WORD.exec(line.text) ?? [];
  return text === undefined ? undefined : { line, start: lead.length, end: lead.length + text.length, text };
}

function restAfter({ line, end }: Token): string {
  return line.text.slice(end).split(';', 1)[0].trim();
}

function lettersOf(word: string): string {
  return [...word].sort().join('');
}

/** One letter is wrong, missing or extra, or two are swapped. */
function isTypoOf(word: string, meant: string): boolean {
  const steps = Math.abs(word.length - meant.length) > 1 ? Infinity : distance(word, meant);
  return steps <= 1 || (steps === 2 && lettersOf(word) === lettersOf(meant));
}

/** Whether a file has the word among the operands of any line, even one that is not assembled. */
function isMentioned({ job: { sources } }: Assembly, file: SourceFile, word: string): boolean {
  const operandsOf = (line: string): string[] =>
    line
      .split(';', 1)[0]
      .replace(/^\s*(?:\S+:)?\s*\S+/, '')
      .toLowerCase()
      .match(/[\w.$]+/g) ?? [];
  return sources.once(`operands:${file.path}`, () => new Set(file.lines.flatMap(operandsOf))).has(word.toLowerCase());
}

/** After a line that was skipped while its conditional had a branch still to come. */
export function checkSkippedLine(assembly: Assembly, line: SourceLine): void {
  const word = /[eo]/i.test(line.text) ? firstWord(line) : undefined;
  if (!word || word.text.length > LONGEST_WORD) return;
  const key = word.text.toLowerCase().replace(/^[.%]/, '');
  const rest = restAfter(word);
  if (assembly.conditions.isActive) {
    const condition = key === 'else' ? /^\.?if\b/i.exec(rest) : null;
    const at = { ...word, end: line.text.indexOf(rest, word.end) + (condition?.[0].length ?? 0) };
    if (condition)
      assembly.report.warn(
        at,
        `this is taken for a plain '${word.text}', and its condition is ignored; write '.elif'`,
        { at, text: '.elif' },
      );
    return;
  }
  const isElseIf = ELSE_IF.test(word.text) || isTypoOf(key, 'elif');
  if (!isElseIf && !isTypoOf(key, 'else') && key !== 'otherwise') return;
  if (isMentioned(assembly, line.file, word.text) || assembly.macros.has(word.text) || /^(?:=|:?\s*equ\b)/i.test(rest))
    return;
  const isDotted = assembly.conditions.opening?.text.toLowerCase() === '.if';
  const text = isElseIf ? '.elif' : isDotted ? '.else' : 'else';
  const at = { ...word, end: word.end + Number(rest.startsWith(':')) };
  const message = `'${line.text.slice(at.start, at.end)}' is no directive here, so it is skipped, and the branch after it too; write '${text}'`;
  assembly.report.warn(word, message, { at, text: word.start === 0 ? ` ${text}` : text });
}

export function checkDropped(assembly: Assembly): void {
  for (const { end, lines } of assembly.dropped) {
    for (const line of lines) {
      const word = firstWord(line);
      if (!word || word.text.toLowerCase() === end.text.toLowerCase()) continue;
      const isStatement =
        isOperation(assembly, word.text) || /^(?::|=|equ\b)/i.test(restAfter(word)) || /^\.[a-z]/i.test(word.text);
      if (!isStatement) continue;
      const where = line.file === end.line.file ? '' : ` of ${assembly.job.sources.host.nameOf(end.line.file.path)}`;
      const message = `this line and all after it are dropped, since they follow the '${end.text}' on line ${end.line.number}${where}; move that down`;
      assembly.report.warn(word, message, { at: end, text: '' });
      break;
    }
  }
}

/** A label that nothing uses, and that looks like something else. */
export function checkLabels(assembly: Assembly): void {
  const { symbols, job, macros, report } = assembly;
  const operations: Omit<DirectiveHelp, 'summary'>[] = [
    ...job.language.instructionSet.forms.map(({ mnemonic, operands }) => ({ name: mnemonic, usage: operands.join() })),
    ...directivesOf(job.dialect),
    ...macros.names.map((name) => ({ name, usage: '' })),
  ];
  const bare = new Set(operations.filter(({ usage }) => usage === '').map(({ name }) => name.toLowerCase()));
  const suspects = symbols.definitions.filter(({ kind, token }) => {
    if (kind !== 'label' && kind !== 'variable') return false;
    const hasColon = token.line.text[token.end] === ':';
    const isDotted = token.text.startsWith('.');
    // `.endif:` and the like are usual labels.
    if (hasColon)
      return (isDotted ? /^\.else$/i.test(token.text) : bare.has(token.text.toLowerCase())) && restAfter(token) === ':';
    return isDotted ? !restAfter(token).startsWith(':') : token.start === 0 && restAfter(token) === '';
  });
  if (suspects.length === 0) return;
  const used = new Set(symbols.references.map(({ target }) => target));
  for (const { token } of suspects.filter((each) => !used.has(each)).slice(0, MOST_SUSPECTS)) {
    if (isMentioned(assembly, token.line.file, token.text) || USUAL_LABELS.test(token.text)) continue;
    const advice = adviceFor(token, operations);
    if (!advice) continue;
    const hasColon = token.line.text[token.end] === ':';
    const at = { ...token, end: token.end + Number(hasColon) };
    // In column 1, some dialects would take the right word for a label too.
    const meant = advice.text === undefined ? [] : [{ at, text: (token.start === 0 ? ' ' : '') + advice.text }];
    const colon = hasColon ? [] : [{ at, text: `${token.text}:` }];
    report.warn(token, `'${token.text}' is taken for a label, which nothing uses; ${advice.words}`, ...meant, ...colon);
  }
}

/** Undefined if the word is likely to be the label that it was taken for. */
function adviceFor(
  token: Token,
  operations: readonly Omit<DirectiveHelp, 'summary'>[],
): { words: string; text?: string } | undefined {
  const keyOf = (name: string): string => name.replace(/^\./, '').toLowerCase();
  const key = keyOf(token.text.slice(0, LONGEST_WORD));
  const isDotted = token.text.startsWith('.');
  const write = (text: string): { words: string; text: string } => ({ words: `did you mean '${text}'?`, text });
  const cased = (name: string): string => (/[a-z]/.test(token.text) ? name.toLowerCase() : name.toUpperCase());
  if (token.line.text[token.end] === ':')
    return { words: `drop the colon to get '${token.text}' itself`, text: token.text };
  if (key === 'else' || key === 'endif') {
    const effect = key === 'else' ? ', so the branch above goes on' : '';
    return { words: `it belongs to no '.if'${effect}; the older conditionals take an indented '${key}'`, text: key };
  }
  if (key === 'even') return write('.align 2');
  const named = operations.filter(({ name }) => keyOf(name) === key);
  const same = named.find(({ name }) => name === token.text.toLowerCase()) ?? named.at(0);
  if (same && same.usage !== '') return { words: `it lacks its operands, as in '${same.name} ${same.usage}'` };
  if (same?.name === token.text.toLowerCase() && isDotted) return { words: 'it has no block to close' };
  // The dialect has warned of an instruction in column 1.
  if (same) return isDotted ? write(cased(same.name)) : undefined;
  const glued = isDotted
    ? operations.find(({ name }) => key.startsWith(keyOf(name)) && /^[$\d]/.test(key.slice(keyOf(name).length)))
    : undefined;
  const split = glued && keyOf(glued.name).length + 1;
  if (split) return write(`${token.text.slice(0, split)} ${token.text.slice(split)}`);
  const near = key.length > 2 ? operations.filter(({ name, usage }) => usage === '' && isTypoOf(key, keyOf(name))) : [];
  // Of RET and RTI, `RETI` is more likely to be the one that ends as it does.
  const best =
    near.find(({ name }) => lettersOf(keyOf(name)) === lettersOf(key)) ??
    near.find(({ name }) => keyOf(name).endsWith(key.slice(-1))) ??
    near.at(0);
  if (best && restAfter(token) === '') return write(cased(best.name));
  // No assembler's directive is spelled like `.Check_Up`.
  if (isDotted && /_/.test(key) && !ELSE_IF.test(token.text) && !/^end/.test(key)) return undefined;
  if (isDotted) return { words: 'it is no directive; if it is a label, give it a colon' };
  return FOREIGN.test(key) ? { words: 'this chip has no such instruction' } : undefined;
}
