import { plural } from '../machine/format';
import { note, StatementError } from './diagnostics';
import type { Rewrite } from './input';
import type { Scanner } from './scanner';
import { SeenPlaces, type SourceLine, type Token } from './source';
import type { SymbolTable } from './symbol-table';
import type { Definition } from './symbols';

export interface Macro extends Definition {
  /** Undefined where arguments are numbered, and any count of them will do. */
  readonly parameters: readonly string[] | undefined;
  readonly body: readonly SourceLine[];
  /** For one that reads its own arguments, however many there are. */
  readonly rewriter?: (operands: Scanner, body: readonly SourceLine[]) => Rewrite;
}

/** The macros of one pass. Those with one name and different numbers of parameters can coexist. */
export class MacroTable {
  /** How many expansions have begun, for labels that must differ in each. */
  expansions = 0;
  private readonly byName = new Map<string, Macro[]>();
  private readonly calls = new SeenPlaces();
  private readonly missed = new Set<string>();

  /** `previous` is the pass before, in dialects that let a macro be used above its definition. */
  constructor(
    private readonly symbols: SymbolTable,
    private readonly previous: MacroTable | undefined,
    private readonly isCaseSensitive = false,
  ) {}

  get names(): string[] {
    return Array.from(this.byName.values(), ([macro]) => macro.name);
  }

  /** Whether a name that was looked up in vain has been defined since. */
  get cameTooLate(): boolean {
    return [...this.missed].some((key) => this.byName.has(key) && !this.previous?.byName.has(key));
  }

  /** Each module has its own. */
  forget(): void {
    this.byName.clear();
  }

  define(token: Token, parameters: Macro['parameters'], body: Macro['body'], rewriter?: Macro['rewriter']): void {
    const key = token.text.toLowerCase();
    const overloads = this.byName.get(key) ?? [];
    const existing = overloads
      .filter(({ name }) => !this.isCaseSensitive || name === token.text)
      .find((other) => (rewriter ?? other.rewriter) !== undefined || other.parameters?.length === parameters?.length);
    if (existing) {
      const first = note(existing.token, 'the first definition is here');
      throw new StatementError(token, `macro '${token.text}' is already defined`, [first]);
    }
    const macro: Macro = { kind: 'macro', name: token.text, token, value: undefined, parameters, body, rewriter };
    this.byName.set(key, [...overloads, macro]);
    this.symbols.definitions.push(macro);
  }

  has(name: string): boolean {
    return this.overloads(name).length > 0;
  }

  /** The macro that a call with this many arguments means. */
  use(call: Token, count: number): Macro {
    const overloads = this.overloads(call.text);
    const fitting = overloads.filter(({ parameters, rewriter }) => rewriter ?? (parameters?.length ?? count) === count);
    const macro = fitting.find(({ name }) => name === call.text) ?? fitting.at(0);
    if (!macro) {
      this.missed.add(call.text.toLowerCase());
      const wanted = overloads.map(({ parameters }) => plural(parameters?.length ?? 0, 'argument')).join(' or ');
      const notes = overloads.map(({ token }) => note(token, 'it is defined here'));
      throw new StatementError(call, `macro '${call.text}' takes ${wanted}, not ${count}`, notes);
    }
    this.expansions++;
    if (this.calls.isNew(call)) this.symbols.references.push({ token: call, keys: [], target: macro });
    return macro;
  }

  private overloads(name: string): readonly Macro[] {
    const key = name.toLowerCase();
    const found = this.previous?.byName.get(key) ?? this.byName.get(key);
    if (!found) this.missed.add(key);
    return found ?? [];
  }
}
