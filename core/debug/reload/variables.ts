// The variables of `.var` across a live edit. Most stay where they are. The rest take their values along.
import type { ProgramSymbol } from '../../machine/debug-info';
import { locate, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import {
  cellsOfShape,
  decode,
  encode,
  shapeText,
  typeNamed,
  type Shape,
  type ValueType,
} from '../../machine/value-types';
import { shapeOf } from '../expression/place';
import type { Variable } from '../symbols/variables';
import type { Debuggee } from '../target';
import type { Moves } from './moves';

/** Whether a variable's value goes with it to the new build's address. */
export function isCarried(old: ProgramSymbol, fresh: ProgramSymbol): boolean {
  return old.kind === 'variable' && fresh.kind === 'variable' && (old.isAllocated ?? fresh.isAllocated ?? false);
}

/** `machine` has the old run's state. A new variable is 0, and so is a new field or element. Returns sentences for the user. */
export function carryVariables({ map, vocabulary, home }: Debuggee, { after }: Moves, machine: Machine): string[] {
  const { space, cellBits } = after.build.language.ram;
  const [olds, news] = [map.programs[0].symbols, after.build.symbols].map((symbols) =>
    symbols.filter((symbol): symbol is Variable => symbol.kind === 'variable'),
  );
  const shapeFor = (variable: Variable): Shape =>
    shapeOf(variable) ?? {
      type: typeNamed(`u${cellBits}`, cellBits),
      count: variable.length > 1 ? variable.length : undefined,
    };
  const moved: string[] = [];
  // All are read before any is written, since one may take another's place.
  const writes = pairsOf(olds, news).flatMap(([old, fresh]): [Location, number][] => {
    if (old ? !isCarried(old, fresh) : !fresh.isAllocated) return [];
    const from = old && vocabulary.locationOf(old, home);
    const to = locate(from === undefined ? space : spaceOf(from), fresh.value);
    if (from !== undefined && from !== to) moved.push(fresh.name);
    const cells = converted(
      machine,
      shapeFor(fresh),
      old && from !== undefined ? { ...shapeFor(old), location: from } : undefined,
    );
    return cells.flatMap((value, index) =>
      from === to && machine.peek(to + index) === value ? [] : [[to + index, value]],
    );
  });
  for (const [location, value] of writes) machine.poke(location, value);
  return moved.length > 0 ? [`Moved with their values: ${moved.join(', ')}. No pointer to them is updated.`] : [];
}

/** Each new variable with the old one of its name, or with one like it that it has replaced in the list, as after a rename. */
function pairsOf(olds: readonly Variable[], news: readonly Variable[]): [Variable | undefined, Variable][] {
  const [before, now] = [olds, news].map((list) => new Map(list.map((each) => [each.name, each])));
  const [oldList, newList] = [olds, news].map((list) => list.filter(({ isAllocated }) => isAllocated));
  const textOf = (variable: Variable): string | undefined =>
    variable.type && shapeText({ ...variable, type: variable.type });
  return news.map((fresh) => {
    const replaced =
      oldList.length === newList.length && fresh.isAllocated ? oldList[newList.indexOf(fresh)] : undefined;
    const isRenamed = replaced && !now.has(replaced.name) && textOf(replaced) === textOf(fresh);
    return [before.get(fresh.name) ?? (isRenamed ? replaced : undefined), fresh];
  });
}

/** The cells of a value in its new shape. Fields go by name, and elements by index. */
function converted(
  machine: Machine,
  { type, count }: Shape,
  old: (Shape & { location: Location }) | undefined,
): number[] {
  if (!old) return new Array<number>(cellsOfShape({ type, count })).fill(0);
  const cell = (index: number): number => (index < cellsOfShape(old) ? machine.peek(old.location + index) : 0);
  // Plain cells that have become a struct or one number stay as they are.
  const isRetyped = !old.type.fields !== !type.fields || (old.count !== undefined && count === undefined);
  if (isRetyped) return Array.from({ length: cellsOfShape({ type, count }) }, (_, index) => cell(index));
  if (count !== undefined) {
    const element = (index: number): typeof old | undefined =>
      index < (old.count ?? 1) ? { type: old.type, location: old.location + index * old.type.cells } : undefined;
    return Array.from({ length: count }, (_, index) => converted(machine, { type }, element(index))).flat();
  }
  if (type.fields) {
    return type.fields.flatMap((field) => {
      const isGone = ({ name }: { name: string }): boolean => !type.fields?.some((each) => each.name === name);
      const was =
        old.type.fields?.find(({ name }) => name === field.name) ??
        old.type.fields?.find(
          (each) => each.offset === field.offset && shapeText(each) === shapeText(field) && isGone(each),
        );
      return converted(machine, field, was && { ...was, location: old.location + was.offset });
    });
  }
  if (!isInteger(type) || !isInteger(old.type)) return Array.from({ length: type.cells }, (_, index) => cell(index));
  const value = decode(old.type, cell);
  const name = old.type.members?.find((member) => member.value === value)?.name;
  const renumbered = type.members?.find((member) => member.name === name)?.value ?? value;
  return encode(type, Number(BigInt.asUintN(type.cells * type.cellBits, BigInt(renumbered))));
}

function isInteger({ kind }: ValueType): boolean {
  return kind === 'unsigned' || kind === 'signed';
}
