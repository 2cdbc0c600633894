// The dialect of XASM, the cross-assembler in which most PC-E500 programs were written.
import type { Assembly } from '../../../asm/assembly';
import type { Reader } from '../../../asm/dialect';
import type { Dialect } from '../../../asm/language';
import { rawArguments } from '../../../asm/literals';
import { fail, type Scanner } from '../../../asm/scanner';
import { substitute, type Token } from '../../../asm/source';
import { DIRECTIVES, type XasmState } from './directives';
import { encodeInstruction, isMnemonic } from './encoder';
import { Scopes } from './scopes';
import { WORD, XASM_SYNTAX } from './syntax';

const DIRECTIVES_BY_NAME = new Map(DIRECTIVES.map((directive) => [directive.name, directive]));

export const XASM: Dialect = {
  name: 'xasm',
  syntax: XASM_SYNTAX,
  directives: DIRECTIVES.map(({ name, usage, summary }) => ({ name, usage, summary })),
  hasSubstringParameters: true,
  start: (assembly) => new XasmReader(assembly),
};

/** A line is `label: operation operands ; comment`. A label always has its colon, so it can be any word. */
class XasmReader implements Reader, XasmState {
  readonly scopes: Scopes;
  readonly defined: Set<string>;
  readonly savedPreSettings: boolean[] = [];
  isPreOn = false;
  heldPrefix: XasmState['heldPrefix'] = undefined;

  constructor(readonly assembly: Assembly) {
    const { language, defines } = assembly.job;
    this.scopes = new Scopes(new Set([...language.builtIns, ...defines].map(({ name }) => name.toLowerCase())));
    this.defined = new Set(defines.map(({ name }) => name.toLowerCase()));
  }

  statement(scanner: Scanner): void {
    if (scanner.isAtEnd) return;
    const { assembly } = this;
    const first = scanner.match(WORD);
    const label = first && scanner.accept(':') ? first : undefined;
    const operation = label ? scanner.match(WORD) : first;
    const directive = operation && DIRECTIVES_BY_NAME.get(operation.text.toUpperCase());
    if (!assembly.conditions.isActive) {
      if (operation && directive?.nests) directive.read(this, { scanner, operation, label: undefined });
      return;
    }

    const isInstruction = operation !== undefined && isMnemonic(operation.text);
    const written = this.releasePrefix(isInstruction && !label ? operation : undefined);
    if (label && !directive?.ownsLabel) assembly.report.attempt(() => assembly.label(label));
    if (!operation) return scanner.isAtEnd ? undefined : scanner.expected('an instruction, directive or macro');

    if (directive) directive.read(this, { scanner, operation, label });
    else if (isInstruction) encodeInstruction(assembly, operation, scanner, { isAutomatic: this.isPreOn, written });
    else if (assembly.macros.has(operation.text)) this.expand(operation, scanner);
    else if (operation.start === 0) fail(operation, `a label needs a colon, as in '${operation.text}:'`);
    else assembly.unknownOperation(operation);
    scanner.expectEnd();
  }

  isDefined(name: string): boolean {
    return this.defined.has(name.toLowerCase());
  }

  qualify(name: string): string {
    return this.scopes.qualify(name);
  }

  lookup(name: string): string[] {
    return this.scopes.lookup(name);
  }

  finish(): void {
    this.releasePrefix(undefined);
    this.scopes.expectAllClosed();
  }

  private releasePrefix(instruction: Token | undefined): number | undefined {
    const held = this.heldPrefix;
    this.heldPrefix = undefined;
    if (held) this.assembly.emit(instruction ?? held.at, 'code', 1, () => [held.byte]);
    return held?.byte;
  }

  /** Parameters are plain substrings, so `_ptr` is replaced in `_ptr_top` too. */
  private expand(call: Token, scanner: Scanner): void {
    const values = rawArguments(scanner);
    const { parameters = [], body } = this.assembly.macros.use(call, values.length);
    if (parameters.length === 0) return this.assembly.input.enterMacro(call, body);
    const anyParameter = new RegExp(parameters.toSorted((a, b) => b.length - a.length).join('|'), 'g');
    this.assembly.input.enterMacro(call, body, (line) =>
      substitute(line, anyParameter, ([name]) => values[parameters.indexOf(name)]),
    );
  }
}
