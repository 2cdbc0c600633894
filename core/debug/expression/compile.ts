// Expressions become trees of closures: quick enough for a condition in a hot loop, and never run as JavaScript.
import { contains } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { hex } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Subject } from '../target';
import { parse, type Node } from './parser';
import { bitOfPlace, locationOfPlace, readPlace, type Place } from './place';
import type { Meaning } from './vocabulary';

export interface Compiled {
  readonly value: () => number;
  /** Where the value is held, if the expression names a register or memory. */
  readonly place?: () => Place;
  /** What the value points at, if it is the address of a label, a variable or a space. */
  readonly target?: () => Location;
  /** The expression is a space's name alone. */
  readonly isSpace?: boolean;
}

/** Names that hide all others. Their values are read at each evaluation. */
type Locals = Readonly<Record<string, number>>;

function divisor(value: number): number {
  if (value === 0) throw new InputError('division by zero');
  return value;
}

const UNARY: Record<string, (value: number) => number> = {
  '-': (value) => 0 - value,
  '+': (value) => value,
  '#': (value) => value,
  '~': (value) => ~value,
  '!': (value) => Number(value === 0),
  '<': (value) => value & 0xff,
  '>': (value) => (value >> 8) & 0xff,
};

/** Past 53 bits a product would lose digits, and at last become infinite. */
const wrapped = (value: number): number => (Number.isSafeInteger(value) ? value + 0 : value | 0);

const BINARY: Record<string, (left: number, right: number) => number> = {
  '*': (a, b) => wrapped(a * b),
  '/': (a, b) => Math.trunc(a / divisor(b)) + 0,
  '%': (a, b) => (a % divisor(b)) + 0,
  '+': (a, b) => wrapped(a + b),
  '-': (a, b) => wrapped(a - b),
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>': (a, b) => Number(a > b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
};

/** Names are looked up at once, as the code at `code` sees them. Bad syntax and unknown names throw here. */
export function compile(text: string, subject: Subject, code = subject.machine.pc, locals: Locals = {}): Compiled {
  return new Compiler(subject, code, locals).compile(parse(text));
}

class Compiler {
  constructor(
    private readonly subject: Subject,
    private readonly code: Location,
    private readonly locals: Locals,
  ) {}

  compile(node: Node): Compiled {
    switch (node.kind) {
      case 'number':
        return { value: () => node.value };
      case 'name':
        if (Object.hasOwn(this.locals, node.name)) return { value: () => this.locals[node.name] };
        return this.numberedBit(node.name) ?? this.named(this.subject.vocabulary.meaningOf(node.name, this.code));
      case 'index':
        return this.indexed(node.base, this.compile(node.index).value);
      case 'unary': {
        const operand = this.compile(node.operand);
        const apply = UNARY[node.operator];
        return node.operator === '&' ? this.addressOf(operand) : { value: () => apply(operand.value()) };
      }
      case 'binary':
        return this.binary(node.operator, this.compile(node.left), this.compile(node.right).value);
      case 'choice': {
        const [test, yes, no] = [node.test, node.yes, node.no].map((part) => this.compile(part).value);
        return { value: () => (test() !== 0 ? yes() : no()) };
      }
    }
  }

  private binary(operator: string, { value: left, target }: Compiled, right: () => number): Compiled {
    if (operator === '&&') return { value: () => Number(left() !== 0 && right() !== 0) };
    if (operator === '||') return { value: () => Number(left() !== 0 || right() !== 0) };
    const apply = BINARY[operator];
    const value = (): number => apply(left(), right());
    if (!target || (operator !== '+' && operator !== '-')) return { value };
    return { value, target: () => target() + apply(0, right()) };
  }

  /** Such as `P3.4`, unless the program has a local label of that name. */
  private numberedBit(name: string): Compiled | undefined {
    const { machine, vocabulary } = this.subject;
    const match = /^(.+)\.(\d\d?)$/.exec(name);
    const meaning = match && !vocabulary.find(name, this.code) && vocabulary.find(match[1], this.code);
    const whole = meaning ? this.named(meaning).place : undefined;
    if (!match || !whole) return undefined;
    const bit = Number(match[2]);
    return this.held(() => bitOfPlace(machine, whole(), bit));
  }

  private named(meaning: Meaning): Compiled {
    const { machine, vocabulary } = this.subject;
    switch (meaning.kind) {
      case 'register':
        return this.held(() => meaning);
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
      case 'variable':
        if (vocabulary.locationOf(meaning, this.code) === undefined) return { value: () => meaning.value };
        return this.memory(() => vocabulary.locationOf(meaning, this.code), meaning.length);
    }
  }

  private indexed(base: string | undefined, index: () => number): Compiled {
    const { machine, vocabulary } = this.subject;
    const data = (address: number): Location => {
      const location = address < 0 ? undefined : machine.dataLocation(address, this.code);
      if (location === undefined) throw new InputError(`there is no data address ${signedHex(address)}`);
      return location;
    };
    if (base === undefined) return this.memory(() => data(index()));
    const space = vocabulary.spaceNamed(base);
    if (space >= 0) return this.memory(() => this.inSpace(space, index()));
    const named = this.named(vocabulary.meaningOf(base, this.code));
    const start = named.place ? this.addressOf(named).target : named.target;
    if (!start) return this.memory(() => data(named.value() + index()));
    return this.memory(() => this.inSpace(spaceOf(start()), offsetOf(start()) + index()));
  }

  /** A space that programs see at a base takes both their addresses and offsets from 0. */
  private inSpace(space: number, address: number): Location {
    const { name, size, base = 0 } = this.subject.machine.description.spaces[space];
    const offset = address >= size && address >= base ? address - base : address;
    if (offset >= 0 && offset < size) return locate(space, offset);
    throw new InputError(`${name} has no address ${signedHex(address)}; it ends at 0x${hex(base + size - 1)}`);
  }

  private addressOf({ place, target: pointed, value }: Compiled): Compiled {
    if (pointed) return { value, target: pointed };
    const target = (): Location => {
      const location = place && locationOfPlace(place());
      if (location === undefined) throw new InputError('only something in memory has an address');
      return location;
    };
    const { spaces } = this.subject.machine.description;
    return { value: () => (spaces[spaceOf(target())].base ?? 0) + offsetOf(target()), target };
  }

  private memory(find: () => Location | undefined, length = 1): Compiled {
    const { description } = this.subject.machine;
    return this.held(() => {
      const location = find();
      if (location === undefined || !contains(description, location))
        throw new InputError('nothing is at that address');
      const room = description.spaces[spaceOf(location)].size - offsetOf(location);
      return { kind: 'memory', location, length: Math.min(length, room) };
    });
  }

  private held(place: () => Place): Compiled {
    return { value: () => readPlace(this.subject.machine, place()), place };
  }
}

function signedHex(value: number): string {
  return `${value < 0 ? '-' : ''}0x${hex(Math.abs(value))}`;
}
