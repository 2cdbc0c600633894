// The shape of a line: `[label[:]] [operation operands]` or `name = value`.
import type { Assembly } from '../../../asm/assembly';
import type { Reader } from '../../../asm/dialect';
import type { Expression } from '../../../asm/expression';
import { MAX_NAME_LENGTH } from '../../../asm/limits';
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import type { Form } from '../cpu/table';
import { warnOfAmbiguousValues } from './ambiguity';
import { chooseForm, encode, FORMS_OF_MNEMONIC, readArgument, type Argument } from './encoder';
import { isOptimized, jumpTo } from './jumps';
import { Linker } from './linker';
import { expandMacro, isReserved } from './macros';
import { checkHashLine } from './hash-lines';
import { directiveKey, type Directive, type Rules, type StatementReader } from './rules';
import { NAME } from './syntax';

/** After `.equ` or `.set` with no name in front. */
const NAME_FIRST = new RegExp(String.raw`${NAME.source}\s*[,=]`, 'iy');
const EQU = /\.?equ\s+[^\s;]/iy;
const MACRO = /macro(?![\w.$])/iy;
const DATA = /d[bcsw]\s+[^\s;]/iy;
const EXT = 0x10d;
const SHORT_JUMPS: Partial<Record<string, 'jmp' | 'call'>> = { JMPF: 'jmp', CALLF: 'call' };

export class LineReader implements Reader, StatementReader {
  readonly linker: Linker;
  readonly keys: Reader['keys'];
  private readonly ownDirectives: ReadonlyMap<string, Directive>;
  private readonly name: RegExp;
  /** The data address in the last instruction, if it had one. */
  private lastOperand: Expression | undefined;
  /** The name that local labels belong to. */
  private scope = '';

  constructor(
    readonly assembly: Assembly,
    readonly rules: Rules,
    private readonly directives: ReadonlyMap<string, Directive>,
  ) {
    this.linker = new Linker(assembly);
    this.ownDirectives = new Map(rules.ownDirectives?.map((directive) => [directive.name, directive]));
    this.name = rules.syntax.name;
    if (assembly.job.dialect.hasLinker)
      this.keys = (name) => this.linker.keys(name, name.startsWith('.') ? this.scope : '');
  }

  startModule(): void {
    this.scope = '';
    this.linker.startModule();
  }

  statement(scanner: Scanner): void {
    const first = scanner.peek();
    if (first === '#') checkHashLine(this.assembly, scanner);
    if (first === '' || first === '*' || first === '#') return;
    if (!this.assembly.conditions.isActive) return this.skip(scanner);
    const word = this.word(scanner, 'a label or an instruction');
    const hasColon = scanner.accept(':');
    if (scanner.accept('=')) this.constant(word, scanner);
    else if (hasColon || this.isLabel(word, scanner)) this.labelled(word, scanner);
    else this.operation(word, scanner);
  }

  finish(): void {
    this.linker.finish();
  }

  qualify(name: string): string {
    return name.startsWith('.') ? this.scope + name : name;
  }

  readonly expression = (scanner: Scanner): Expression => {
    const expression = this.assembly.expression(scanner);
    if (this.assembly.job.isDialectAssumed) warnOfAmbiguousValues(this.assembly, expression);
    return expression;
  };

  number(scanner: Scanner, fallback = 0): number {
    return this.assembly.valueNow(this.expression(scanner), fallback);
  }

  arguments(scanner: Scanner): Argument[] {
    return scanner.list(() => readArgument(scanner, this.name, this.expression));
  }

  constant(name: Token, scanner: Scanner, isRedefinable = false): void {
    this.assembly.constant(name, this.expression(scanner), isRedefinable);
    this.defined(name);
    scanner.expectEnd();
  }

  defined(name: Token): void {
    if (this.rules.definitionsEndScope) this.enterScope(name);
  }

  private enterScope({ text }: Token): void {
    if (!text.startsWith('.')) this.scope = text.slice(0, MAX_NAME_LENGTH);
  }

  private word(scanner: Scanner, what: string): Token {
    return scanner.match(this.name) ?? scanner.match(/%[a-z]+/iy) ?? scanner.expected(what);
  }

  /** Whether a first word with no colon is a label, or a name being defined. */
  isLabel(word: Token, scanner: Scanner): boolean {
    // Older sources have variables called `width` or `title`.
    if (this.ownDirectives.has(word.text.toLowerCase())) return scanner.sees(EQU) || scanner.sees(DATA);
    const isLocal = word.text.startsWith('.');
    const dotted = isLocal ? this.directive(word.text) : undefined;
    if (dotted?.needsDot)
      return scanner.isAtEnd ? dotted.usage !== '' : this.isOperation(scanner.lookAhead(this.name) ?? '');
    const ownsColumn = word.start === 0 && this.rules.labelsColumnOne && !word.text.startsWith('%');
    if (scanner.isAtEnd) {
      if (ownsColumn && FORMS_OF_MNEMONIC.has(word.text.toLowerCase())) {
        this.assembly.report.warn(word, `'${word.text}' in column 1 is a label; indent it to get the instruction`);
      }
      if (ownsColumn || !isLocal) return ownsColumn;
      // `.end` is a directive to aslc86k, and a common local label elsewhere.
      const isDirective = this.rules.labelsColumnOne ? this.isOperation(word.text) : this.directive(word.text)?.nests;
      return !isDirective;
    }
    const isOperation = this.isOperation(word.text);
    if (isOperation && !ownsColumn)
      return scanner.sees(EQU) || (this.assembly.macros.has(word.text) && scanner.sees(MACRO));
    const next = scanner.lookAhead(this.name) ?? '';
    if (word.start === 0 || isLocal) return this.isOperation(next) || (ownsColumn && !isOperation && next !== '');
    return this.directive(next)?.takesName === true || /^d[bcsw]$/i.test(next);
  }

  private isOperation(word: string): boolean {
    return FORMS_OF_MNEMONIC.has(word.toLowerCase()) || this.assembly.macros.has(word) || !!this.directive(word);
  }

  private directive(word: string): Directive | undefined {
    const directive = this.ownDirectives.get(word.toLowerCase()) ?? this.directives.get(directiveKey(word));
    return directive?.needsDot && !word.startsWith('.') ? undefined : directive;
  }

  private labelled(name: Token, scanner: Scanner): void {
    const { assembly } = this;
    const word = scanner.match(this.name);
    const directive = word && this.directive(word.text);
    if (word && directive?.takesName && !assembly.macros.has(word.text)) {
      return directive.read(this, scanner, word, name);
    }
    assembly.report.attempt(() => assembly.label(name));
    this.enterScope(name);
    if (word) this.operation(word, scanner);
    else if (!scanner.isAtEnd) this.operation(this.word(scanner, 'an instruction'), scanner);
  }

  private operation(word: Token, scanner: Scanner): void {
    const { assembly } = this;
    const key = word.text.toLowerCase();
    if (!isReserved(key) && assembly.macros.has(key)) return expandMacro(assembly, word, scanner);
    const forms = FORMS_OF_MNEMONIC.get(key);
    if (forms) {
      const written = this.arguments(scanner);
      return this.instruction(word, chooseForm(word, forms, written), written);
    }
    const directive = this.directive(key);
    if (!directive) return assembly.unknownOperationSoFar(word);
    if (directive.takesName && scanner.sees(NAME_FIRST) && directive.usage === 'value') {
      const name = this.word(scanner, 'a name');
      if (!scanner.accept(',')) scanner.expect('=');
      return directive.read(this, scanner, word, name);
    }
    if (directive.takesName) fail(word, `'${word.text}' needs a name in front of it`);
    directive.read(this, scanner, word, word);
    scanner.expectEnd();
  }

  private instruction(word: Token, form: Form, written: readonly Argument[]): void {
    const { assembly, lastOperand } = this;
    const { address } = assembly;
    const short = isOptimized(assembly, word) ? SHORT_JUMPS[form.mnemonic] : undefined;
    this.lastOperand = assembly.job.optimizeJumps ? written[form.operands.indexOf('d9')]?.value : undefined;
    if (!short) return assembly.emit(word, 'code', form.length, () => encode(assembly, form, written, address));
    // Only a JMPF completes a change of EXT.
    const mayBeShort = (): boolean => !lastOperand || assembly.value(lastOperand) !== EXT;
    const jump = jumpTo(assembly, word, short, written[0].value, address, mayBeShort);
    assembly.emit(word, 'code', jump.length, jump.encode);
  }

  /** In skipped text, only the conditionals count. They may follow a label. */
  private skip(scanner: Scanner): void {
    let word = scanner.match(this.name);
    if (word && (scanner.accept(':') || (word.start === 0 && !this.directive(word.text)?.nests))) {
      word = scanner.match(this.name);
    }
    const directive = word && this.directive(word.text);
    if (word && directive?.nests) directive.read(this, scanner, word, word);
  }
}
