// Expressions become trees of closures: quick enough for a condition in a hot loop, and never run as JavaScript.
import { MAX_EXPRESSION_DEPTH } from '../../asm/limits';
import { contains } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { didYouMean, hex } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import {
  cellsOfShape,
  isTypeName,
  shapeText,
  takesCells,
  TYPE_NAMES,
  typeNamed,
  wholeStructText,
  type Field,
  type Shape,
  type ValueType,
} from '../../machine/value-types';
import type { Debuggee } from '../target';
import { BINARY, UNARY } from './operators';
import { parse, type Format, type Node } from './parser';
import { bitOfPlace, locationOfPlace, readPlace, shapeOf, textAt, type Place } from './place';
import type { Meaning } from './vocabulary';

export interface Compiled {
  readonly value: () => number;
  /** Where the value is held, if the expression names a register or memory. */
  readonly place?: () => Place;
  /** What the value points at, if it is the address of a label, a variable or a space. */
  readonly target?: () => Location;
  /** The expression is a space's name alone. */
  readonly isSpace?: boolean;
  /** For a text, whose value is its length. */
  readonly text?: () => string;
  /** Of memory that has a type. */
  readonly shape?: Shape;
  /** How the user asked to see it. */
  readonly format?: Format;
}

/** Names that hide all others. Their values are read at each evaluation. */
type Locals = Readonly<Record<string, number>>;

/** Names are looked up at once, as the code at `code` sees them. Bad syntax and unknown names throw here. */
export function compile(text: string, debuggee: Debuggee, code = debuggee.machine.pc, locals: Locals = {}): Compiled {
  const { node, format } = parse(text);
  return { ...new Compiler(debuggee, code, locals).compile(node), format };
}

/** For a part of what has been parsed. */
export function compileNode(node: Node, debuggee: Debuggee, code: Location): Compiled {
  return new Compiler(debuggee, code, {}).compile(node);
}

class Compiler {
  constructor(
    private readonly debuggee: Debuggee,
    private readonly code: Location,
    private readonly locals: Locals,
  ) {}

  compile(node: Node): Compiled {
    switch (node.kind) {
      case 'number':
        return { value: () => node.value };
      case 'text':
        return { value: () => node.text.length, text: () => node.text };
      case 'call':
        return node.name === 'sizeof' ? this.sizeOf(node.operand) : this.typed(node);
      case 'name':
        if (Object.hasOwn(this.locals, node.name)) return { value: () => this.locals[node.name] };
        return this.dotted(node.name) ?? this.named(this.debuggee.vocabulary.meaningOf(node.name, this.code));
      case 'index':
        return this.indexed(node.base, this.number(node.index));
      case 'member': {
        const member = this.member(this.compile(node.operand), node.name);
        if (member) return member;
        throw new InputError(`'${node.name}' is not the number of a bit`);
      }
      case 'unary': {
        const operand = this.compile(node.operand);
        if (node.operator === '&' || (node.operator === '#' && this.isVariable(node.operand, operand))) {
          return this.addressOf(operand);
        }
        const [apply, value] = [UNARY[node.operator], numberOf(operand)];
        return { value: () => apply(value()) };
      }
      case 'binary':
        return this.binary(node.operator, this.compile(node.left), this.compile(node.right));
      case 'choice': {
        const [test, yes, no] = [node.test, node.yes, node.no].map((part) => this.number(part));
        return { value: () => (test() !== 0 ? yes() : no()) };
      }
    }
  }

  private number(node: Node): () => number {
    return numberOf(this.compile(node));
  }

  private isVariable(node: Node, { shape }: Compiled): boolean {
    if (shape) return node.kind !== 'call';
    return node.kind === 'name' && this.debuggee.vocabulary.find(node.name, this.code)?.kind === 'variable';
  }

  private binary(operator: string, first: Compiled, second: Compiled): Compiled {
    const [{ target, text }, { text: other }] = [first, second];
    if (text && other && (operator === '==' || operator === '!=')) {
      return { value: () => Number((text() === other()) === (operator === '==')) };
    }
    const [left, right] = [first, second].map(numberOf);
    if (operator === '&&') return { value: () => Number(left() !== 0 && right() !== 0) };
    if (operator === '||') return { value: () => Number(left() !== 0 || right() !== 0) };
    const apply = BINARY[operator];
    const value = (): number => apply(left(), right());
    if (!target || (operator !== '+' && operator !== '-')) return { value };
    return { value, target: () => target() + apply(0, right()) };
  }

  /** Such as `P3.4`, `flags.PLAYING`, `hero.y` or `Enemy.y`, unless the whole name means something. */
  private dotted(name: string): Compiled | undefined {
    const { vocabulary } = this.debuggee;
    const [, owner, last] = /^(.+)\.(\w+)$/.exec(name) ?? [];
    if (!owner || vocabulary.find(name, this.code)) return undefined;
    if (name.split('.').length > MAX_EXPRESSION_DEPTH) return undefined;
    const type = vocabulary.typeNamed(owner, this.code);
    if (type) {
      const value = type.members?.find(isNamed(last))?.value ?? fieldOf(type, last).offset;
      return { value: () => value };
    }
    const meaning = vocabulary.find(owner, this.code);
    const operand = meaning ? this.named(meaning) : this.dotted(owner);
    return operand && this.member(operand, last);
  }

  /** A struct's field, or else a bit. */
  private member(operand: Compiled, name: string): Compiled | undefined {
    const { machine, vocabulary } = this.debuggee;
    const { place, shape } = operand;
    if (shape?.type.fields) {
      if (shape.count !== undefined)
        throw new InputError(`an array of ${shape.type.name} needs an index, as in [0].${name}`);
      const field = fieldOf(shape.type, name);
      const start = this.addressOf(operand).target;
      return this.memory(() => start() + field.offset, cellsOfShape(field), field);
    }
    const constant = vocabulary.constantNamed(name, this.code);
    if (place && constant?.isOffset) {
      const advice = `add it to the index, as in [1+${name}], or write .${constant.value} for the bit`;
      throw new InputError(`the program uses '${name}' as an offset, and after a dot it would be a bit; ${advice}`);
    }
    const bit = /^\d+$/.test(name) ? Number(name) : constant?.value;
    return place && bit !== undefined ? held(machine, () => bitOfPlace(machine, place(), bit)) : undefined;
  }

  private sizeOf(operand: Node): Compiled {
    const type = operand.kind === 'name' ? this.debuggee.vocabulary.typeNamed(operand.name, this.code) : undefined;
    const place = type ? undefined : this.compile(operand).place?.();
    const size = type?.cells ?? (place?.kind === 'memory' ? place.length : undefined);
    if (size === undefined) throw new InputError('sizeof takes a struct, an enum, or something in memory');
    return { value: () => size };
  }

  /** Such as `u16(score)`, or with a type of the program's, `Enemy(@R0)`. */
  private typed({ name, operand, count }: Node & { kind: 'call' }): Compiled {
    const own = this.debuggee.map.types.find(isNamed(name));
    if (!own && !isTypeName(name)) throw new InputError(`'${name}' is not a type${didYouMean(name, TYPE_NAMES)}`);
    if (count && !takesCells(name)) throw new InputError(`${name} has a fixed size, and takes no count`);
    const inner = this.compile(operand);
    // `score + 1` is the variable's value plus one. Taking that for an address would show a wrong value.
    const isAddress = operand.kind === 'number' || operand.kind === 'name';
    const start = (inner.place ?? inner.target) ? this.addressOf(inner).target : undefined;
    if (!start && !isAddress) {
      throw new InputError(`${name} reads memory: give it a variable, a label, score[1], [address] or space[address]`);
    }
    const find = start ?? (() => this.data(inner.value()));
    const meaning = operand.kind === 'name' ? this.debuggee.vocabulary.find(operand.name, this.code) : undefined;
    const variable = meaning?.kind === 'variable' && takesCells(name) ? meaning : undefined;
    const isWhole = variable && (variable.type?.name === name || (name === 'str' && variable.length > 1));
    const cells = count ? this.number(count)() : isWhole ? variable.length : undefined;
    const type = own ?? typeNamed(name, this.cellBitsOf(operand, find), cells);
    return this.memory(find, type.cells, { type });
  }

  /** An index may be out of range now, and yet good by the time that a condition is tested. */
  private cellBitsOf(operand: Node, find: () => Location): number {
    const first: Node = { kind: 'number', value: 0 };
    const start = operand.kind === 'index' ? this.addressOf(this.compile({ ...operand, index: first })).target : find;
    return this.debuggee.machine.description.spaces[spaceOf((start ?? find)())].cellBits;
  }

  private named(meaning: Meaning): Compiled {
    const { machine, vocabulary } = this.debuggee;
    switch (meaning.kind) {
      case 'register':
        return held(machine, () => meaning);
      case 'space': {
        const { base = 0 } = machine.description.spaces[meaning.space];
        return { value: () => base, target: () => locate(meaning.space, 0), isSpace: true };
      }
      case 'pointer':
        return this.memory(() => machine.pointedAt?.(meaning.name));
      case 'cycles':
        return { value: () => machine.clock.cycles };
      case 'constant':
        return { value: () => meaning.value };
      case 'label':
        return { value: () => meaning.value, target: () => meaning.location };
      case 'variable': {
        const { length, type } = meaning;
        if (vocabulary.locationOf(meaning, this.code) === undefined) return { value: () => meaning.value };
        const whole = this.memory(() => vocabulary.locationOf(meaning, this.code), length, shapeOf(meaning));
        const isOneCell = !type || (type.kind === 'unsigned' && type.cells === 1);
        const home = isOneCell ? this.debuggee.banks.homeOf(meaning) : undefined;
        // The commonest condition is on a variable of one cell, which needs none of the checks.
        return home ? { ...whole, value: () => machine.peek(home.location) } : whole;
      }
    }
  }

  private data(address: number): Location {
    const location = address < 0 ? undefined : this.debuggee.machine.dataLocation(address, this.code);
    if (location === undefined) throw new InputError(`there is no data address ${signedHex(address)}`);
    return location;
  }

  private indexed(base: Node | undefined, index: () => number): Compiled {
    if (base === undefined) return this.memory(() => this.data(index()));
    const space = base.kind === 'name' ? this.debuggee.vocabulary.spaceNamed(base.name) : -1;
    const isArray = base.kind === 'name' && this.debuggee.vocabulary.isAllocated(base.name, this.code);
    if (space >= 0 && !isArray) return this.memory(() => this.inSpace(space, index()));
    const named = this.compile(base);
    if (!named.place && !named.target) return this.memory(() => this.data(named.value() + index()));
    const start = this.addressOf(named).target;
    const { type, count } = named.shape ?? {};
    const element = type && count !== undefined ? { type } : undefined;
    const size = element?.type.cells ?? 1;
    // A comment's count may be only a guess, so only what `.var` declared is held to it.
    const isBounded =
      named.shape && count !== undefined && (isArray || base.kind !== 'name' || base.name.includes('.'));
    const checked = (at: number): number => {
      if (!named.shape || !isBounded || (at >= 0 && at < count)) return at;
      throw new InputError(`${shapeText(named.shape)} has no element ${at}`);
    };
    return this.memory(
      () => this.inSpace(spaceOf(start()), offsetOf(start()) + checked(index()) * size),
      size,
      element,
    );
  }

  /** A space that programs see at a base takes both their addresses and offsets from 0. */
  private inSpace(space: number, address: number): Location {
    const { name, size, base = 0 } = this.debuggee.machine.description.spaces[space];
    const offset = address >= size && address >= base ? address - base : address;
    if (offset >= 0 && offset < size) return locate(space, offset);
    throw new InputError(`${name} has no address ${signedHex(address)}; it ends at 0x${hex(base + size - 1)}`);
  }

  private addressOf({ place, target: pointed, value }: Compiled): Compiled & { target: () => Location } {
    if (pointed) return { value, target: pointed };
    const target = (): Location => {
      const location = place && locationOfPlace(place());
      if (location === undefined) throw new InputError('only something in memory has an address');
      return location;
    };
    const { spaces } = this.debuggee.machine.description;
    return { value: () => (spaces[spaceOf(target())].base ?? 0) + offsetOf(target()), target };
  }

  private memory(find: () => Location | undefined, length = 1, shape?: Shape): Compiled {
    const { type, count } = shape ?? {};
    const { machine } = this.debuggee;
    const { description } = machine;
    const place = (): Place & { kind: 'memory' } => {
      const location = find();
      if (location === undefined || !contains(description, location))
        throw new InputError('nothing is at that address');
      const { name, size } = description.spaces[spaceOf(location)];
      const room = Math.min(length, size - offsetOf(location));
      if (!type || room >= type.cells) return { kind: 'memory', location, length: room, type, count };
      if (type.kind === 'text') return { kind: 'memory', location, length: room, type: { ...type, cells: room } };
      throw new InputError(`${type.name} there would reach past the end of ${name}`);
    };
    const compiled = { ...held(machine, place), shape };
    return type?.kind === 'text' ? { ...compiled, text: () => textAt(machine, place()) ?? '' } : compiled;
  }
}

export function held(machine: Machine, place: () => Place): Compiled {
  return { value: () => readPlace(machine, place()), place };
}

function isNamed(name: string): (each: { name: string }) => boolean {
  return (each) => each.name.toLowerCase() === name.toLowerCase();
}

function fieldOf(type: ValueType, name: string): Field {
  const field = type.fields?.find(isNamed(name));
  if (field) return field;
  const names = (type.fields ?? type.members ?? []).map((each) => each.name);
  throw new InputError(
    `${type.name} has no '${name}'${didYouMean(name, names) || `; it has ${names.slice(0, 12).join(', ')}`}`,
  );
}

function numberOf({ value, text, shape }: Compiled): () => number {
  if (shape?.type.fields) throw new InputError(wholeStructText(shape.type));
  if (text) throw new InputError('a text can only be compared with another, by == or !=');
  return value;
}

function signedHex(value: number): string {
  return `${value < 0 ? '-' : ''}0x${hex(Math.abs(value))}`;
}
