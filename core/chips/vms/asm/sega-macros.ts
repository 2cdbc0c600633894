// The macros, repeats and conditionals of Sega's assembler.
import type { Assembly } from '../../../asm/assembly';
import type { Rewrite } from '../../../asm/input';
import { MAX_REPEATS } from '../../../asm/limits';
import { rawArgument } from '../../../asm/literals';
import { fail, type Scanner } from '../../../asm/scanner';
import { substitute, type Origin, type SourceLine, type Token } from '../../../asm/source';
import { plural } from '../../../machine/format';
import { byNumber, checkMacroName, exitDirective, readParameters } from './macros';
import { conditional, type Directive, type StatementReader } from './rules';
import { SEGA_NAME } from './syntax';

const OPENING = /(?:[^\s;]+\s+macro|(?:[^\s;:]+:\s*)?(?:rept|irpc?))(?![\w$?@.:])/iy;
const CLOSING = /\.?endm(?![\w$?@.:])/iy;

const STRING = String.raw`"(?:\\.|[^"\\])*"?|(?<!\w)'(?:\\.|[^'\\])*'?`;
/** A whole operand in angle brackets. */
const BRACKETED = String.raw`<(<*[^<>;]*>*)>(?=\s*(?:[,;]|$))`;
const NEXT_BRACKETED = new RegExp(BRACKETED, 'y');
/** Comments and strings are matched so that they are passed over. */
const LAYER = new RegExp(String.raw`;.*|${STRING}|(?<=[\s,])${BRACKETED}`, 'g');
const COMMENT_OR_STRING = new RegExp(`;.*|${STRING}`, 'g');
/** Words that `&` joins, or one word. */
const CHAIN = /[\w$?@.&]+/g;
const NUMBERED = /\\[1-9@]/;

type Values = Map<string, Token | string>;

/** What each expansion replaces. `local` adds to it. */
const VALUES = new WeakMap<Origin, Values>();

export const SEGA_MACRO_DIRECTIVES: readonly Directive[] = [
  {
    name: 'macro',
    usage: 'parameter, ...',
    summary: 'After a name, defines a macro, up to endm. & joins a parameter to other text.',
    takesName: true,
    read({ assembly }, scanner, _word, name) {
      const parameters = assembly.report.attempt(() => readParameters(scanner, SEGA_NAME, 'count')) ?? [];
      const rewriter = (operands: Scanner, body: readonly SourceLine[]): Rewrite => {
        const written = readArguments(operands);
        if (parameters.length === 0 && body.some(({ text }) => NUMBERED.test(text.replace(COMMENT_OR_STRING, '')))) {
          return byNumber(written, assembly.macros.expansions - 1);
        }
        const extra = written.at(parameters.length);
        if (extra)
          fail(extra, `macro '${name.text}' takes ${plural(parameters.length, 'argument')}, not ${written.length}`);
        return replacing(new Map(parameters.map((parameter, index) => [parameter, written[index] ?? ''])));
      };
      assembly.defineMacro(name, parameters, 'endm', blockEnd(), rewriter);
      checkMacroName(name);
    },
  },
  {
    name: 'local',
    usage: 'name, ...',
    summary: 'In a macro, makes names that are new in each expansion.',
    read({ assembly }, scanner, word) {
      const { origin } = word.line;
      const values = (origin && VALUES.get(origin)) ?? fail(word, `'${word.text}' is not in a macro`);
      // The dot keeps the label from being taken for the start of a routine.
      for (const name of readParameters(scanner, SEGA_NAME, 'again')) {
        values.set(name, `.${name}$${assembly.macros.expansions++}`);
      }
    },
  },
  exitDirective('exitm'),
  repeat('rept', 'count', 'that many times', (reader, scanner) => {
    const { start } = scanner;
    const count = reader.number(scanner);
    if (count < 0 || count > MAX_REPEATS)
      fail(scanner.since(start), `a count goes up to ${MAX_REPEATS}, and this is ${count}`);
    return { count, valuesAt: () => new Map() };
  }),
  repeat('irp', 'name, argument, ...', 'for each argument', (_, scanner) => forEach(scanner, readArguments)),
  repeat('irpc', 'name, text', 'for each character', (_, scanner) =>
    forEach(scanner, () => Array.from(readArgument(scanner).text)),
  ),
  ...tests('ifdef', 'ifndef', 'name', 'the name is#defined by now', isDefined),
  ...tests('ife', 'ifne', 'value', 'the value is#0', (reader, scanner) => {
    // The second value is aslc86k's.
    return reader.number(scanner) === (scanner.accept(',') ? reader.number(scanner) : 0);
  }),
  ...tests('ifb', 'ifnb', '<text>', 'the text is#empty', (_, scanner) => readArgument(scanner).text === ''),
  ...tests('ifidn', 'ifdif', '<text>, <text>', 'the texts are#the same', (_, scanner) => {
    const first = readArgument(scanner);
    scanner.expect(',');
    return first.text === readArgument(scanner).text;
  }),
  {
    name: 'else',
    usage: '',
    summary: 'Assembles the lines up to endif if those above were skipped.',
    nests: true,
    read: ({ assembly }, _scanner, word) => assembly.conditions.otherwise(word),
  },
  {
    name: 'endif',
    usage: '',
    summary: 'Closes a conditional.',
    nests: true,
    read: ({ assembly }, _scanner, word) => assembly.conditions.close(word),
  },
];

/** A test and its opposite. `#` marks where `not` goes in the claim. */
function tests(
  name: string,
  opposite: string,
  usage: string,
  claim: string,
  holds: (reader: StatementReader, scanner: Scanner) => boolean,
): Directive[] {
  return [
    conditional(name, usage, `else or endif if ${claim.replace('#', ' ')}`, holds),
    conditional(
      opposite,
      usage,
      `else or endif if ${claim.replace('#', ' not ')}`,
      (reader, scanner) => !holds(reader, scanner),
    ),
  ];
}

function isDefined({ assembly, linker }: StatementReader, scanner: Scanner): boolean {
  const name = scanner.match(SEGA_NAME) ?? scanner.expected('a name');
  const reference = assembly.refer(name);
  const { symbols, macros } = assembly;
  if (symbols.find(reference.keys)?.token.text === name.text || symbols.builtIn(reference.keys)) return true;
  return macros.has(name.text) || linker.isImported({ ...name, kind: 'symbol', reference });
}

interface Turns {
  readonly count: number;
  valuesAt(turn: number): Values;
}

function repeat(
  name: string,
  usage: string,
  how: string,
  read: (reader: StatementReader, scanner: Scanner) => Turns,
): Directive {
  return {
    name,
    usage,
    summary: `Repeats the lines up to endm ${how}.`,
    read(reader, scanner, word) {
      const { assembly } = reader;
      const turns = assembly.report.attempt(() => {
        const wanted = read(reader, scanner);
        scanner.expectEnd();
        return wanted;
      });
      scanner.at = scanner.text.length;
      const { body, end } = assembly.input.takeUntil(word, 'endm', blockEnd());
      assembly.block(word.line, end);
      if (turns && body.length > 0) enterTurn(assembly, word, body, turns, 0);
    },
  };
}

function enterTurn(assembly: Assembly, word: Token, body: readonly SourceLine[], turns: Turns, turn: number): void {
  if (turn === turns.count) return;
  const next = (): void => enterTurn(assembly, word, body, turns, turn + 1);
  assembly.input.enterMacro(word, body, replacing(turns.valuesAt(turn)), next);
}

function forEach(scanner: Scanner, read: (scanner: Scanner) => readonly (Token | string)[]): Turns {
  const { text } = scanner.match(SEGA_NAME) ?? scanner.expected('a name');
  scanner.expect(',');
  const items = read(scanner);
  return { count: items.length, valuesAt: (turn) => new Map([[text, items[turn]]]) };
}

/** Finds the `endm` that pairs with the opening just read. */
function blockEnd(): (line: Scanner) => boolean {
  let depth = 1;
  return (line) => {
    if (line.sees(CLOSING)) depth--;
    else if (line.sees(OPENING)) depth++;
    return depth === 0;
  };
}

function readArguments(scanner: Scanner): Token[] {
  return scanner.list(() => readArgument(scanner));
}

/** Angle brackets keep its commas and blanks, and are no part of it. */
function readArgument(scanner: Scanner): Token {
  const whole = scanner.match(NEXT_BRACKETED);
  if (!whole) return rawArgument(scanner);
  let layers = 1;
  while (whole.text[layers] === '<' && whole.text.at(-1 - layers) === '>') layers++;
  return partOf(whole.line, whole.start + layers, whole.end - layers);
}

function partOf(line: SourceLine, start: number, end: number): Token {
  return { line, start, end, text: line.text.slice(start, end) };
}

/** Strips one layer of angle brackets, and puts values in place of names. */
function replacing(values: Values): Rewrite {
  return (written) => {
    if (written.origin) VALUES.set(written.origin, values);
    const line = substitute(written, LAYER, ({ 0: { length }, 1: inside, index }) =>
      (inside as string | undefined) === undefined ? undefined : partOf(written, index + 1, index + length - 1),
    );
    if (values.size === 0) return line;
    const code = line.text.replace(COMMENT_OR_STRING, (text) => (text.startsWith(';') ? ';' : '"').repeat(text.length));
    return substitute(line, CHAIN, ({ 0: chain, index }) => {
      const words = chain.split('&');
      // In a string, only `&` tells a parameter from a word.
      const isText = code[index] === ';' || (code[index] === '"' && words.length === 1);
      if (isText || !words.some((word) => values.has(word))) return undefined;
      return words.flatMap((word, at) => {
        const isJoin = at === 0 || values.has(word) || values.has(words[at - 1]);
        return [isJoin ? '' : '&', values.get(word) ?? word];
      });
    });
  };
}
