// Reads an operand as it is written, before any instruction form is chosen.
import type { Assembly } from '../../../asm/assembly';
import type { Expression } from '../../../asm/expression';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Extent } from '../../../asm/source';
import * as op from '../cpu/operands';

export interface Internal {
  readonly at: Extent;
  readonly mode: number;
  /** PX or PY, in the modes that have one. */
  readonly pointer: string | undefined;
  readonly offset: Expression | undefined;
  readonly isNegative: boolean;
  /** `(#n)` gets its PRE byte under PRE_OFF too. */
  readonly isForced: boolean;
}

interface Displaced {
  readonly mode: number;
  readonly displacement: Expression | undefined;
}

export type Written =
  | { readonly kind: 'register'; readonly name: string; readonly code: number }
  | { readonly kind: 'value' | 'absolute'; readonly value: Expression }
  | { readonly kind: 'internal'; readonly internal: Internal }
  | ({ readonly kind: 'pointed'; readonly code: number } & Displaced)
  | ({ readonly kind: 'indirect'; readonly internal: Internal } & Displaced);

/** A label may have a register's name, so a register is only one that is the whole operand. */
const REGISTER = /(?:IMR|BA|IL|[ABFIXYUS])(?=\s*(?:[,;]|$))/iy;
const POINTER = /[XYUS](?=\s*[-+\]])/iy;
const PREDECREMENT = /--(?=\s*[XYUS]\s*\])/iy;
const INTERNAL_BASE = /(?:BP|PX|PY)(?=\s*[-+)])/iy;
const INTERNAL_INDEX = /P[XY](?=\s*\))/iy;

export function readOperand(scanner: Scanner, assembly: Assembly): Written {
  const name = scanner.match(REGISTER)?.text.toUpperCase();
  if (name !== undefined) return { kind: 'register', name, code: codeOf(name) };
  if (scanner.accept('[')) {
    const operand = readExternal(scanner, assembly);
    scanner.expect(']');
    return operand;
  }
  // `(5)` is internal memory, but `(2)*(3)` is a number.
  if (isParenthesisBefore(scanner, /^\s*([,;]|$)/))
    return { kind: 'internal', internal: readInternal(scanner, assembly) };
  return { kind: 'value', value: assembly.expression(scanner) };
}

function readExternal(scanner: Scanner, assembly: Assembly): Written {
  const isDecremented = scanner.match(PREDECREMENT) !== undefined;
  const pointer = scanner.match(POINTER);
  if (pointer) {
    const code = codeOf(pointer.text);
    if (isDecremented) return { kind: 'pointed', code, mode: op.DECREMENT, displacement: undefined };
    if (scanner.accept('++')) return { kind: 'pointed', code, mode: op.INCREMENT, displacement: undefined };
    return { kind: 'pointed', code, ...readDisplacement(scanner, assembly) };
  }
  if (!isParenthesisBefore(scanner, /^\s*[-+\]]/)) return { kind: 'absolute', value: assembly.expression(scanner) };
  return { kind: 'indirect', internal: readInternal(scanner, assembly), ...readDisplacement(scanner, assembly) };
}

/** The sign covers all that follows it: `[X-1+2]` is `[X-3]`. */
function readDisplacement(scanner: Scanner, assembly: Assembly): Displaced {
  const mode = scanner.accept('+') ? op.PLUS : scanner.accept('-') ? op.MINUS : op.PLAIN;
  return { mode, displacement: mode === op.PLAIN ? undefined : assembly.expression(scanner) };
}

function readInternal(scanner: Scanner, assembly: Assembly): Internal {
  const { start } = scanner;
  scanner.expect('(');
  const isForced = scanner.accept('#');
  const base = scanner.match(INTERNAL_BASE)?.text.toUpperCase();
  const isNegative = base !== undefined && scanner.accept('-');
  const hasOffset = base === undefined || isNegative || scanner.accept('+');
  const index = base !== undefined && hasOffset ? scanner.match(INTERNAL_INDEX) : undefined;
  if (index && (base !== 'BP' || isNegative)) fail(index, `${index.text.toUpperCase()} can only be added to BP`);
  const offset = hasOffset && !index ? assembly.expression(scanner) : undefined;
  scanner.expect(')');
  const mode = index ? op.BASED_POINTER : base === undefined ? op.DIRECT : base === 'BP' ? op.BASED : op.POINTER;
  const pointer = index?.text.toUpperCase() ?? (mode === op.POINTER ? base : undefined);
  return { at: scanner.since(start), mode, pointer, offset, isNegative, isForced };
}

/** Whether a parenthesis opens here, and what follows its partner matches. */
function isParenthesisBefore(scanner: Scanner, after: RegExp): boolean {
  if (scanner.peek() !== '(') return false;
  const { text } = scanner;
  let depth = 0;
  let isQuoted = false;
  for (let at = scanner.at; at < text.length; at++) {
    if (text[at] === "'") isQuoted = !isQuoted;
    else if (!isQuoted && text[at] === '(') depth++;
    else if (!isQuoted && text[at] === ')' && --depth === 0) return after.test(text.slice(at + 1));
  }
  return false;
}

/** -1 for B, F and IMR, which have no code. */
function codeOf(name: string): number {
  return op.REGISTER_NAMES.findIndex((known) => known === name.toUpperCase());
}
