import { hex } from '../machine/format';
import type { InstructionSet } from '../machine/instruction-set';
import { Budget } from './budget';
import { Choices } from './choices';
import { Conditions } from './conditions';
import type { DialectTraits, Reader } from './dialect';
import { parseExpression, sizeOf, type Expression, type ExpressionContext, type Syntax } from './expression';
import { Input } from './input';
import { Library, type LibraryTraits } from './library';
import { MAX_DIAGNOSTICS, MAX_NAME_LENGTH } from './limits';
import { MacroTable, type Macro } from './macros';
import { NamedFiles } from './named-files';
import { Output, type Emission, type Section, type SectionKind } from './output';
import type { Claim, RamTraits } from './ram';
import { Report } from './report';
import { fail, textOf, type Scanner } from './scanner';
import { checkNumbers } from './slips/numbers';
import { SeenPlaces, type Extent, type SourceLine, type Sources, type Token } from './source';
import { SymbolTable, type Entry } from './symbol-table';
import { isAllocated, type BuiltIn, type Definition, type Reference } from './symbols';
import { Uses } from './uses';

/** What the engine knows of a chip. */
export interface ChipTraits extends LibraryTraits {
  readonly instructionSet: InstructionSet;
  /** Assembly starts in the first. */
  readonly sections: readonly SectionKind[];
  /** Register names and the like. A source may define any of them again. */
  readonly builtIns: readonly BuiltIn[];
  /** In upper case: registers that an operand means, whatever a source has defined. */
  readonly reservedWords?: readonly string[];
  readonly ram: RamTraits;
}

/** What the shared directives add to the meaning of names. */
export interface SharedTraits extends Pick<ExpressionContext, 'named'> {
  /** Of the directives. */
  readonly names: readonly string[];
  /** For a local label: the scopes of the `.rept` turns that the current line is in, innermost first. */
  scopesOf(name: string): readonly string[];
}

export interface Job {
  readonly sources: Sources;
  readonly language: ChipTraits;
  readonly dialect: DialectTraits;
  readonly start: (assembly: Assembly) => Reader;
  /** Nothing said or showed which dialect the source is in. */
  readonly isDialectAssumed: boolean;
  /** The space to start in, where that is not the language's first. */
  readonly space?: number;
  /** Whether to shorten the far jumps that do not need to be. */
  readonly optimizeJumps?: boolean;
  /** The constants that were given from outside. */
  readonly defines: readonly BuiltIn[];
  /** RAM that an earlier build of the program has shown to be in use. */
  readonly held?: readonly Claim[];
  /** For a live edit: where the running build has each `.var`, by name. */
  readonly places?: ReadonlyMap<string, Claim>;
}

/**
 * One pass over a program, and all that a dialect can do in it.
 *
 * Each line is read once. A statement says how long it is and leaves a function that encodes it later, when every
 * symbol is known.
 */
export class Assembly {
  readonly symbols: SymbolTable;
  readonly macros: MacroTable;
  readonly library: Library;
  readonly files: NamedFiles;
  readonly choices: Choices;
  readonly input = new Input();
  readonly output: Output;
  readonly report: Report;
  readonly conditions = new Conditions((first, last) => this.block(first, last));
  readonly blocks: { first: SourceLine; last: SourceLine }[] = [];
  readonly reader: Reader;
  /** The reader of the directives that all dialects share, which puts itself here. */
  shared: SharedTraits | undefined;
  readonly uses = new Uses();
  /** The values that the layout rested on. */
  readonly guesses: { expression: Expression; value: number }[] = [];
  /** Each runs once all symbols are known, and may fail as a statement does. */
  readonly checks: (() => void)[] = [];
  /** For each `end`, the lines that it has kept from being read. */
  readonly dropped: { end: Token; lines: Iterable<SourceLine> }[] = [];
  /** Operations that had no meaning when they were read. */
  readonly unknown: Token[] = [];
  syntax: Syntax;
  section: Section;
  private readonly ended = new SeenPlaces();
  private readonly folded = new SeenPlaces();
  readonly budget = new Budget();

  constructor(
    readonly job: Job,
    previous: Assembly | undefined,
  ) {
    const { sources, language, dialect } = job;
    const builtIns = new Map(
      [...language.builtIns, ...(dialect.predefined ?? []), ...job.defines].map((builtIn) => [
        builtIn.name.toLowerCase(),
        builtIn,
      ]),
    );
    this.symbols = new SymbolTable(builtIns, previous?.symbols);
    this.macros = new MacroTable(
      this.symbols,
      dialect.hoistsMacros ? previous?.macros : undefined,
      dialect.isCaseSensitive,
    );
    this.library = new Library(language, sources, this.symbols);
    this.files = new NamedFiles(sources, this.library, this.input, this.budget);
    this.choices = new Choices(previous?.choices);
    this.output = new Output(language.sections);
    this.report = new Report(sources);
    this.syntax = dialect.syntax;
    this.section = this.output.sections[0];
    if (job.space !== undefined) this.select(job.space);
    this.reader = job.start(this);
  }

  // Layout

  get address(): number {
    return this.section.address;
  }

  /** Each section keeps its own address. */
  select(space: number): void {
    this.section = this.output.sections.find(({ kind }) => kind.space === space) ?? this.section;
  }

  /** Sets the address and emits nothing. Follow with `reserve(at, 0)` if the image must reach it. */
  org(at: Extent, address: number): void {
    const { title, size } = this.section.kind;
    if (address < 0 || (address > size && !this.section.overflow))
      fail(at, `${title} has addresses from 0 to ${hex(size - 1)}h only`);
    this.section.address = address;
  }

  reserve(at: Extent, length: number): void {
    if (length < 0) fail(at, `a size cannot be negative, and this is ${length}`);
    this.giveRoom(length);
    if (this.section.kind.variables) this.uses.reserved.push({ at, address: this.address, length });
    this.section.advance(at, length);
  }

  /** The next so many cells are for the program's data, and belong to the name that was just put here. */
  giveRoom(length: number): void {
    const last = this.symbols.definitions.at(-1);
    if (last?.value !== this.address || isAllocated(last)) return;
    if (last.kind === 'variable') last.length = Math.max(length, 1);
    else if (last.kind === 'label' && length > 0) last.room = length;
  }

  emit(at: Extent, kind: Emission['kind'], length: number, encode: Emission['encode']): void {
    if (this.section.kind.variables) fail(at, `${this.section.kind.title} can hold variables, but no code or data`);
    // Past the end of a section the build has failed, and is worth less effort.
    this.budget.spend(at, (this.section.overflow ? 3 : 1) + (Math.min(length, this.section.kind.size) >> 4));
    this.output.add(this.section, at, kind, length, encode);
  }

  emitBytes(at: Extent, bytes: ArrayLike<number>): void {
    this.emit(at, 'data', bytes.length, () => bytes);
  }

  /** Skips the rest of the innermost file, or of every open one. */
  end(word: Token, extent: 'file' | 'all'): void {
    if (this.ended.isNew(word)) this.dropped.push({ end: word, lines: this.input.rest(extent) });
    if (extent === 'file') this.input.leave('file');
    else this.input.stop();
  }

  // Symbols

  label(token: Token): void {
    const { space, variables } = this.section.kind;
    this.budget.spend(token, 2);
    this.define({
      kind: variables ? 'variable' : 'label',
      token,
      value: this.address,
      space: variables === 'floating' ? undefined : space,
    });
  }

  constant(token: Token, expression: Expression, isRedefinable = false): void {
    this.budget.spend(token, 2);
    const value = this.symbols.guess(expression);
    this.define({ kind: 'constant', token, value, expression, isRedefinable });
  }

  isDefined(name: string): boolean {
    const key = name.toLowerCase();
    const isGiven = [...(this.job.dialect.predefined ?? []), ...this.job.defines].some(
      (known) => known.name.toLowerCase() === key,
    );
    return isGiven || this.symbols.find(this.keysOf(name)) !== undefined;
  }

  refer(name: Token): Reference {
    this.budget.spend(name, 1);
    const path = this.syntax.path?.exec(name.text)?.[0].length ?? 0;
    const token = path === 0 ? name : { ...name, start: name.start + path, text: name.text.slice(path) };
    return this.symbols.refer(token, this.keysOf(name.text));
  }

  // Values

  expression(scanner: Scanner, above = 0): Expression {
    const expression = parseExpression(scanner, this, above);
    this.budget.spend(expression, sizeOf(expression));
    checkNumbers(this, expression);
    return expression;
  }

  /** The same, with `!` and `&&` as in C, even where the dialect has its own meaning for them. */
  condition(scanner: Scanner): Expression {
    const { syntax } = this;
    this.syntax = { ...syntax, ownOperator: undefined };
    try {
      return this.expression(scanner);
    } finally {
      this.syntax = syntax;
    }
  }

  named(name: Token, scanner: Scanner, depth: number): Expression {
    return this.shared?.named(name, scanner, depth) ?? { ...name, kind: 'symbol', reference: this.refer(name) };
  }

  /** A value that the layout depends on. If it is not known yet, this pass goes on with `fallback`. */
  valueNow(expression: Expression, fallback = 0): number {
    const value = this.symbols.guess(expression) ?? fallback;
    if (expression.kind !== 'number') this.guesses.push({ expression, value });
    return value;
  }

  /** For use while encoding. */
  value(expression: Expression): number {
    return this.symbols.value(expression);
  }

  /** For use while encoding. `what` names the operand, such as `a bit number`. */
  ranged(expression: Expression, min: number, max: number, what: string): number {
    const value = this.value(expression);
    if (value >= min && value <= max) return value;
    const written = expression.kind === 'number' ? textOf(expression) : `'${textOf(expression)}' is ${value}, which`;
    const message = `${written} is out of range: ${what} goes from ${min} to ${max}`;
    if (!this.job.dialect.cutsWideValues) fail(expression, message);
    this.report.warn(expression, `${message}, so it loses its top bits`);
    return value & max;
  }

  /**
   * For use while encoding. The constant in an operand `name` or `name+n` becomes a variable to the debugger. So does
   * a label in `space` that is not on code.
   */
  usedAsMemory(expression: Expression, length = 1, space?: number): void {
    if (space === undefined || space === this.job.language.ram.space) this.uses.ram.push({ expression, length });
    const isOffset = expression.kind === 'chain' && expression.links.every(({ symbol }) => symbol === '+');
    const base = isOffset ? expression.first : expression;
    const target = base.kind === 'symbol' ? base.reference.target : undefined;
    if (!target || !('kind' in target)) return;
    const isOnData =
      target.kind === 'label' && target.space === space && this.output.starts(space, target.value) !== 'code';
    if ((target.kind !== 'constant' || target.owner) && !isOnData) return;
    target.length = Math.max(target.length ?? 1, this.value(expression) - this.value(base) + length);
    target.space ??= space;
  }

  // Macros

  /** Takes the lines up to the one that `isEnd` accepts as a macro's body. `closing` names that line in errors. */
  defineMacro(
    name: Token,
    parameters: readonly string[] | undefined,
    closing: string,
    isEnd: (scanner: Scanner) => boolean,
    rewriter?: Macro['rewriter'],
  ): void {
    const { body, end } = this.input.takeUntil(name, closing, isEnd);
    this.budget.spend(name, 2 + (body.length >> 2));
    this.block(name.line, end);
    this.library.checkMacro(name);
    this.macros.define(name, parameters, body, rewriter);
  }

  /** Lines that an editor can fold. */
  block(first: SourceLine, last: SourceLine): void {
    if (first.file === last.file && this.folded.isNew({ line: first, start: 0 })) this.blocks.push({ first, last });
  }

  unknownOperation(token: Token): never {
    const { language, dialect } = this.job;
    const refusal = dialect.refusals?.get(token.text.toLowerCase());
    if (refusal !== undefined) fail(token, `'${token.text}' is not a directive here; ${refusal}`);
    const suggestion = this.symbols.suggest(token.text, () => [
      ...language.instructionSet.forms.map(({ mnemonic }) => mnemonic),
      ...dialect.directives.map(({ name }) => name),
      ...(this.shared?.names ?? []),
      ...this.macros.names,
    ]);
    fail(token, `'${token.text}' is not an instruction, directive or macro${suggestion}`);
  }

  /** Reported once the last line is read, so that calls to macros defined further on cannot end the pass early. */
  unknownOperationSoFar(token: Token): void {
    if (this.unknown.length < MAX_DIAGNOSTICS) this.unknown.push(token);
  }

  /** A `namespace` keeps its names apart from those of values. */
  define(entry: Omit<Entry, 'name'>, namespace = ''): Definition {
    const { kind, token, value, expression, isRedefinable, space, length, shape, members, owner } = entry;
    const turn = kind === 'label' ? (this.shared?.scopesOf(token.text).at(0) ?? '') : '';
    const qualified = this.reader.qualify?.(token.text) ?? token.text;
    if (qualified.length > MAX_NAME_LENGTH)
      fail(token, `a name may have at most ${MAX_NAME_LENGTH} characters with its scope`);
    const plain = this.reader.keys?.(token.text) ?? [qualified.toLowerCase()];
    const keys = namespace === '' && turn === '' ? plain : plain.map((key) => namespace + turn + key);
    this.library.checkSymbol(keys, token);
    const name = turn === '' ? qualified : qualified.slice(0, -token.text.length) + turn + token.text;
    // With the same properties in the same order, all definitions share one layout, which is much faster to read.
    const definition = { kind, name, token, value, expression, isRedefinable, space, length, shape, members, owner };
    this.symbols.define(definition, keys);
    if (namespace === '' && this.job.defines.length > 0) this.checkNotGiven(token, qualified);
    return definition;
  }

  private checkNotGiven(token: Token, name: string): void {
    const given = this.symbols.builtIn([name.toLowerCase()]);
    if (!given || !this.job.defines.includes(given)) return;
    const advice = `put this line under '.if !defined(${token.text})' to make it a default`;
    this.report.warn(
      token,
      `this replaces the value ${given.value} that the build was given for '${given.name}'; ${advice}`,
    );
  }

  /** What a name that is used here may be filed under, likeliest first. */
  keysOf(name: string): string[] {
    const keys = this.dialectKeysOf(name);
    const turns = this.shared?.scopesOf(name);
    return !turns?.length ? keys : [...turns.flatMap((turn) => keys.map((key) => turn + key)), ...keys];
  }

  private dialectKeysOf(name: string): string[] {
    const { reader } = this;
    // Built-in names are in no module, and have no case.
    if (reader.keys) return [...reader.keys(name), name.toLowerCase()];
    return reader.lookup?.(name).map((full) => full.toLowerCase()) ?? [(reader.qualify?.(name) ?? name).toLowerCase()];
  }
}
