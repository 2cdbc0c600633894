// Names that pass between files. All the files are read in one pass, each with keys of its own in the symbol table.
import type { Assembly } from '../../../asm/assembly';
import { note } from '../../../asm/diagnostics';
import type { Expression } from '../../../asm/expression';
import type { Definition, Reference } from '../../../asm/symbols';
import type { Token } from '../../../asm/source';
import { supplyHeader } from './sega-header';
import { Segments } from './segments';

/** Sega's assembler looks no further into a name. */
const SIGNIFICANT_LENGTH = 32;
const HANDLER = /^int_/i;

const loosely = (name: string): string => name.slice(0, SIGNIFICANT_LENGTH).toLowerCase();

export class Linker {
  readonly segments: Segments;
  private module = -1;
  /** By their first keys. */
  private readonly imports = new Map<string, Reference>();
  private readonly exports = new Map<string, Reference>();

  constructor(private readonly assembly: Assembly) {
    this.segments = new Segments(assembly);
  }

  startModule(): void {
    if (++this.module === 0) return;
    this.segments.startModule();
    this.assembly.symbols.scopeRemedy = "another file's name needs 'public' there, and 'extern' here";
  }

  /**
   * A name means what is spelled just so in its file. Failing that, case and excess length are forgiven, and a name
   * with a dot is looked for beyond its `scope`.
   */
  keys(name: string, scope: string): string[] {
    const { module } = this;
    const keys = [`${module}=${scope}${name}`, `${module}~${scope.toLowerCase()}${loosely(name)}`];
    return scope === '' ? keys : [...keys, `${module}=${name}`, `${module}~${loosely(name)}`];
  }

  declare(direction: 'imports' | 'exports', name: Token): void {
    const reference = this.assembly.refer(name);
    this[direction].set(reference.keys[0], reference);
  }

  isImported(value: Expression): boolean {
    const base = value.kind === 'chain' ? value.first : value;
    return base.kind === 'symbol' && base.reference.keys.some((key) => this.imports.has(key));
  }

  /** After the last line of the last file. */
  finish(): void {
    this.segments.close();
    const isAlone = this.module === 0;
    const tokens = (declared: Map<string, Reference>): Map<string, Token> =>
      new Map(Array.from(declared.values(), ({ token }) => [token.text.toLowerCase(), token]));
    if (isAlone) supplyHeader(this.assembly, tokens(this.exports), tokens(this.imports));
    const exported = this.exported();
    // A file that is built alone may import more than it needs.
    const used = isAlone && this.imports.size > 0 ? new Set(this.uses().flatMap(({ keys }) => keys)) : undefined;
    for (const reference of this.imports.values()) this.resolve(reference, exported, used);
    this.warnOfIdleHandlers(exported);
  }

  /** By name, and by its loose form. */
  private exported(): Map<string, Definition> {
    const { symbols, report } = this.assembly;
    const exported = new Map<string, Definition>();
    for (const { token, keys } of this.exports.values()) {
      const definition = symbols.find(keys);
      const rival = exported.get(`=${token.text}`);
      if (!definition) {
        report.warn(token, `'${token.text}' is exported, but this file does not define it`);
      } else if (definition.isRedefinable) {
        report.add('error', token, `'${token.text}' cannot be exported, since 'set' may change it; use 'equ'`);
      } else if (rival && rival !== definition) {
        report.add('error', token, `'${token.text}' is exported twice`, [
          note(rival.token, 'the other is defined here'),
        ]);
      } else {
        definition.isExported = true;
        exported.set(`=${token.text}`, definition).set(`~${loosely(token.text)}`, definition);
      }
    }
    return exported;
  }

  private resolve(
    { token, keys }: Reference,
    exported: ReadonlyMap<string, Definition>,
    used?: ReadonlySet<string>,
  ): void {
    const { symbols, report } = this.assembly;
    const definition = exported.get(`=${token.text}`) ?? exported.get(`~${loosely(token.text)}`);
    // The last key is that of a built-in name, which every file shares.
    const own = keys.length > 1 ? keys.slice(0, -1) : keys;
    if (definition) return symbols.file(definition, own);
    if (symbols.find(keys) ?? symbols.builtIn(keys)) return;
    symbols.excuse(own);
    if (used && !own.some((key) => used.has(key))) return;
    const advice = used ? '; name all of the files to link, as in build ghead.asm ifork.asm game.asm' : '';
    report.addOfLinking('error', token, `'${token.text}' is imported, but no file exports it${advice}`);
  }

  /** The references that are not declarations. */
  private uses(): Reference[] {
    const declarations = new Set([...this.imports.values(), ...this.exports.values()]);
    return this.assembly.symbols.references.filter((reference) => !declarations.has(reference));
  }

  private warnOfIdleHandlers(exported: ReadonlyMap<string, Definition>): void {
    const { symbols, report } = this.assembly;
    const idle = new Set([...exported.values()].filter(({ kind, name }) => kind === 'label' && HANDLER.test(name)));
    if (idle.size === 0) return;
    for (const { keys } of this.uses()) {
      const used = symbols.find(keys);
      if (used) idle.delete(used);
    }
    for (const { token } of idle) {
      const remedy =
        'link a header whose vector jumps to it; the built-in one reaches only int_T0H, int_P3 and int_BaseTimer';
      report.addOfLinking(
        'warning',
        token,
        `'${token.text}' is exported, but nothing leads to it, so it never runs: ${remedy}`,
      );
    }
  }
}
