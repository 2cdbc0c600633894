import { parseTimeRange, type TimeRange } from '../../../core/debug/execution/trace-logger';
import { compile } from '../../../core/debug/expression/compile';
import type { Operation } from '../../../core/debug/stop';
import type { Debuggee } from '../../../core/debug/target';
import { InputError } from '../../../core/machine/errors';
import type { MacroArgument } from '../../../core/debug/views/macro-arguments';
import type { Location } from '../../../core/machine/location';
import type { Motion } from '../scheduler';
import type { Session } from '../session';

/** Whose code is asking, which decides what names and addresses mean. */
export interface Viewpoint {
  readonly debuggee: Debuggee;
  readonly code: Location;
  /** In a macro's frame. */
  readonly macroArguments?: readonly MacroArgument[];
}

export interface Context extends Viewpoint {
  readonly session: Session;
  /** `expect screen` writes its picture, and does not compare it. */
  readonly isUpdating?: boolean;
}

export interface Command {
  /** Its name, then its operands; optional ones in brackets. */
  readonly usage: string;
  readonly summary: string;
  /** What its first operand can be, where that is not an expression. */
  readonly choices?: (debuggee: Debuggee) => readonly string[];
  /** It only shows something, so a test prints its reply. */
  readonly isLooking?: boolean;
  /** It builds the program again, which a test must not do. */
  readonly rebuilds?: boolean;
  /** `rest` is the text after the name. Returns the reply. */
  readonly run: (context: Context, rest: string) => string | Promise<string>;
}

export function move({ session }: Context, operation: Operation, motion: Motion): string {
  session.move(operation, motion);
  return '';
}

/** Operands are split at a comma if there is one, so that an expression may hold blanks, and else at blanks. */
export function operands(rest: string): (string | undefined)[] {
  const parts = splitOutside(rest, /,/);
  return parts.length > 1 ? parts.map((operand) => operand.trim()) : splitOutside(rest, /\s/).filter(Boolean);
}

/** Splits a command where a clause such as `if score > 9` begins. */
export function clause(rest: string, word: string): [before: string, after: string | undefined] {
  const words = splitOutside(rest, /\s/);
  const at = words.indexOf(word, 1);
  return at < 0 ? [rest.trim(), undefined] : [words.slice(0, at).join(' ').trim(), words.slice(at + 1).join(' ')];
}

/** Takes a last operand such as `1..2.5` off a command. */
export function timeRange(rest: string): [before: string, range: TimeRange | undefined] {
  const times = /(?:^|\s)([\d.]*\.\.[\d.]*)$/.exec(rest);
  return [rest.slice(0, times?.index).trim(), times ? parseTimeRange(times[1]) : undefined];
}

/** What is in brackets or quotes stays whole. */
function splitOutside(text: string, separator: RegExp): string[] {
  const parts = [''];
  let depth = 0;
  for (const piece of text.match(/"[^"]*"|'[^']'|[^]/g) ?? []) {
    if (piece === '(' || piece === '[') depth++;
    if (piece === ')' || piece === ']') depth--;
    if (depth <= 0 && piece.length === 1 && separator.test(piece)) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

export function required(operand: string | undefined, what: string): string {
  if (!operand) throw new InputError(`name ${what}; 'help' shows how`);
  return operand;
}

/** An expression's value from 1 to `max`, or `fallback` if there is no expression. */
export function count({ debuggee, code }: Context, operand: string | undefined, fallback: number, max: number): number {
  const value = operand === undefined ? fallback : compile(operand, debuggee, code).value();
  if (value < 1 || value > max) throw new InputError(`the count must be from 1 to ${max}`);
  return value;
}

export function decimal(operand: string, what: string): number {
  if (!/^(\d{1,9}(\.\d*)?|\.\d+)$/.test(operand))
    throw new InputError(`${what} must be a number such as 0.5, not '${operand}'`);
  return Number(operand);
}

export function pathOperand(rest: string): string {
  return required(rest.replace(/^"(.*)"$/, '$1'), 'a file');
}
