import type { Token } from './source';

export interface BuiltIn {
  readonly name: string;
  readonly value: number;
  readonly summary: string;
}

export interface Definition {
  /** A parameter is in no table: only editors make those. */
  readonly kind: 'label' | 'constant' | 'variable' | 'macro' | 'parameter';
  /** Qualified by its scope. */
  readonly name: string;
  readonly token: Token;
  /** Undefined for a macro, and for a constant that has no value yet. */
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
}

export interface Reference {
  readonly token: Token;
  /** What it may be filed under, likeliest first. */
  readonly keys: readonly string[];
  target: Definition | BuiltIn | undefined;
}
