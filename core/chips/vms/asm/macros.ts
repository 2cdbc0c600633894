// Both kinds of macro: waterbear's, with named parameters, and aslc86k's, with numbered ones.
import type { Assembly } from '../../../asm/assembly';
import type { Rewrite } from '../../../asm/input';
import { rawArguments } from '../../../asm/literals';
import { fail, type Scanner } from '../../../asm/scanner';
import { substitute, type Token } from '../../../asm/source';
import { FORMS_OF_MNEMONIC } from './encoder';
import type { Directive } from './rules';
import { NAME } from './syntax';

const MAX_PARAMETERS = 255;
const PARAMETER = /%[a-z_.][\w.$]*/iy;
/** Comments and strings are matched so that they are passed over. */
const NAMED_SLOT = /;.*|"(?:\\.|[^"\\])*"?|(%[a-z_.][\w.$]*)|(?<=[\w.$])(%)(?![\w(]|\s+[\d$(])/gi;
const NUMBERED_SLOT = /\\(?:([1-9]\d*)|@)/g;
const NEEDS_NO_BRACKETS = /^[#@"]|^[\w.$%]*$/;

export const MACRO_DIRECTIVES: readonly Directive[] = [
  {
    name: '%macro',
    usage: 'name %a, %b',
    summary: 'Defines a macro, up to %end. A label that ends in % is unique to each expansion.',
    read({ assembly }, scanner) {
      const name = scanner.match(NAME) ?? scanner.expected("the macro's name");
      const parameters = assembly.report.attempt(() => readParameters(scanner, PARAMETER, '%count'));
      scanner.at = scanner.text.length;
      define(assembly, name, parameters ?? [], '%end', /%end\b/iy);
    },
  },
  {
    name: 'macro',
    usage: '',
    summary: 'After a name, defines a macro, up to endm. \\1 is its first argument; \\@ is unique to each expansion.',
    takesName: true,
    read(reader, _scanner, _word, name) {
      reader.defined(name);
      define(reader.assembly, name, undefined, 'endm', /\.?endm(?![\w.$:])/iy);
    },
  },
  ...['%end', 'endm'].map((name): Directive => ({
    name,
    usage: '',
    summary: 'Ends the definition of a macro.',
    read: (_reader, _scanner, word) => fail(word, `'${word.text}' has no macro to end`),
  })),
  exitDirective('mexit'),
];

export function exitDirective(name: string): Directive {
  return {
    name,
    usage: '',
    summary: 'Leaves the macro.',
    read({ assembly }, _scanner, word) {
      if (!assembly.input.leave('macro')) fail(word, `'${word.text}' is not in a macro`);
      assembly.conditions.abandon(word.line);
    },
  };
}

/** aslc86k lacks LDF and STF, so its sources may define them. `key` is in lower case. */
export function isReserved(key: string): boolean {
  return FORMS_OF_MNEMONIC.has(key) && key !== 'ldf' && key !== 'stf';
}

export function expandMacro(assembly: Assembly, call: Token, scanner: Scanner): void {
  const { start } = scanner;
  const written = rawArguments(scanner);
  const { parameters, body, rewriter } = assembly.macros.use(call, written.length);
  scanner.at = start;
  if (rewriter) return assembly.input.enterMacro(call, body, rewriter(scanner, body));
  const serial = assembly.macros.expansions - 1;
  assembly.input.enterMacro(call, body, parameters ? byName(parameters, written, serial) : byNumber(written, serial));
}

export function readParameters(scanner: Scanner, pattern: RegExp, example: string): string[] {
  const seen = new Set<string>();
  return scanner.list(() => {
    const parameter = scanner.match(pattern) ?? scanner.expected(`a parameter such as ${example}`);
    const key = pattern === PARAMETER ? parameter.text.toLowerCase() : parameter.text;
    if (seen.has(key)) fail(parameter, `there are two parameters called '${parameter.text}'`);
    if (seen.add(key).size > MAX_PARAMETERS) fail(parameter, `a macro may have at most ${MAX_PARAMETERS} parameters`);
    return key;
  });
}

function define(assembly: Assembly, name: Token, parameters: string[] | undefined, closing: string, end: RegExp): void {
  assembly.defineMacro(name, parameters, closing, (scanner) => scanner.sees(end));
  checkMacroName(name);
}

export function checkMacroName(name: Token): void {
  if (isReserved(name.text.toLowerCase())) fail(name, `a macro cannot take the name of the instruction '${name.text}'`);
}

/** An argument is a whole operand: `%a*2` doubles all of `1+2`. */
function byName(parameters: readonly string[], written: readonly Token[], serial: number): Rewrite {
  const replace = ([, parameter, unique]: RegExpExecArray): (Token | string)[] | string | undefined => {
    if (unique) return `$${serial}`;
    const argument = parameter && written[parameters.indexOf(parameter.toLowerCase())];
    if (!argument) return undefined;
    return NEEDS_NO_BRACKETS.test(argument.text) ? [argument] : ['(', argument, ')'];
  };
  return (line) => (line.text.includes('%') ? substitute(line, NAMED_SLOT, replace) : line);
}

export function byNumber(written: readonly Token[], serial: number): Rewrite {
  const replace = ([, number]: RegExpExecArray): Token | string =>
    number ? (written[Number(number) - 1] ?? '') : `_${String(serial).padStart(4, '0')}`;
  return (line) => (line.text.includes('\\') ? substitute(line, NUMBERED_SLOT, replace) : line);
}
