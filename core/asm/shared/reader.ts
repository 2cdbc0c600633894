// Every line is offered to the directives that all dialects share, before its own dialect reads it.
import type { Assembly, SharedTraits } from '../assembly';
import type { Expression } from '../expression';
import { Scanner } from '../scanner';
import type { SourceLine, Token } from '../source';
import { Allocator } from './allocator';
import { Anchors } from './anchors';
import { SHARED_DIRECTIVES, type SharedDirective } from './directives';
import { namedOperand } from './operands';
import { Repeats } from './repeats';
import { Types } from './types';
import { isMnemonic, isOperation, sharedWordsOn } from './words';

const BY_NAME = new Map(SHARED_DIRECTIVES.map((directive) => [directive.name, directive]));
const NEXT_WORD = /[\w.$]+/y;

export class SharedReader implements SharedTraits {
  readonly allocator: Allocator;
  readonly anchors: Anchors;
  readonly types: Types;
  readonly repeats: Repeats;
  readonly names = [...BY_NAME.keys()];
  /** The keys of the labels that have a directive's name and no colon. Only a use of such a label shows that it is one. */
  private readonly labels: Set<string>;
  /** The keys of the directives that the dialect would have taken for labels. */
  private readonly doubtful = new Set<string>();

  constructor(
    readonly assembly: Assembly,
    previous: SharedReader | undefined,
  ) {
    this.labels = new Set(previous?.labels);
    this.allocator = new Allocator(assembly);
    this.types = new Types(assembly, this.allocator, previous?.types);
    this.anchors = new Anchors(assembly);
    this.repeats = new Repeats(assembly);
    assembly.shared = this;
  }

  named(name: Token, scanner: Scanner, depth: number): Expression {
    return this.repeats.counted(name) ?? namedOperand(this, name, scanner, depth);
  }

  scopesOf(name: string): readonly string[] {
    return this.repeats.scopesOf(name);
  }

  /** Returns whether the line was one of its own. */
  statement(line: SourceLine): boolean {
    const words = sharedWordsOn(this.assembly, line);
    const directive = words && BY_NAME.get(words.word.text.toLowerCase());
    if (!words || !directive) return false;
    const { assembly } = this;
    const { label, word } = words;
    const scanner = new Scanner(line);
    scanner.at = word.end;
    if (this.belongsToDialect(directive, scanner) || assembly.macros.has(word.text)) return false;
    if (!label && this.isLabel(directive, word, scanner)) return false;

    const { isActive } = assembly.conditions;
    const isLabelLast = directive.name === '.align' && assembly.job.dialect.alignsLabels;
    if (label && isActive && !isLabelLast) this.define(label);
    if (isActive || directive.nests) directive.read(this, scanner, word);
    if (label && isActive && isLabelLast) this.define(label);
    if (!directive.nests && isActive) scanner.expectEnd();
    return true;
  }

  /** Once the symbols are settled. Returns whether a name that is missing is one that was taken for a directive. */
  findLabels(): boolean {
    const known = this.labels.size;
    for (const { keys, target } of this.doubtful.size > 0 ? this.assembly.symbols.references : []) {
      for (const key of target ? [] : keys) if (this.doubtful.has(key)) this.labels.add(key);
    }
    return this.labels.size > known;
  }

  /** Most dialects have their own `else`, and Sega's has an `.if` that takes no condition. */
  private belongsToDialect({ name }: SharedDirective, scanner: Scanner): boolean {
    const isOwn = this.assembly.job.dialect.directives.some((own) => own.name.toLowerCase() === name);
    return isOwn && (name !== '.if' || scanner.isAtEnd);
  }

  /** Where the dialect could take the word for a label, it is one if it makes no sense as a directive, or is used. */
  private isLabel({ continues, declares }: SharedDirective, word: Token, scanner: Scanner): boolean {
    const { assembly } = this;
    if (!assembly.reader.isLabel?.(word, scanner)) return false;
    const next = scanner.lookAhead(NEXT_WORD) ?? '';
    // A new name may well be a macro's or a directive's too, as `point` and `text` are.
    const mayBeName = declares ? !isMnemonic(assembly, next) && !next.startsWith('.') : assembly.isDefined(next);
    const hasOperands = !scanner.isAtEnd && (mayBeName || !isOperation(assembly, next));
    const makesSense = continues ? scanner.isAtEnd && continues(this) : hasOperands;
    const [key] = assembly.keysOf(word.text);
    if (!makesSense || this.labels.has(key)) return true;
    this.doubtful.add(key);
    return false;
  }

  /** The dialect reads it as a line of its own, since it knows what a label does to the scope. */
  private define({ line, end }: Token): void {
    const { reader, report } = this.assembly;
    report.attempt(() => reader.statement(new Scanner({ ...line, text: `${line.text.slice(0, end)}:` })));
  }
}
