import { MAX_EXPRESSION_DEPTH } from './limits';
import { fail, type Scanner } from './scanner';
import type { Extent, Token } from './source';
import type { Reference } from './symbols';

export type UnaryOperator = (value: number) => number;

export interface BinaryOperator {
  /** Above 0; larger binds tighter. All group to the left. */
  readonly precedence: number;
  /** A result that is not finite is reported as a division by zero. */
  readonly apply: (left: number, right: number) => number;
}

/** How a dialect spells its expressions. */
export interface Syntax {
  /** Sticky. Matches a symbol's name as it is used. */
  readonly name: RegExp;
  /** Anchored. What it matches at the start of a name says where to look, and is not renamed with the symbol. */
  readonly path?: RegExp;
  /** Takes a number or character constant, if one comes next. */
  literal(scanner: Scanner): number | undefined;
  /** Keys are punctuation of one or two characters, or lower-case words such as `low` and `mod`. */
  readonly unary: ReadonlyMap<string, UnaryOperator>;
  readonly binary: ReadonlyMap<string, BinaryOperator>;
  /** Sticky. Where the dialect has its own meaning for `!` or `&&`, it matches the operator to take instead, if any. */
  readonly ownOperator?: RegExp;
  /** What starts a binary number, if they do not usually end in `B`. */
  readonly binaryPrefix?: string;
  /** An operator that starts a hex number too. */
  readonly hexPrefix?: string;
  /** The characters that stand for the current address, such as `*`. */
  readonly here?: string;
  /** Whether `low -1` applies the word to -1. Elsewhere it subtracts from a name, as `low-1` and `low - 1` always do. */
  readonly wordsTakeSigns?: boolean;
}

export type Expression = Extent &
  (
    | { readonly kind: 'number'; readonly value: number }
    | { readonly kind: 'symbol'; readonly reference: Reference }
    | { readonly kind: 'unary'; readonly apply: UnaryOperator; readonly operand: Expression }
    /** A list and not a tree, so that a long sum is not a deep one. */
    | { readonly kind: 'chain'; readonly first: Expression; readonly links: readonly Link[] }
  );

export interface Link {
  readonly symbol: string;
  readonly apply: BinaryOperator['apply'];
  readonly operand: Expression;
}

export interface ExpressionContext {
  readonly syntax: Syntax;
  readonly address: number;
  /** The operand that starts with a name, which has just been read. */
  named(name: Token, scanner: Scanner, depth: number): Expression;
}

const WORD = /[a-z]\w*/iy;

/** Stops before any operator that binds no tighter than `above`, and before anything that is not an operator. */
export function parseExpression(scanner: Scanner, context: ExpressionContext, above = 0, depth = 0): Expression {
  const { start, line } = scanner;
  const first = parseOperand(scanner, context, depth);
  const links: Link[] = [];
  for (;;) {
    const end = scanner.at;
    const symbol = acceptOperator(scanner, context.syntax.binary, context.syntax.ownOperator);
    const operator = symbol === '' ? undefined : context.syntax.binary.get(symbol);
    if (!operator || operator.precedence <= above) {
      scanner.at = end;
      return links.length === 0 ? first : { kind: 'chain', line, start, end, first, links };
    }
    const operand = parseExpression(scanner, context, operator.precedence, depth);
    links.push({ symbol, apply: operator.apply, operand });
  }
}

function parseOperand(scanner: Scanner, context: ExpressionContext, depth: number): Expression {
  const { syntax } = context;
  const { start, line } = scanner;
  if (depth > MAX_EXPRESSION_DEPTH) {
    fail(scanner.since(start), `an expression may be at most ${MAX_EXPRESSION_DEPTH} levels deep`);
  }
  const value = syntax.literal(scanner);
  if (value !== undefined) return { kind: 'number', line, start, end: scanner.at, value };
  if (scanner.accept('(')) {
    const inner = parseExpression(scanner, context, 0, depth + 1);
    scanner.expect(')');
    return { ...inner, start, end: scanner.at };
  }
  const apply = syntax.unary.get(acceptOperator(scanner, syntax.unary, syntax.ownOperator));
  if (apply && (!/\w/.test(line.text[start]) || hasOperand(scanner, syntax))) {
    const operand = parseOperand(scanner, context, depth + 1);
    return { kind: 'unary', line, start, end: scanner.at, apply, operand };
  }
  scanner.at = start;
  const name = scanner.match(syntax.name);
  if (name) return context.named(name, scanner, depth);
  if (![...(syntax.here ?? '')].some((sign) => scanner.accept(sign))) scanner.expected('a value');
  return { kind: 'number', line, start, end: scanner.at, value: context.address };
}

/** A word such as `low` is an ordinary name when no operand follows it. */
function hasOperand(scanner: Scanner, { wordsTakeSigns }: Syntax): boolean {
  const next = scanner.peek();
  if (wordsTakeSigns && /^\s-\S/.test(scanner.text.slice(scanner.at - 1, scanner.at + 2))) return true;
  return !/^[,)\]=+*/&|^-]?$/.test(next);
}

/** Takes the longest of `operators` that comes next, and returns it, or ''. */
function acceptOperator(scanner: Scanner, operators: ReadonlyMap<string, unknown>, own: RegExp | undefined): string {
  const next = scanner.peek();
  if (next === '' || next === ',' || next === ')') return '';
  const { at, text } = scanner;
  WORD.lastIndex = at;
  const isWord = next >= 'A' && WORD.test(text);
  const longest = text.slice(at, isWord ? WORD.lastIndex : at + 2);
  const symbol = isWord
    ? longest.toLowerCase()
    : ((own && scanner.lookAhead(own)) ?? (operators.has(longest) ? longest : next));
  if (!operators.has(symbol)) return '';
  scanner.at += symbol.length;
  return symbol;
}

/** How many values and operators it holds. */
export function sizeOf(expression: Expression): number {
  if (expression.kind === 'unary') return 1 + sizeOf(expression.operand);
  if (expression.kind !== 'chain') return 1;
  return expression.links.reduce((sum, { operand }) => sum + 1 + sizeOf(operand), sizeOf(expression.first));
}

/** What `name` means, in an operand such as `name`, `name+1` or `name[2].field`. Only once the symbols are settled. */
export function baseOf(expression: Expression): Reference['target'] {
  if (expression.kind === 'symbol') return expression.reference.target;
  return expression.kind === 'chain' && expression.links.every(({ symbol }) => symbol === '+')
    ? baseOf(expression.first)
    : undefined;
}

/** Every name in it. */
export function referencesIn(expression: Expression): Reference[] {
  if (expression.kind === 'number') return [];
  if (expression.kind === 'symbol') return [expression.reference];
  if (expression.kind === 'unary') return referencesIn(expression.operand);
  return [expression.first, ...expression.links.map(({ operand }) => operand)].flatMap(referencesIn);
}

/** Undefined if `valueOf` has no value for a symbol. As in C, `&&` and `||` look no further than they must. */
export function evaluate(
  expression: Expression,
  valueOf: (reference: Reference) => number | undefined,
): number | undefined {
  switch (expression.kind) {
    case 'number':
      return expression.value;
    case 'symbol':
      return valueOf(expression.reference);
    case 'unary': {
      const operand = evaluate(expression.operand, valueOf);
      return operand === undefined ? undefined : expression.apply(operand);
    }
    case 'chain': {
      let result = evaluate(expression.first, valueOf);
      for (const { symbol, apply, operand } of expression.links) {
        const isDecided = symbol === '&&' ? !result : symbol === '||' && result !== 0;
        const right = isDecided ? 0 : evaluate(operand, valueOf);
        result = result === undefined || right === undefined ? undefined : apply(result, right);
        if (result !== undefined && !Number.isFinite(result)) fail(operand, 'division by zero');
      }
      return result;
    }
  }
}
