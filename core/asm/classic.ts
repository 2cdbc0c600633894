// The dialect of chips whose makers' assemblers are known only from the examples in a datasheet.
import type { Expansion } from '../machine/debug-info';
import type { Space } from '../machine/description';
import type { Assembly } from './assembly';
import { commonDirectives, type Directive } from './classic-directives';
import { CLASSIC_SYNTAX, NAME } from './classic-syntax';
import type { Reader } from './dialect';
import type { Dialect } from './language';
import { rawArguments } from './literals';
import { fail, type Scanner } from './scanner';
import { substitute, type Token } from './source';

export interface ClassicChip<Own extends Encoder = Encoder> {
  /** The dialect's name. */
  readonly name: string;
  /** The machine's spaces, which give `section` its names and `db` its range. */
  readonly spaces: readonly Space[];
  /** Added to the common ones. */
  readonly directives: readonly Directive<Own>[];
  /** Begins a pass. */
  start(assembly: Assembly): Own;
}

export interface Encoder {
  /** Reads the operands of one of the instruction set's mnemonics, and emits it. */
  instruction(mnemonic: Token, scanner: Scanner): void;
  /** After the last line. */
  finish?(): void;
}

const OPERATION = /[a-z_]\w*|=/iy;
/** Strings, comments and numbers are matched too, so that a parameter's name is not found inside them. */
const WORDS = /"[^"]*"|'[^']*'|;.*|[\w.$]+/g;

export function classicDialect<Own extends Encoder>(chip: ClassicChip<Own>): Dialect {
  const directives = [...commonDirectives(chip.spaces), ...chip.directives];
  const byName = new Map(directives.map((directive) => [directive.name.toLowerCase(), directive]));
  return {
    name: chip.name,
    syntax: CLASSIC_SYNTAX,
    alignsLabels: true,
    directives: directives.map(({ name, usage, summary }) => ({ name, usage, summary })),
    start: (assembly) => new ClassicReader(assembly, byName, chip.start(assembly)),
  };
}

/**
 * A line is `label operation operands ; comment`. A label needs a colon unless it starts in column 1.
 * A name that starts with a dot is local: to its macro's expansion, or else to the last label without one.
 */
class ClassicReader<Own extends Encoder> implements Reader {
  private readonly mnemonics: ReadonlySet<string>;
  private readonly expansionScopes = new Map<Expansion, string>();
  private scope = '';

  constructor(
    private readonly assembly: Assembly,
    private readonly directives: ReadonlyMap<string, Directive<Own>>,
    private readonly encoder: Own,
  ) {
    const { forms } = assembly.job.language.instructionSet;
    this.mnemonics = new Set(forms.map(({ mnemonic }) => mnemonic.toLowerCase()));
  }

  private get expansion(): Expansion | undefined {
    return this.assembly.input.current?.origin?.expansion;
  }

  statement(scanner: Scanner): void {
    if (scanner.isAtEnd) return;
    const { assembly, encoder } = this;
    const label = this.label(scanner);
    const operation = scanner.match(OPERATION);
    const directive = operation && this.directives.get(operation.text.toLowerCase());
    if (!assembly.conditions.isActive) {
      if (operation && directive?.nests) directive.read({ assembly, scanner, operation, label, encoder });
      return;
    }
    if (label && !directive?.namesLabel && !label.text.startsWith('.')) this.scope = label.text;
    if (label && !directive?.namesLabel && !directive?.placesLabel) {
      assembly.report.attempt(() => assembly.label(label));
    }
    if (!operation) return scanner.isAtEnd ? undefined : scanner.expected('an instruction, directive or macro');

    if (directive) directive.read({ assembly, scanner, operation, label, encoder });
    else if (assembly.macros.has(operation.text)) this.expand(operation, scanner);
    else if (this.mnemonics.has(operation.text.toLowerCase())) encoder.instruction(operation, scanner);
    else assembly.unknownOperation(operation);
    scanner.expectEnd();
  }

  isLabel(word: Token): boolean {
    return word.start === 0 && !this.isOperation(word.text);
  }

  qualify(name: string): string {
    return name.startsWith('.') ? this.scopeOf(this.expansion) + name : name;
  }

  /** A macro can see the local labels of its callers, so that they can be passed to it. */
  lookup(name: string): string[] {
    if (!name.startsWith('.')) return [name];
    const names: string[] = [];
    for (let expansion = this.expansion; expansion; expansion = expansion.outer) {
      names.push(this.scopeOf(expansion) + name);
    }
    return [...names, this.scope + name];
  }

  finish(): void {
    this.encoder.finish?.();
  }

  private label(scanner: Scanner): Token | undefined {
    const name = scanner.match(NAME);
    if (!name || scanner.accept(':')) return name;
    const next = scanner.match(OPERATION)?.text.toLowerCase() ?? '';
    const isLabel = this.directives.get(next)?.namesLabel ?? this.isLabel(name);
    scanner.at = isLabel ? name.end : name.start;
    return isLabel ? name : undefined;
  }

  private isOperation(word: string): boolean {
    const key = word.toLowerCase();
    return this.mnemonics.has(key) || this.directives.has(key) || this.assembly.macros.has(word);
  }

  private scopeOf(expansion: Expansion | undefined): string {
    if (!expansion) return this.scope;
    const scope = this.expansionScopes.get(expansion) ?? `${expansion.macro}#${this.expansionScopes.size + 1}`;
    this.expansionScopes.set(expansion, scope);
    return scope;
  }

  private expand(call: Token, scanner: Scanner): void {
    const values = rawArguments(scanner);
    const empty = values.find(({ text }) => text === '');
    if (empty) fail(empty, `an argument of '${call.text}' is missing`);
    const { parameters = [], body } = this.assembly.macros.use(call, values.length);
    const byName = new Map(parameters.map((name, index) => [name.toLowerCase(), values[index]]));
    this.assembly.input.enterMacro(call, body, (line) =>
      substitute(line, WORDS, ([word]) => byName.get(word.toLowerCase())),
    );
  }
}
