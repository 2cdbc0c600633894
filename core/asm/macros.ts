import { plural } from '../machine/format';
import { note, StatementError } from './diagnostics';
import { SeenPlaces, type SourceLine, type Token } from './source';
import type { SymbolTable } from './symbol-table';
import type { Definition } from './symbols';

export interface Macro extends Definition {
  /** Undefined where arguments are numbered, and any count of them will do. */
  readonly parameters: readonly string[] | undefined;
  readonly body: readonly SourceLine[];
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
  ) {}

  get names(): string[] {
    return Array.from(this.byName.values(), ([macro]) => macro.name);
  }

  /** Whether a name that was looked up in vain has been defined since. */
  get cameTooLate(): boolean {
    return [...this.missed].some((key) => this.byName.has(key) && !this.previous?.byName.has(key));
  }

  define(token: Token, parameters: readonly string[] | undefined, body: readonly SourceLine[]): void {
    const key = token.text.toLowerCase();
    const overloads = this.byName.get(key) ?? [];
    const existing = overloads.find((other) => other.parameters?.length === parameters?.length);
    if (existing) {
      const first = note(existing.token, 'the first definition is here');
      throw new StatementError(token, `macro '${token.text}' is already defined`, [first]);
    }
    const macro: Macro = { kind: 'macro', name: token.text, token, value: undefined, parameters, body };
    this.byName.set(key, [...overloads, macro]);
    this.symbols.definitions.push(macro);
  }

  has(name: string): boolean {
    return this.overloads(name).length > 0;
  }

  /** The macro that a call with this many arguments means. */
  use(call: Token, count: number): Macro {
    const overloads = this.overloads(call.text);
    const macro = overloads.find(({ parameters }) => (parameters?.length ?? count) === count);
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
