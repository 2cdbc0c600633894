import type { Shape } from '../machine/value-types';
import type { Token } from './source';

export interface BuiltIn {
  readonly name: string;
  readonly value: number;
  readonly summary: string;
  /** What it is, where that is no address in memory. */
  readonly role?: 'bit' | 'port';
}

export interface Definition {
  /** A type is a struct or an enum. A parameter is a macro's, or the counter of a `.rept`. */
  readonly kind: 'label' | 'constant' | 'variable' | 'macro' | 'parameter' | 'type' | 'field';
  /** Qualified by its scope. */
  readonly name: string;
  readonly token: Token;
  /** A field's is its offset. Undefined for a macro or a type, and for a constant that has no value yet. */
  value: number | undefined;
  readonly isRedefinable?: boolean;
  /** Other modules may import it. */
  isExported?: boolean;
  /** The memory space that `value` is an offset in, where that is known. */
  space?: number;
  /** In cells. Set once the program is seen to use it as memory. */
  length?: number;
  /** The cells that are reserved at a label among the code. */
  room?: number;
  /** Of a type, a field, or a variable that `.var` declared. */
  readonly shape?: Shape;
  /** What may follow a dot, by name in lower case: a struct's fields, or an enum's constants. */
  readonly members?: ReadonlyMap<string, Definition>;
  /** The type that a field or a constant belongs to. */
  readonly owner?: Definition;
}

/** Whether it is a name for a number or a place, which the debugger knows too. */
export function isValue({ kind }: Definition): boolean {
  return kind === 'label' || kind === 'constant' || kind === 'variable';
}

/** Whether `.var` chose its address. */
export function isAllocated({ kind, shape }: Definition): boolean {
  return kind === 'variable' && shape !== undefined;
}

export interface Reference {
  readonly token: Token;
  /** What it may be filed under, likeliest first. */
  readonly keys: readonly string[];
  target: Definition | BuiltIn | undefined;
  /** What is wrong if it has no target, where that is more than a missing name. */
  fault?: string;
}
