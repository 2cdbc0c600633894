import type { BuiltIn } from '../../asm/symbols';
import type { ProgramSymbol } from '../../machine/debug-info';
import { allRegisters, contains, type BitField, type Register } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { didYouMean } from '../../machine/format';
import { offsetOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { cellsOfShape, TYPE_NAMES, type Shape, type ValueType } from '../../machine/value-types';
import type { Banks } from '../symbols/banks';
import type { ProgramMap } from '../symbols/program-map';
import { shapeOf } from './place';
import type { Variable } from '../symbols/variables';

export type Meaning =
  | { readonly kind: 'register'; readonly register: Register; readonly field?: BitField }
  | { readonly kind: 'space'; readonly space: number }
  | { readonly kind: 'pointer'; readonly name: string }
  | { readonly kind: 'cycles' }
  | Exclude<ProgramSymbol, { kind: 'variable' }>
  | Variable;

/** What names mean in one unit. Case matters only where it tells two names apart. */
export class Vocabulary {
  private readonly hardware = new Map<string, Meaning>();
  /** Bit fields by their own names, and other names that any symbol hides. */
  private readonly fallbacks = new Map<string, Meaning>([['cycles', { kind: 'cycles' }]]);
  private readonly registersByLocation = new Map<Location, Register>();
  private readonly symbols: readonly Map<string, ProgramSymbol>[];
  private readonly spellings: readonly Map<string, ProgramSymbol>[];
  private readonly variables: readonly Map<number, Variable>[];

  constructor(
    private readonly machine: Machine,
    private readonly map: ProgramMap,
    private readonly banks: Banks,
    builtIns: readonly BuiltIn[],
  ) {
    const { description } = machine;
    for (const { name, value } of builtIns) {
      this.fallbacks.set(name.toLowerCase(), { kind: 'constant', name, value, isLocal: false });
    }
    description.spaces.forEach(({ name }, space) => this.hardware.set(name, { kind: 'space', space }));
    for (const name of description.pointers ?? []) this.hardware.set(name.toLowerCase(), { kind: 'pointer', name });
    for (const register of allRegisters(description).toReversed()) {
      const isCpu = description.registers[0].registers.includes(register);
      if (register.location !== undefined) this.registersByLocation.set(register.location, register);
      for (const field of register.fields ?? []) {
        const meaning: Meaning = { kind: 'register', register, field };
        this.hardware.set(`${register.name}.${field.name}`.toLowerCase(), meaning);
        (isCpu ? this.hardware : this.fallbacks).set(field.name.toLowerCase(), meaning);
      }
    }
    for (const register of allRegisters(description)) {
      this.hardware.set(register.name.toLowerCase(), { kind: 'register', register });
    }
    this.symbols = map.programs.map(({ symbols }) => new Map(symbols.map((each) => [each.name.toLowerCase(), each])));
    this.spellings = map.programs.map(({ symbols }) => new Map(symbols.map((each) => [each.name, each])));
    this.variables = map.programs.map(
      ({ symbols }) => new Map(symbols.flatMap((each) => (each.kind === 'variable' ? [[each.value, each]] : []))),
    );
  }

  /** For completion and suggestions. */
  get words(): string[] {
    const { description } = this.machine;
    const registers = allRegisters(description);
    return [
      ...new Set([
        ...description.spaces.map(({ name }) => name),
        ...registers.flatMap(({ name, fields = [] }) => [name, ...fields.map((field) => `${name}.${field.name}`)]),
        ...this.map.programs.flatMap(({ symbols }) => symbols.map(({ name }) => name)),
        ...this.map.types.map(({ name }) => name),
        'cycles',
        'sizeof',
        ...TYPE_NAMES,
      ]),
    ];
  }

  /** `code` is where the name is read: its program's symbols come first, and its scope's local ones. */
  find(name: string, code: Location): Meaning | undefined {
    const key = name.toLowerCase();
    const hardware = this.hardware.get(key);
    const symbol = this.symbol(name, code, hardware !== undefined);
    // A program's own `x` or `c` hides the register only if spelled its way, and if it is no alias of a register.
    const isOwn = symbol?.name === name && symbol.kind !== 'constant' && !this.isRegisterAlias(symbol, code);
    const spelledAsRegister = hardware?.kind === 'register' && (hardware.field ?? hardware.register).name === name;
    return (isOwn && !spelledAsRegister ? symbol : hardware) ?? symbol ?? this.fallbacks.get(key);
  }

  meaningOf(name: string, code: Location): Meaning {
    const meaning = this.find(name, code);
    if (meaning) return meaning;
    throw new InputError(`'${name}' is not a register, symbol or memory space${didYouMean(name, this.words)}`);
  }

  /** The program's own constant, even where a register's field has its name. */
  constantNamed(name: string, code: Location): (Meaning & { kind: 'constant' }) | undefined {
    const key = name.toLowerCase();
    const symbol = this.symbol(name, code, false) ?? this.fallbacks.get(key);
    return symbol?.kind === 'constant' ? symbol : undefined;
  }

  /** A struct or an enum. Where a variable has the name too, case decides, and else it is the variable. */
  typeNamed(name: string, code: Location): ValueType | undefined {
    const type = this.map.types.find((each) => each.name.toLowerCase() === name.toLowerCase());
    const symbol = type && this.symbol(name, code, true);
    return symbol && (symbol.name === name || type.name !== name) ? undefined : type;
  }

  isAllocated(name: string, code: Location): boolean {
    const meaning = this.find(name, code);
    return meaning?.kind === 'variable' && meaning.isAllocated === true;
  }

  spaceNamed(name: string): number {
    return this.machine.description.spaces.findIndex((space) => space.name === name.toLowerCase());
  }

  locationOf(variable: Variable, code: Location): Location | undefined {
    const banked = this.banks.locationOf(variable);
    if (banked !== undefined) return banked;
    const owner = this.map.programs.find((_, index) => this.spellings[index].get(variable.name) === variable);
    // A game's variable lies where the game would find it, even while the firmware runs.
    const user = owner && owner !== this.map.programAt(code) ? (owner.ranges[0]?.start ?? code) : code;
    const location = variable.location ?? this.machine.dataLocation(variable.value, user);
    return location !== undefined && contains(this.machine.description, location) ? location : undefined;
  }

  registerAt(location: Location): Register | undefined {
    return this.registersByLocation.get(location);
  }

  isRegisterAlias(symbol: ProgramSymbol, code: Location): boolean {
    const location = symbol.kind === 'variable' ? this.locationOf(symbol, code) : undefined;
    return location !== undefined && this.registersByLocation.has(location);
  }

  /** The name that the program at `code` has for a data address. */
  variableAt(address: number, code: Location): string | undefined {
    return this.variables[this.programIndex(code)]?.get(address)?.name;
  }

  /** The variable that covers a location, such as `score[1]` or `enemies[1].y`, or the register there. */
  nameAt(location: Location, code: Location): string | undefined {
    const register = this.registerAt(location);
    if (register) return register.name;
    for (const variable of this.variables.flatMap((byValue) => [...byValue.values()])) {
      const index = location - (this.locationOf(variable, code) ?? Infinity);
      if (index >= 0 && index < variable.length) return variable.name + pathTo(index, shapeOf(variable));
    }
    return undefined;
  }

  private programIndex(code: Location): number {
    const program = this.map.programAt(code);
    return program ? this.map.programs.indexOf(program) : 0;
  }

  private symbol(name: string, code: Location, isHardware: boolean): ProgramSymbol | undefined {
    const key = name.toLowerCase();
    const index = this.programIndex(code);
    const own = this.symbols.at(index);
    const named = (text: string, program: number): ProgramSymbol | undefined =>
      this.spellings.at(program)?.get(text) ?? this.symbols.at(program)?.get(text.toLowerCase());
    const module = this.map.lineAt(code)?.module;
    let found = module === undefined ? undefined : named(`${module}.${name}`, index);
    for (const program of [index, ...this.symbols.keys()]) found ??= named(name, program);
    if (found ?? isHardware) return found;
    const scope = this.map.routineAt(code)?.name.toLowerCase() ?? '';
    const isLocalName = (name: string): boolean =>
      name.endsWith(key) && (key.startsWith('.') || /[.!]/.test(name[name.length - key.length - 1]));
    const locals = [...(own ?? [])].filter(([name, { isLocal }]) => isLocal && isLocalName(name));
    const remoteness = ([name, symbol]: [string, ProgramSymbol]): number =>
      name.slice(0, -key.length).replace(/[.!]$/, '') === scope ? -1 : Math.abs(symbol.value - offsetOf(code));
    return locals.sort((a, b) => remoteness(a) - remoteness(b)).at(0)?.[1];
  }
}

/** What follows a variable's name in an expression for one of its cells. */
function pathTo(offset: number, shape: Shape | undefined): string {
  if (shape?.count !== undefined) {
    const { type } = shape;
    return `[${Math.floor(offset / type.cells)}]${pathTo(offset % type.cells, { type })}`;
  }
  const field = shape?.type.fields?.find((each) => offset < each.offset + cellsOfShape(each));
  if (field) return `.${field.name}${pathTo(offset - field.offset, field)}`;
  return offset > 0 ? `[${offset}]` : '';
}
