import { InputError } from '../machine/errors';
import { hex } from '../machine/format';
import type { InstructionSet } from '../machine/instruction-set';
import { Budget } from './budget';
import { Choices } from './choices';
import { Conditions } from './conditions';
import { FatalError, note, StatementError, UnreadSourceError } from './diagnostics';
import type { DialectTraits, Reader } from './dialect';
import { parseExpression, sizeOf, type Expression, type Syntax } from './expression';
import { Input, type Rewrite } from './input';
import { Library, type LibraryTraits } from './library';
import { MAX_DIAGNOSTICS, MAX_NAME_LENGTH } from './limits';
import { MacroTable, type Macro } from './macros';
import { Output, type Emission, type Image, type Section, type SectionKind } from './output';
import { Report } from './report';
import { fail, Scanner, textOf } from './scanner';
import { SeenPlaces, type Extent, type SourceFile, type SourceLine, type Sources, type Token } from './source';
import { SymbolTable, type Entry } from './symbol-table';
import type { BuiltIn, Reference } from './symbols';

/** What the engine knows of a chip. */
export interface ChipTraits extends LibraryTraits {
  readonly instructionSet: InstructionSet;
  /** Assembly starts in the first. */
  readonly sections: readonly SectionKind[];
  /** Register names and the like. A source may define any of them again. */
  readonly builtIns: readonly BuiltIn[];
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
}

/**
 * One pass over a program, and all that a dialect can do in it.
 *
 * Each line is read once. A statement says how long it is and leaves a function that encodes it later, when every
 * symbol is known. Another pass is needed only if the layout rested on a guess that proved wrong.
 */
export class Assembly {
  readonly symbols: SymbolTable;
  readonly macros: MacroTable;
  readonly library: Library;
  readonly choices: Choices;
  readonly input = new Input();
  readonly output: Output;
  readonly report: Report;
  readonly conditions = new Conditions((first, last) => this.block(first, last));
  readonly links: { token: Token; path: string }[] = [];
  readonly blocks: { first: SourceLine; last: SourceLine }[] = [];
  /** Searched for included files, after the usual places. */
  readonly includeFolders: string[] = [];
  syntax: Syntax;
  section: Section;
  private readonly guesses: { expression: Expression; value: number }[] = [];
  private readonly unknown: Token[] = [];
  private readonly linked = new SeenPlaces();
  private readonly folded = new SeenPlaces();
  private readonly budget = new Budget();
  private readonly reader: Reader;

  constructor(
    readonly job: Job,
    previous: Assembly | undefined,
  ) {
    const { sources, language, dialect } = job;
    const builtIns = new Map(
      [...language.builtIns, ...(dialect.predefined ?? [])].map((builtIn) => [builtIn.name.toLowerCase(), builtIn]),
    );
    this.symbols = new SymbolTable(builtIns, previous?.symbols);
    this.macros = new MacroTable(
      this.symbols,
      dialect.hoistsMacros ? previous?.macros : undefined,
      dialect.isCaseSensitive,
    );
    this.library = new Library(language, sources, this.symbols);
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
    this.section.advance(at, length);
  }

  /** The next so many cells are for the program's data, and belong to the name that was just put here. */
  giveRoom(length: number): void {
    const last = this.symbols.definitions.at(-1);
    if (last?.value !== this.address) return;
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
    const isPredefined = this.job.dialect.predefined?.some((known) => known.name.toLowerCase() === name.toLowerCase());
    return isPredefined === true || this.symbols.find(this.keysOf(name)) !== undefined;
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
    return expression;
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
    const isOffset = expression.kind === 'chain' && expression.links.every(({ symbol }) => symbol === '+');
    const base = isOffset ? expression.first : expression;
    const target = base.kind === 'symbol' ? base.reference.target : undefined;
    if (!target || !('kind' in target)) return;
    const isOnData = target.kind === 'label' && target.space === space && !this.output.startsCode(space, target.value);
    if (target.kind !== 'constant' && !isOnData) return;
    target.length = Math.max(target.length ?? 1, this.value(expression) - this.value(base) + length);
    target.space ??= space;
  }

  // Files and macros

  /** The path of a file that the source names. */
  findFile(name: Token, written = name.text): string {
    const { library } = this;
    this.budget.spend(name, 10);
    const path = this.job.sources.find(written, library.namer(name), this.includeFolders) ?? library.find(written);
    if (path === undefined) fail(name, `cannot find '${written}' beside this file or on the include path`);
    if (this.linked.isNew(name)) this.links.push({ token: name, path });
    return path;
  }

  /** A relative one is tried from the file that names it, and from the working folder. */
  addIncludeFolder(name: Token): void {
    const { text, line } = name;
    this.budget.spend(name, 1000);
    const { host } = this.job.sources;
    const written = text.replaceAll('\\', '/');
    for (const folder of [host.resolve(written, host.folderOf(line.file.path)), host.resolve(written)]) {
      if (!this.includeFolders.includes(folder)) this.includeFolders.push(folder);
    }
  }

  /** Runs `read`, and blames `name` for what it finds wrong with a file. */
  reading<Content>(name: Token, read: (path: string) => Content): Content {
    const path = this.findFile(name);
    try {
      return read(path);
    } catch (error) {
      throw error instanceof InputError ? new StatementError(name, error.message) : error;
    }
  }

  /** A binary file's content in some `form`, which is worked out once however often it is included. */
  converted<Content>(name: Token, form: string, convert: (bytes: Uint8Array) => Content): Content {
    const { sources } = this.job;
    return this.reading(name, (path) => sources.once(`${form}:${path}`, () => convert(sources.host.readBytes(path))));
  }

  include(name: Token, rewrite?: Rewrite): void {
    let file: SourceFile;
    try {
      file = this.reading(name, (path) => this.job.sources.read(path));
    } catch (error) {
      const isUnread = error instanceof StatementError && !(error instanceof FatalError);
      throw isUnread ? new UnreadSourceError(error.at, error.message, error.notes) : error;
    }
    this.input.enterFile(name, file, rewrite);
  }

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
      ...this.macros.names,
    ]);
    fail(token, `'${token.text}' is not an instruction, directive or macro${suggestion}`);
  }

  /** Reported once the last line is read, so that calls to macros defined further on cannot end the pass early. */
  unknownOperationSoFar(token: Token): void {
    if (this.unknown.length < MAX_DIAGNOSTICS) this.unknown.push(token);
  }

  // The pass itself

  /** Reads every line and works out the constants. */
  read(): void {
    const { report, symbols } = this;
    report.untilFatal(() => {
      for (const module of this.job.sources.modules) this.readModule(module);
      const isProvisional = this.needsLaterMacro;
      const unknown = this.unknown.filter(({ text }) => !(isProvisional && this.macros.has(text)));
      for (const token of unknown) report.attempt(() => this.unknownOperation(token));
      report.attempt(() => this.reader.finish?.());
    });
    this.reportOverflow();
    symbols.settle();
    report.untilFatal(() => {
      for (const definition of symbols.definitions) {
        if (definition.value === undefined) report.attempt(() => symbols.constantValue(definition));
      }
    });
  }

  /** Whether a macro was used above its definition, in a dialect that allows it. The next pass will know it. */
  get needsLaterMacro(): boolean {
    return this.job.dialect.hoistsMacros === true && this.macros.cameTooLate && !this.report.isAbandoned;
  }

  /** The first value that the layout rested on, and that came out differently. */
  wrongGuess(): Expression | undefined {
    let wrong: Expression | undefined;
    this.report.untilFatal(() => {
      for (const { expression, value } of this.guesses) {
        if ((this.report.attempt(() => this.value(expression)) ?? value) !== value) wrong ??= expression;
      }
    });
    return wrong;
  }

  encode(): Image[] {
    const { report } = this;
    const overlapped = (later: Emission, earlier: Emission): void => {
      const message = `this overwrites what is already at ${hex(Math.max(later.address, earlier.address), 4)}h`;
      const notes = [note(earlier.at, 'the earlier bytes come from here')];
      report.add(this.job.dialect.allowsOverlap ? 'warning' : 'error', later.at, message, notes);
    };
    const images = report.untilFatal(() =>
      this.output.images(({ encode }) => report.attempt(encode) ?? [], overlapped),
    );
    this.library.checkProgram(report);
    return images ?? [];
  }

  private readModule(file: SourceFile): void {
    const { input, report, reader } = this;
    input.start(file);
    this.macros.forget();
    this.syntax = this.job.dialect.syntax;
    reader.startModule?.();
    for (let line = input.next(); line; line = input.next()) {
      try {
        reader.statement(new Scanner(line));
      } catch (error) {
        report.caught(error);
      }
    }
    report.attempt(() => this.conditions.expectAllClosed());
  }

  /** Reading goes on past a full section, to say by how much. Encoding would then fault every address beyond it. */
  private reportOverflow(): void {
    const { report } = this;
    const wasReadWhole = !report.isAbandoned;
    for (const { overflow, kind, end } of this.output.sections) {
      if (!overflow) continue;
      const excess = wasReadWhole ? `; the program needs ${end - kind.size} more` : '';
      report.add(
        'error',
        overflow,
        `${kind.title} is full: this goes past its last address, ${hex(kind.size - 1)}h${excess}`,
      );
      report.isAbandoned = true;
    }
  }

  private define(entry: Omit<Entry, 'name'>): void {
    const { token } = entry;
    const name = this.reader.qualify?.(token.text) ?? token.text;
    if (name.length > MAX_NAME_LENGTH)
      fail(token, `a name may have at most ${MAX_NAME_LENGTH} characters with its scope`);
    const keys = this.reader.keys?.(token.text) ?? [name.toLowerCase()];
    this.library.checkSymbol(keys, token);
    this.symbols.define(Object.assign(entry, { name }), keys);
  }

  private keysOf(name: string): string[] {
    const { reader } = this;
    // Built-in names are in no module, and have no case.
    if (reader.keys) return [...reader.keys(name), name.toLowerCase()];
    return reader.lookup?.(name).map((full) => full.toLowerCase()) ?? [(reader.qualify?.(name) ?? name).toLowerCase()];
  }
}
