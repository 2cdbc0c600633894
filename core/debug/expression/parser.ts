import { MAX_EXPRESSION_DEPTH } from '../../asm/limits';
import { InputError } from '../../machine/errors';

export type Node =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'call'; readonly name: string; readonly operand: Node; readonly count: Node | undefined }
  | { readonly kind: 'name'; readonly name: string }
  /** `[index]`, or `base[index]` for a space, variable, field or label. */
  | { readonly kind: 'index'; readonly base: Node | undefined; readonly index: Node }
  /** `operand.field`, or a bit as `operand.3` or `operand.NAME`, after a bracket. */
  | { readonly kind: 'member'; readonly operand: Node; readonly name: string }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Node }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Node; readonly right: Node }
  | { readonly kind: 'choice'; readonly test: Node; readonly yes: Node; readonly no: Node };

/** Binary, decimal, hex, or a character. */
export type Format = 'b' | 'd' | 'x' | 'c';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((symbol) => [symbol, index + 1])));

const BINARY = /\|\||&&|[=!<>]=|<<|>>|[|^&<>+\-*/%]/y;
const UNARY = /[-+~!&<>#]/y;
const NUMBER = /[\d$%][\w']*/y;
const CHARACTER = /'[^']'/y;
const TEXT = /"[^"]*"/y;
const NAME = /[a-z_.@][\w.$]*(?:![a-z_][\w.$]*)*/iy;

const NOTATIONS: readonly [RegExp, number][] = [
  [/^(?:0x|\$)([\da-f]+)$/i, 16],
  [/^(\d[\da-f]*)h$/i, 16],
  [/^(?:0b|%)([01]+)$/i, 2],
  [/^([01]+)b$/i, 2],
  [/^0o([0-7]+)$/i, 8],
  [/^([0-7]+)[oq]$/i, 8],
  [/^(\d+)d?$/i, 10],
];

export function parse(text: string): { node: Node; format: Format | undefined } {
  const parser = new Parser(text);
  const parsed = { node: parser.expression(0), format: parser.format() };
  parser.expectEnd();
  return parsed;
}

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  expression(depth: number): Node {
    const test = this.binary(0, depth);
    if (!this.take(/\?/y)) return test;
    const yes = this.expression(depth + 1);
    if (!this.take(/:/y)) this.expected("':'");
    return { kind: 'choice', test, yes, no: this.expression(depth + 1) };
  }

  format(): Format | undefined {
    if (!this.take(/,/y)) return undefined;
    const letter = this.take(/[bdxhc]\b/iy)?.toLowerCase() ?? this.expected('a format: b, d, x or c');
    return letter === 'h' ? 'x' : (letter as Format);
  }

  expectEnd(): void {
    if (this.take(/=/y)) throw new InputError("'=' does not compare; use '=='");
    if (this.text.slice(this.at).trim() !== '') this.expected('an operator');
  }

  private binary(above: number, depth: number): Node {
    let left = this.operand(depth);
    for (;;) {
      const before = this.at;
      const operator = this.take(BINARY) ?? '';
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence <= above) {
        this.at = before;
        return left;
      }
      left = { kind: 'binary', operator, left, right: this.binary(precedence, ++depth) };
    }
  }

  private operand(depth: number): Node {
    checkDepth(depth);
    const number = this.take(NUMBER);
    if (number) return { kind: 'number', value: numberValue(number) };
    const character = this.take(CHARACTER);
    if (character) return { kind: 'number', value: character.charCodeAt(1) };
    const text = this.take(TEXT);
    if (text) return { kind: 'text', text: text.slice(1, -1) };
    const operator = this.take(UNARY);
    if (operator) return { kind: 'unary', operator, operand: this.operand(depth + 1) };
    if (this.take(/\(/y)) return this.closedBy(/\)/y, "')'", depth);
    const name = this.take(NAME);
    if (name && this.take(/\(/y)) return this.withMembers(this.call(name, depth), depth);
    if (name) return this.withMembers({ kind: 'name', name }, depth);
    if (!this.take(/\[/y)) this.expected('a value');
    return this.withMembers({ kind: 'index', base: undefined, index: this.closedBy(/]/y, "']'", depth) }, depth);
  }

  private withMembers(operand: Node, depth: number): Node {
    checkDepth(depth);
    if (this.take(/\[/y))
      return this.withMembers({ kind: 'index', base: operand, index: this.closedBy(/]/y, "']'", depth) }, depth + 1);
    const name = this.take(/\.\w+/y)?.slice(1);
    return name ? this.withMembers({ kind: 'member', operand, name }, depth + 1) : operand;
  }

  private call(name: string, depth: number): Node {
    const operand = this.expression(depth + 1);
    const count = this.take(/,/y) ? this.expression(depth + 1) : undefined;
    return this.take(/\)/y) ? { kind: 'call', name: name.toLowerCase(), operand, count } : this.expected("')'");
  }

  private closedBy(bracket: RegExp, name: string, depth: number): Node {
    const inner = this.expression(depth + 1);
    return this.take(bracket) ? inner : this.expected(name);
  }

  private take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    this.at += match?.length ?? 0;
    return match;
  }

  private expected(what: string): never {
    const rest = this.text.slice(this.at).trim().slice(0, 20);
    throw new InputError(`expected ${what}, but ${rest === '' ? 'the expression ends' : `found '${rest}'`}`);
  }
}

function checkDepth(depth: number): void {
  if (depth > MAX_EXPRESSION_DEPTH)
    throw new InputError(`an expression may be at most ${MAX_EXPRESSION_DEPTH} levels deep`);
}

function numberValue(word: string): number {
  const digits = word.replace(/['_]/g, '');
  for (const [pattern, radix] of NOTATIONS) {
    const value = parseInt(pattern.exec(digits)?.[1] ?? '', radix);
    if (Number.isSafeInteger(value)) return value;
  }
  throw new InputError(`'${word.slice(0, 40)}' is not a number`);
}
