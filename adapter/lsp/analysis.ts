import type { Build } from '../../core/asm/assemble';
import { directivesOf } from '../../core/asm/shared/directives';
import { spanOf, type SourceFile, type Span, type Token } from '../../core/asm/source';
import type { BuiltIn, Definition } from '../../core/asm/symbols';
import type { MachineDefinition } from '../../core/chips/definition';
import { allRegisters, type Register } from '../../core/machine/description';
import type { InstructionForm } from '../../core/machine/instruction-set';
import { shapeOf, wordsOf, type LineShape, type Word } from './line-shape';
import { parametersIn } from './parameters';

const MAX_PATH_LENGTH = 500;
const MEMBER_PATH = /(?<![\w.$])[a-z_][\w$]*(?:(?:\[[^\]]*\])?\.[a-z_][\w$]*)+/gi;

/** A name as it stands in a file. */
export interface Occurrence extends Span {
  readonly target: Definition | BuiltIn;
  readonly isDefinition: boolean;
}

export function isDefinition(target: Definition | BuiltIn): target is Definition {
  return 'kind' in target;
}

function isParameter(target: Definition | BuiltIn): boolean {
  return isDefinition(target) && target.kind === 'parameter';
}

/** The same for one written name in every expansion, and in every program that includes it. */
export function identityOf(target: Definition | BuiltIn): string {
  if (!isDefinition(target) || target.isRedefinable) return target.name.toLowerCase();
  const { file, line, column } = spanOf(target.token);
  return `${line}:${column}:${file}`;
}

/** One build of a program, and what an editor asks of it. Indexes are made when first needed. */
export class Analysis {
  private readonly operations: ReadonlySet<string>;
  private byName: Map<string, Definition> | undefined;
  private types: Map<string, Definition> | undefined;
  private readonly occurrences = new Map<string, Occurrence[]>();

  constructor(
    readonly definition: MachineDefinition,
    readonly build: Build,
    /** It is for some other CPU, so there is little to say about it. */
    readonly isForeign = false,
  ) {
    const { language, dialect, index } = build;
    const macros = index.definitions.filter(({ kind }) => kind === 'macro');
    const names = [
      ...language.instructionSet.forms.map(({ mnemonic }) => mnemonic),
      ...[...directivesOf(dialect), ...macros].map(({ name }) => name),
    ];
    this.operations = new Set(names.map(operationKey));
  }

  /** The build's own record of a file, however the path is spelled. */
  fileAt(path: string): SourceFile | undefined {
    const { files, host } = this.build.sources;
    return files.get(path) ?? [...files.values()].find((file) => host.isSameFile(file.path, path));
  }

  isOperation(word: string): boolean {
    return this.operations.has(operationKey(word));
  }

  formsOf(operation: string): InstructionForm[] {
    const { forms } = this.build.language.instructionSet;
    return forms.filter(({ mnemonic }) => mnemonic.toLowerCase() === operation.toLowerCase());
  }

  shapeOf(line: string): LineShape {
    return shapeOf(line, (word) => this.isOperation(word));
  }

  named(name: string): Definition | undefined {
    const { definitions } = this.build.index;
    this.byName ??= new Map(
      definitions.filter(({ kind }) => kind !== 'type').map((each) => [each.name.toLowerCase(), each]),
    );
    return this.byName.get(name.toLowerCase());
  }

  /** Types have names of their own. */
  typeNamed(name: string): Definition | undefined {
    this.types ??= new Map(
      this.build.index.definitions.filter(({ kind }) => kind === 'type').map((each) => [each.name.toLowerCase(), each]),
    );
    return this.types.get(name.toLowerCase());
  }

  /** What a word means on a line that was not assembled. Where it could be a type or a value, its case decides. */
  private guess(word: string): Definition | undefined {
    const [value, type] = [this.named(word), this.typeNamed(word)];
    return type?.name === word && value?.name !== word ? type : (value ?? type);
  }

  /** What may follow a dot after a path such as `enemies[1]`. */
  membersAfter(path: string): Definition[] | undefined {
    const members = this.follow(path).at(-1)?.members;
    return members && [...members.values()];
  }

  /** What each name in such a path means, as far as that is known. */
  private follow(path: string): (Definition | undefined)[] {
    const [root, ...fields] = path.replace(/\[[^\]]*\]/g, '').split('.');
    const found = [this.guess(root)];
    for (const field of fields) found.push(found.at(-1)?.members?.get(field.toLowerCase()));
    return found;
  }

  /** A built-in name may be another spelling of a register. */
  registerNamed(name: string): Register | undefined {
    const registers = allRegisters(this.definition.description);
    const { builtIns } = this.build.language;
    const find = (wanted: string): Register | undefined =>
      registers.find((each) => each.name.toLowerCase() === wanted.toLowerCase());
    const builtIn = builtIns.find((each) => each.name.toLowerCase() === name.toLowerCase());
    const twin = builtIns.find((each) => each.value === builtIn?.value && each.summary === builtIn.summary);
    return find(name) ?? (twin && find(twin.name));
  }

  /** In order of position. */
  occurrencesIn(file: SourceFile): Occurrence[] {
    let found = this.occurrences.get(file.path);
    if (!found) {
      const assembled = this.assembledIn(file);
      found = [...assembled, ...this.guessedIn(file, assembled)].sort((a, b) => a.line - b.line || a.column - b.column);
      this.occurrences.set(file.path, found);
    }
    return found;
  }

  /** `line` and `column` count from 1. */
  occurrenceAt(file: SourceFile, line: number, column: number): Occurrence | undefined {
    return this.occurrencesIn(file).findLast(
      (each) => each.line === line && column >= each.column && column <= each.column + each.length,
    );
  }

  private assembledIn(file: SourceFile): Occurrence[] {
    const places = new Map<number, Occurrence>();
    const add = (token: Token, target: Definition | BuiltIn, isDefining: boolean): void => {
      const span = spanOf(token);
      if (span.file !== file.path) return;
      // A name that a macro put together stands nowhere as such.
      const written = file.lines[span.line - 1].slice(span.column - 1, span.column - 1 + span.length);
      const isWritten = written.toLowerCase().startsWith(token.text.slice(0, 1).toLowerCase()) && written !== '';
      const key = span.line * 0x10000 + span.column;
      if (isWritten && !places.has(key)) places.set(key, { ...span, target, isDefinition: isDefining });
    };
    const { definitions, references } = this.build.index;
    for (const [token, parameter] of parametersIn(this.build, file)) add(token, parameter, token === parameter.token);
    for (const definition of definitions) add(definition.token, definition, true);
    for (const { token, target } of references) {
      if (!target) continue;
      add(token, target, false);
      for (const [step, block] of this.blocksBefore(token, target)) add(step, block, false);
    }
    return [...places.values()];
  }

  /** Each step of a path such as `outer!inner!name` is a use of a name, and the token is only the last. */
  private blocksBefore({ line, start }: Token, { name }: Definition | BuiltIn): [Token, Definition][] {
    if (line.text[start - 1] !== '!') return [];
    const steps = line.text.slice(Math.max(0, start - MAX_PATH_LENGTH), start - 1).split('!');
    const scopes = name.split('.').slice(0, -1);
    const blocks: [Token, Definition][] = [];
    for (let end = start - 1; scopes.length > 0; scopes.pop()) {
      const step = steps.pop();
      const text = step?.slice(step.search(/\w*$/)) ?? '';
      const block = this.named(scopes.join('.'));
      if (text === '' || !block) break;
      blocks.push([{ line, start: end - text.length, end, text }, block]);
      if (text !== step) break;
      end -= text.length + 1;
    }
    return blocks;
  }

  /** The names in each path such as `enemies[1].y`, but for a first that is a word by itself. */
  private membersIn(code: string): (Word & { target: Definition | undefined })[] {
    return Array.from(code.slice(0, MAX_PATH_LENGTH).matchAll(MEMBER_PATH)).flatMap(({ 0: path, index }) => {
      const targets = this.follow(path);
      const names = [...path.replace(/\[[^\]]*\]/g, (inside) => ' '.repeat(inside.length)).matchAll(/[\w$]+/g)];
      const words = names.map((name, at) => ({ text: name[0], start: index + name.index, target: targets.at(at) }));
      return targets[0]?.members ? words.slice(Number(path[words[0].text.length] === '[')) : [];
    });
  }

  /** Global names on the lines that gave the assembler nothing: broken ones, skipped ones, and unused macros. */
  private guessedIn(file: SourceFile, assembled: readonly Occurrence[]): Occurrence[] {
    const uses = assembled.filter((each) => !each.isDefinition && !isParameter(each.target));
    const understood = new Set(uses.map(({ line }) => line));
    for (const entry of this.build.lines) if (entry.file === file.path) understood.add(entry.line);
    const declarations = assembled.filter(({ target }) => isDefinition(target) && (target.shape ?? target.owner));
    for (const { line } of declarations) understood.add(line);
    const taken = new Set(assembled.map(({ line, column }) => line * 0x10000 + column));
    return file.lines.flatMap((text, index) => {
      const line = index + 1;
      const { operation, code } = understood.has(line) ? { operation: undefined, code: '' } : this.shapeOf(text);
      if (!operation || /^[.%]?(inc(lude|dir)|macro|chip|world|section)$/i.test(operation.text)) return [];
      // A declaration that was skipped defines nothing, and its name is no use of another.
      const words = wordsOf(code, operation.start).filter(
        (_, at) => at !== 1 || !/^\.(var|struct|enum)$/i.test(operation.text),
      );
      const isType = (start: number): boolean => /^\.var\s+\S+\s+$/i.test(code.slice(operation.start, start));
      const meanings = [
        ...words.map((word) => ({
          ...word,
          target: isType(word.start) ? this.typeNamed(word.text) : this.guess(word.text),
        })),
        ...this.membersIn(code),
      ];
      return meanings.flatMap(({ text: word, start, target }) => {
        const fits = target && (target.kind === 'macro') === (start === operation.start);
        if (!fits || taken.has(line * 0x10000 + start + 1)) return [];
        return [{ file: file.path, line, column: start + 1, length: word.length, target, isDefinition: false }];
      });
    });
  }
}

export function operationKey(word: string): string {
  return word.replace(/^\./, '').toLowerCase();
}
