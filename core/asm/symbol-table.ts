import { didYouMean } from '../machine/format';
import { ConsequentError, note, StatementError } from './diagnostics';
import { evaluate, type Expression } from './expression';
import { fail } from './scanner';
import type { Token } from './source';
import { isValue, type BuiltIn, type Definition, type Reference } from './symbols';

/** A constant keeps its expression, whose value may have to wait for later names. */
export interface Entry extends Definition {
  readonly expression?: Expression;
}

/** Searching every name for each of thousands of errors would take seconds. */
const MAX_SEARCHED = 100_000;
/** What a search costs in a program with no names of its own. */
const SEARCH_COST = 500;
const LONGEST_TYPO = 80;

/**
 * The labels and constants of one pass. While lines are being read, a value is a best guess; once
 * the table is settled, every name means its final definition.
 */
export class SymbolTable {
  readonly definitions: Entry[] = [];
  readonly references: Reference[] = [];
  /** What to say of a missing name, where that is better than a guess at a typo. */
  adviceOn: ((name: string) => string | undefined) | undefined;
  /** How to reach a name that is defined in another scope, if the reader knows. */
  scopeRemedy: string | undefined = undefined;
  private readonly byKey = new Map<string, Definition>();
  private readonly missing = new Set<string>();
  private searched = 0;

  constructor(
    private readonly builtIns: ReadonlyMap<string, BuiltIn>,
    private readonly previous: SymbolTable | undefined,
  ) {}

  /** It shares all but the first of its keys with any that came earlier. */
  define(definition: Entry, keys: readonly string[]): void {
    const existing = this.byKey.get(keys[0]);
    if (existing && !(existing.isRedefinable && definition.isRedefinable)) {
      const { token } = definition;
      const first = note(existing.token, 'the first definition is here');
      const spelling = existing.token.text;
      const isOtherCase = spelling !== token.text && spelling.toLowerCase() === token.text.toLowerCase();
      const why = isOtherCase ? ` as '${spelling}': names that differ only in case are the same name` : '';
      throw new StatementError(token, `'${token.text}' is already defined${why}`, [first]);
    }
    if (keys.length === 1) this.byKey.set(keys[0], definition);
    else this.file(definition, keys, existing);
    this.definitions.push(definition);
  }

  /** Under those of the keys that are free, or that `replaced` has. */
  file(definition: Definition, keys: readonly string[], replaced?: Definition): void {
    for (const key of keys)
      if (this.byKey.get(key) === replaced || !this.byKey.has(key)) this.byKey.set(key, definition);
  }

  /** Spares each use of a name the error that its absence has had. */
  excuse(keys: readonly string[]): void {
    for (const key of keys) this.missing.add(key);
  }

  /** The definition so far, if any. */
  find(keys: readonly string[]): Definition | undefined {
    for (const key of keys) {
      const definition = this.byKey.get(key);
      if (definition) return definition;
    }
    return undefined;
  }

  /** The definition so far, or else the one in the pass before. */
  findEither(keys: readonly string[]): Definition | undefined {
    return this.find(keys) ?? this.previous?.find(keys);
  }

  refer(token: Token, keys: readonly string[]): Reference {
    const current = this.find(keys);
    // A later definition cannot take the likeliest key, so with no other key the name is bound already.
    const reference = { token, keys, target: keys.length === 1 || current?.isRedefinable ? current : undefined };
    this.references.push(reference);
    return reference;
  }

  /** From what has been read so far, and else from the pass before. */
  guess(expression: Expression): number | undefined {
    return evaluate(expression, ({ keys, target }) => {
      if (target && (target.value !== undefined || keys.length === 0 || ('kind' in target && target.isRedefinable)))
        return target.value;
      for (const key of keys) {
        const value = this.byKey.get(key)?.value ?? this.previous?.byKey.get(key)?.value;
        if (value !== undefined) return value;
      }
      return this.builtIn(keys)?.value;
    });
  }

  /** Binds every reference, and forgets the guesses at constants. */
  settle(): void {
    for (const reference of this.references) {
      reference.target ??= this.find(reference.keys) ?? this.builtIn(reference.keys);
    }
    for (const definition of this.definitions) {
      if (definition.expression && definition.expression.kind !== 'number') definition.value = undefined;
    }
  }

  /** Only once settled. */
  value(expression: Expression): number {
    return evaluate(expression, this.valueOf) ?? 0;
  }

  /** Only once settled. A constant that fails counts as 0 afterwards, so that its error is reported once. */
  constantValue(definition: Entry): number {
    if (definition.value !== undefined) return definition.value;
    const { expression } = definition;
    // Most constants use only names that have their values by now. One that divides by zero is left as 0.
    definition.value = 0;
    definition.value = expression
      ? evaluate(expression, ({ target }) => (target === definition ? undefined : target?.value))
      : 0;
    if (definition.value !== undefined) return definition.value;
    // A stack and not recursion, since any number of constants may each wait for a later one.
    const pending: Entry[] = [definition];
    const waiting = new Set<Definition>();
    const valueOrWait = (reference: Reference): number | undefined => {
      const target = this.targetOf(reference);
      if (target.value !== undefined || !('kind' in target)) return target.value;
      if (waiting.has(target)) fail(target.token, `'${target.token.text}' is defined in terms of itself`);
      pending.push(target);
      return undefined;
    };
    try {
      for (let next = pending.at(-1); next; next = pending.at(-1)) {
        waiting.add(next);
        next.value ??= next.expression ? evaluate(next.expression, valueOrWait) : 0;
        if (next.value !== undefined) pending.pop();
      }
    } finally {
      for (const constant of waiting) constant.value ??= 0;
    }
    return definition.value ?? 0;
  }

  suggest(word: string, candidates: () => Iterable<string>): string {
    if (!this.maySuggest || word.length > LONGEST_TYPO) return '';
    this.searched += this.definitions.length + SEARCH_COST;
    return this.adviceOn?.(word) ?? didYouMean(word, candidates());
  }

  private get maySuggest(): boolean {
    return this.searched < MAX_SEARCHED;
  }

  private readonly valueOf = (reference: Reference): number => {
    const target = this.targetOf(reference);
    return 'kind' in target ? this.constantValue(target) : target.value;
  };

  private targetOf({ token, keys, target, fault }: Reference): Definition | BuiltIn {
    if (target) return target;
    if (keys.some((key) => this.missing.has(key))) throw new ConsequentError(token, `'${token.text}' is missing`);
    if (fault !== undefined) fail(token, fault);
    const known = this.definitions;
    if (this.maySuggest && token.text.length <= LONGEST_TYPO) {
      const namesakes = known.filter((other) => other.token.text.toLowerCase() === token.text.toLowerCase());
      const hidden = namesakes.find(isValue);
      const other = namesakes.find(({ kind }) => kind === 'type' || kind === 'field');
      if (hidden ?? other) this.searched += known.length + SEARCH_COST;
      if (other && !hidden) {
        const use = other.kind === 'type' ? `its size is sizeof(${other.name})` : `its offset is ${other.name}`;
        fail(token, `'${token.text}' is a ${other.kind}, and not a value; ${use}`);
      }
      if (hidden) {
        const where = note(hidden.token, `'${hidden.name}' is defined here, in another scope`);
        const remedy = this.scopeRemedy === undefined ? '' : `; ${this.scopeRemedy}`;
        throw new StatementError(token, `'${token.text}' is not defined in this scope${remedy}`, [where]);
      }
    }
    const names = (): string[] => [
      ...known.filter(({ kind }) => kind !== 'field').map((definition) => definition.token.text),
      ...Array.from(this.builtIns.values(), ({ name }) => name),
    ];
    fail(token, `'${token.text}' is not defined${this.suggest(token.text, names)}`);
  }

  builtIn(keys: readonly string[]): BuiltIn | undefined {
    for (const key of keys) {
      const builtIn = this.builtIns.get(key);
      if (builtIn) return builtIn;
    }
    return undefined;
  }
}
