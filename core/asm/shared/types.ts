// `.enum`, `.struct` and `.var`. Types have names of their own, so a variable `state` may be of the type `State`.
import { InputError } from '../../machine/errors';
import { didYouMean, plural } from '../../machine/format';
import {
  cellName,
  cellsOfShape,
  isTypeName,
  shapeText,
  takesCells,
  TYPE_NAMES,
  typeNamed,
  type Field,
  type Shape,
  type ValueType,
} from '../../machine/value-types';
import type { Assembly } from '../assembly';
import { note, StatementError } from '../diagnostics';
import { MAX_NESTING, MAX_TYPE_SIZE } from '../limits';
import { fail, type Scanner } from '../scanner';
import type { Extent, Token } from '../source';
import type { Definition } from '../symbols';
import type { Allocator } from './allocator';

const NAMESPACE = 'type ';
const PLAIN_NAME = /[a-z_][\w$]*/iy;

type Declared = Pick<Definition, 'members'> & { readonly shape: Shape };

interface OpenStruct {
  readonly word: Token;
  readonly definition: Definition | undefined;
  readonly type: ValueType & { cells: number; fields: Field[] };
  readonly members: Map<string, Definition>;
  /** Where the program had got to, which nothing in a struct may change. */
  readonly address: number;
}

export class Types {
  readonly all: ValueType[] = [];
  private struct: OpenStruct | undefined;
  private readonly depths = new Map<ValueType, number>();
  /** Every declaration as text, to compare with the pass before. */
  private readonly declarations: string[] = [];
  private readonly earlier: string | undefined;
  /** Names that an operand wanted the type of, and that had not been defined by then. */
  private readonly earlyUses: { at: Extent; keys: readonly string[] }[] = [];

  constructor(
    private readonly assembly: Assembly,
    private readonly allocator: Allocator,
    previous: Types | undefined,
  ) {
    this.earlier = previous?.declarations.join();
  }

  get isInStruct(): boolean {
    return this.struct !== undefined;
  }

  /** The variable or type that a name means. Where it could mean either, its case decides, and else it is the variable. */
  find(name: Token): Definition | undefined {
    const { symbols } = this.assembly;
    const keys = this.assembly.keysOf(name.text);
    const [variable, type] = [keys, keys.map((key) => NAMESPACE + key)].map((each) => {
      if (!symbols.find(each)) this.earlyUses.push({ at: name, keys: each });
      const found = symbols.findEither(each);
      return found?.shape && found;
    });
    return type?.token.text === name.text && variable?.token.text !== name.text ? type : (variable ?? type);
  }

  /** After the last line: a use above a declaration, if the pass before did not have the same declarations. */
  unsettledUse(): Extent | undefined {
    if (this.earlyUses.length === 0 || this.declarations.join() === (this.earlier ?? '')) return undefined;
    return this.earlyUses.find(({ keys }) => this.assembly.symbols.find(keys)?.shape)?.at;
  }

  readEnum(scanner: Scanner): void {
    const { assembly } = this;
    const name = this.typeName(scanner);
    if (scanner.peek() === ',' || scanner.isAtEnd)
      scanner.expected(`the names of its values, as in '.enum ${name.text} A, B'`);
    let next = 0;
    const items = scanner.list(() => {
      const token = this.newName(scanner, 'a name');
      if (scanner.accept('=')) next = assembly.valueNow(assembly.expression(scanner));
      return { token, value: next++ };
    });
    const values = items.map(({ token, value }) => ({ name: token.text, value }));
    const type = { ...this.integerFor(values), name: name.text, members: values };
    const members = new Map<string, Definition>();
    const owner = this.defineType(name, type, members);
    this.declarations.push(JSON.stringify(type));
    for (const { token, value } of items) {
      assembly.budget.spend(token, 2);
      const member = assembly.report.attempt(() => assembly.define({ kind: 'constant', token, value, owner }));
      if (member) members.set(token.text.toLowerCase(), member);
    }
  }

  openStruct(scanner: Scanner, word: Token): void {
    const { assembly } = this;
    if (this.struct) fail(word, "a struct cannot be defined inside another; define it above, and name it in a '.var'");
    const name = this.typeName(scanner);
    const { cellBits } = assembly.job.language.ram;
    const type: OpenStruct['type'] = {
      name: name.text,
      kind: 'struct',
      cells: 0,
      cellBits,
      isBigEndian: false,
      fields: [],
    };
    const members = new Map<string, Definition>();
    const definition = assembly.report.attempt(() => this.defineType(name, type, members));
    this.struct = { word, definition, type, members, address: assembly.address };
  }

  closeStruct(word: Token): void {
    const { assembly, struct } = this;
    if (!struct) fail(word, `'${word.text}' has no '.struct' to close`);
    this.struct = undefined;
    assembly.block(struct.word.line, word.line);
    if (assembly.address !== struct.address || struct.type.cells === 0)
      fail(struct.word, "a struct holds one or more fields, each declared as in '.var x u8', and no code or data");
  }

  expectClosed(): void {
    const word = this.struct?.word;
    this.struct = undefined;
    if (word) fail(word, `'${word.text}' has no '.ends'`);
  }

  readVariable(scanner: Scanner): void {
    const { assembly, struct } = this;
    const token = struct
      ? (scanner.match(PLAIN_NAME) ?? scanner.expected("the field's name"))
      : this.newName(scanner, "the variable's name");
    assembly.budget.spend(token, 4);
    // With a faulty type it is still defined, so that its uses get no errors of their own.
    const declared = assembly.report.attempt(() => this.readType(scanner)) ?? { shape: { type: this.integerFor([]) } };
    scanner.at = scanner.text.length;
    this.declarations.push(`${struct?.type.name ?? ''}.${token.text} ${shapeText(declared.shape)}`);
    if (struct) return this.addField(struct, token, declared);
    const length = cellsOfShape(declared.shape);
    const { space, isBanked } = assembly.job.language.ram;
    const variable = assembly.define({
      kind: 'variable',
      token,
      value: 0,
      space: isBanked ? undefined : space,
      length,
      ...declared,
    });
    variable.value = this.allocator.take(variable, length);
  }

  private addField({ type, members, definition: owner }: OpenStruct, token: Token, declared: Declared): void {
    const key = token.text.toLowerCase();
    const existing = members.get(key);
    if (existing) {
      const why = existing.token.text === token.text ? '' : ': names that differ only in case are the same name';
      const first = note(existing.token, 'the first definition is here');
      throw new StatementError(token, `${type.name} already has a field '${existing.token.text}'${why}`, [first]);
    }
    const depth = Math.max(this.depths.get(type) ?? 0, (this.depths.get(declared.shape.type) ?? 0) + 1);
    if (depth > MAX_NESTING) fail(token, `structs may nest at most ${MAX_NESTING} levels deep`);
    this.checkSize(token, type.cells + cellsOfShape(declared.shape));
    const field: Definition = {
      kind: 'field',
      name: `${type.name}.${token.text}`,
      token,
      value: type.cells,
      owner,
      ...declared,
    };
    this.depths.set(type, depth);
    type.fields.push({ name: token.text, offset: type.cells, ...declared.shape });
    type.cells += cellsOfShape(declared.shape);
    members.set(key, field);
    this.assembly.symbols.definitions.push(field);
  }

  /** `u16`, `Enemy[3]`, `[8]`, or nothing for one cell. */
  private readType(scanner: Scanner): Declared {
    const { assembly } = this;
    const name = scanner.match(PLAIN_NAME);
    let count: number | undefined;
    if (scanner.accept('[')) {
      const operand = assembly.expression(scanner);
      scanner.expect(']');
      count = assembly.valueNow(operand, 1);
      if (count < 1) fail(operand, `a count must be at least 1, and this is ${count}`);
    }
    if (!scanner.isAtEnd) scanner.expected(name || count ? 'the end of the line' : 'a type, such as u16 or u8[4]');
    const declared = name ? this.typeCalled(name, count) : { shape: { type: this.integerFor([]), count } };
    this.checkSize(scanner.since(name?.start ?? 0), cellsOfShape(declared.shape));
    return declared;
  }

  private typeCalled(name: Token, count: number | undefined): Declared {
    const { assembly } = this;
    const builtIn = this.builtIn(name, count);
    if (builtIn) return { shape: builtIn };
    const definition = assembly.symbols.find(assembly.keysOf(name.text).map((key) => NAMESPACE + key));
    const type = definition?.shape?.type;
    if (!definition || !type) {
      const advice = didYouMean(name.text, [...TYPE_NAMES, ...this.all.map((each) => each.name)]);
      fail(
        name,
        `'${name.text}' is not a type${advice || '; use one such as u8 or s16, or a struct or enum that is defined above'}`,
      );
    }
    assembly.symbols.references.push({ token: name, keys: [], target: definition });
    if (type === this.struct?.type) fail(name, `${type.name} cannot hold itself`);
    if (type.cells === 0) fail(name, `${type.name} has no fields`);
    return { shape: { type, count }, members: type.fields && definition.members };
  }

  /** Such as `u16`. The count of `bcd` and `str` is their size, and makes no array. */
  builtIn(name: Token, count?: number): Shape | undefined {
    const key = name.text.toLowerCase();
    if (!isTypeName(key)) return undefined;
    if (key === 'str' && count === undefined) fail(name, 'str needs its size, as in str[8]');
    try {
      const type = typeNamed(key, this.assembly.job.language.ram.cellBits, count);
      return takesCells(key) ? { type } : { type, count };
    } catch (error) {
      throw error instanceof InputError ? new StatementError(name, error.message) : error;
    }
  }

  /** The smallest that holds each of the values. */
  private integerFor(members: readonly { value: number }[]): ValueType {
    const { cellBits } = this.assembly.job.language.ram;
    const isSigned = members.some(({ value }) => value < 0);
    const fits = (bits: number): boolean =>
      bits >= cellBits && members.every(({ value }) => (value < 0 ? ~value : value) < 2 ** (bits - Number(isSigned)));
    return typeNamed(`${isSigned ? 's' : 'u'}${[4, 8, 16, 24].find(fits) ?? 32}`, cellBits);
  }

  private checkSize(at: Extent, cells: number): void {
    if (cells <= MAX_TYPE_SIZE) return;
    const unit = cellName(this.assembly.job.language.ram.cellBits);
    fail(at, `a struct or an array may have at most ${plural(MAX_TYPE_SIZE, unit)}, and this has ${cells}`);
  }

  private defineType(token: Token, type: ValueType, members: Definition['members']): Definition {
    this.assembly.budget.spend(token, 4);
    const definition = this.assembly.define(
      { kind: 'type', token, value: undefined, shape: { type }, members },
      NAMESPACE,
    );
    this.all.push(type);
    return definition;
  }

  private typeName(scanner: Scanner): Token {
    const name = scanner.match(PLAIN_NAME) ?? scanner.expected("the type's name");
    if (isTypeName(name.text.toLowerCase())) fail(name, `'${name.text}' is a built-in type; give yours another name`);
    return name;
  }

  /** It may be local, but has no other dot and no path. */
  private newName(scanner: Scanner, what: string): Token {
    const { syntax, job } = this.assembly;
    const name = scanner.match(syntax.name) ?? scanner.expected(what);
    if (/.\.|!/.test(name.text)) fail(name, `'${name.text}' cannot be a name here; use letters, digits and _`);
    const key = name.text.toUpperCase();
    const taken =
      job.language.reservedWords?.find((word) => word === key) ??
      job.language.builtIns.find((each) => each.name.toUpperCase() === key)?.name;
    if (taken !== undefined) {
      const why = taken === name.text ? '' : ', since names that differ only in case are the same name';
      this.assembly.report.warn(name, `'${name.text}' is also the chip's ${taken}${why}; give yours another name`);
    }
    return name;
  }
}
