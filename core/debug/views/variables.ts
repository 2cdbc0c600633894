import type { DebugInfo } from '../../machine/debug-info';
import { addressText, locationText, type Register, type RegisterGroup } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { plural } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import { isAtInstruction } from '../../machine/rig';
import { shapeText, type Field } from '../../machine/value-types';
import type { Debugger } from '../debugger';
import { compile } from '../expression/compile';
import { placeText, resultText, type Radix } from '../expression/display';
import { placeWith, shapeOf, type Place } from '../expression/place';
import type { Debuggee } from '../target';
import type { Item } from './item';
import type { MacroArgument } from './macro-arguments';
import { stackItems } from './stack-contents';

export interface Scope extends Item {
  readonly isRegisters?: boolean;
}

export function itemText(debuggee: Debuggee, { place, text = '' }: Item, radix: Radix): string {
  return place ? placeText(debuggee, place, radix) : text;
}

export function scopesOf(
  debug: Debugger,
  debuggee: Debuggee,
  code: Location,
  macroArguments: readonly MacroArgument[] = [],
): Scope[] {
  const [cpu, ...devices] = debuggee.machine.description.registers;
  const running = debuggee.map.programAt(code);
  const own = debuggee.map.programs.filter(({ isFirmware }) => !isFirmware).flatMap(({ symbols }) => symbols);
  const variables = (name: string, symbols: DebugInfo['symbols']): Scope[] => {
    const children = (): Item[] => variableItems(debuggee, symbols, code);
    return symbols.some(({ kind }) => kind === 'variable') || name === 'Variables' ? [{ name, children }] : [];
  };
  const users = variables(
    'Variables',
    own.filter(({ isLibrary }) => !isLibrary),
  );
  // Clients open the first scope.
  const usersLead = !running?.isFirmware && users[0].children?.().length !== 0;
  const argumentItems = (): Item[] =>
    macroArguments.map((each) => argumentItem(debuggee, each, code, debug.stopEvaluator.radix));
  return [
    ...(usersLead ? users : []),
    ...(macroArguments.length > 0 ? [{ name: 'Arguments', children: argumentItems }] : []),
    { name: 'CPU', isRegisters: true, children: () => cpuItems(debuggee, cpu) },
    ...(usersLead ? [] : users),
    ...variables(
      'Library variables',
      own.filter(({ isLibrary }) => isLibrary),
    ),
    ...(running?.isFirmware ? variables(`${running.title} variables`, running.symbols) : []),
    { name: 'Stack', children: () => stackItems(debuggee) },
    { name: 'Devices', children: () => devices.map(groupItem) },
    {
      name: 'Memory',
      children: () => debuggee.machine.description.spaces.map((_, space) => spaceItem(debuggee, space)),
    },
    { name: 'Time', children: () => timeItems(debug, debuggee) },
  ];
}

/** The row for a place, with its bit fields, its elements or its fields below it. */
export function placeItem(debuggee: Debuggee, name: string, place: Place, expression = name): Item {
  if (place.kind === 'register') return place.field ? { name, place } : { ...registerItem(place.register), name };
  const { location, length } = place;
  const row = { name, place, expression, memory: location };
  const shape = shapeOf(place);
  if (!shape)
    return { ...row, cells: length > 1 ? cellsOf(debuggee, location, length, (index) => `[${index}]`) : undefined };
  const { type, count } = shape;
  const summary = count === undefined ? type.name : shapeText(shape);
  const element = (index: number): Item =>
    placeItem(debuggee, `[${index}]`, placeWith({ type }, location + index * type.cells), `${expression}[${index}]`);
  if (count !== undefined) return { ...row, summary, cells: { count, at: element } };
  const { fields } = type;
  const fieldItem = (field: Field): Item =>
    placeItem(debuggee, field.name, placeWith(field, location + field.offset), `${expression}.${field.name}`);
  return { ...row, summary, children: fields && (() => fields.map(fieldItem)) };
}

export function spaceItem(debuggee: Debuggee, space: number): Item {
  const { description } = debuggee.machine;
  const { name, title, size, cellBits } = description.spaces[space];
  const start = locate(space, 0);
  const cells = cellsOf(debuggee, start, size, (index) => `0x${addressText(description, start + index)}`);
  return {
    name,
    text: `${title}, ${size} ${cellBits === 4 ? 'nibbles' : 'bytes'}`,
    expression: name,
    memory: start,
    cells,
  };
}

function cellsOf(
  { machine }: Debuggee,
  start: Location,
  count: number,
  nameOf: (index: number) => string,
): Item['cells'] {
  const at = (index: number): Item => {
    const location = start + index;
    const expression = locationText(machine.description, location);
    return { name: nameOf(index), place: { kind: 'memory', location, length: 1 }, expression, memory: location };
  };
  return { count, at };
}

function fieldItems(register: Register): Item[] {
  return (register.fields ?? []).map((field) => ({
    name: field.name,
    place: { kind: 'register', register, field },
    summary: field.summary,
    expression: `${register.name}.${field.name}`,
  }));
}

function registerItem(register: Register): Item {
  const { name, summary, access, fields, location } = register;
  return {
    name,
    place: { kind: 'register', register },
    summary: access ? `${summary} (${access})` : summary,
    expression: name,
    memory: location,
    children: fields?.length ? () => fieldItems(register) : undefined,
  };
}

function groupItem({ title, registers }: RegisterGroup): Item {
  return { name: title, children: () => registers.map(registerItem) };
}

function cpuItems(debuggee: Debuggee, { registers }: RegisterGroup): Item[] {
  const { machine } = debuggee;
  const { mnemonic, operands } = debuggee.instructionAt(machine.pc);
  const remark = machine.activity === 'skipping' ? 'skipped' : machine.remark?.();
  const next = isAtInstruction(machine) ? `${mnemonic} ${operands}`.trim() : machine.activity;
  return [
    ...registers.map(registerItem).map((item) => (item.name === 'PC' ? { ...item, memory: machine.pc } : item)),
    { name: 'Next', text: remark ? `${next} ; ${remark}` : next, summary: 'The next instruction' },
  ];
}

function variableItems(debuggee: Debuggee, symbols: DebugInfo['symbols'], code: Location): Item[] {
  const { vocabulary, machine } = debuggee;
  const items = symbols.flatMap((symbol) => {
    if (symbol.kind === 'label' && symbol.room !== undefined) {
      const place: Place = { kind: 'memory', location: symbol.location, length: symbol.room };
      // In an expression, the name alone is the address.
      return [{ ...placeItem(debuggee, symbol.name, place), expression: `${symbol.name}[0]` }];
    }
    const location = symbol.kind === 'variable' ? vocabulary.locationOf(symbol, code) : undefined;
    if (symbol.kind !== 'variable' || location === undefined || vocabulary.registerAt(location)) return [];
    const length = Math.min(symbol.length, machine.description.spaces[spaceOf(location)].size - offsetOf(location));
    const { type, count } = symbol;
    return [
      placeItem(debuggee, symbol.name, {
        kind: 'memory',
        location,
        length,
        type: type && type.cells <= length ? type : undefined,
        count,
      }),
    ];
  });
  return [...new Map(items.map((item) => [item.name, item])).values()];
}

/** What was written and, where that is an expression, its value now. */
function argumentItem(debuggee: Debuggee, { name, text }: MacroArgument, code: Location, radix: Radix): Item {
  try {
    return { name, text: `${text} = ${resultText(debuggee, compile(text, debuggee, code), radix)}`, expression: text };
  } catch (error) {
    if (error instanceof InputError) return { name, text };
    throw error;
  }
}

function durationText(seconds: number): string {
  const size = Math.abs(seconds);
  if (size >= 1 || size === 0) return `${seconds.toFixed(3)} s`;
  return size >= 1e-3 ? `${(seconds * 1e3).toFixed(3)} ms` : `${(seconds * 1e6).toFixed(1)} µs`;
}

export function timeItems({ target: { rig }, previousStop }: Debugger, { machine, index }: Debuggee): Item[] {
  const { clock, description } = machine;
  const cycles = clock.cycles - previousStop.cycles[index];
  const seconds = (rig.moment - previousStop.moment) / rig.momentsPerSecond;
  return [
    { name: 'Since last stop', text: `${plural(cycles, 'cycle')}, ${durationText(seconds)}` },
    { name: 'Since reset', text: `${plural(clock.cycles, 'cycle')}, ${durationText(rig.seconds)}` },
    { name: 'Clock', text: `${Math.round(description.ticksPerSecond / clock.state.ticksPerCycle)} cycles a second` },
  ];
}
