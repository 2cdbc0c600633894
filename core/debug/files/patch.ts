// Whether a state that was saved with one build can carry on in another, and the bytes to change if it can.
import type { DebugInfo, ProgramRange, ProgramSymbol } from '../../machine/debug-info';
import { plural } from '../../machine/format';
import type { InstructionSet } from '../../machine/instruction-set';
import { offsetOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { ProgramMap } from '../symbols/program-map';
import type { StoredBuild } from './stored-build';

/** More changed code than this may have shifted, so that a return address would no longer mean the same. */
const MAX_CHANGED_BYTES = 32;

type Reader = (location: Location) => number;

/**
 * `machine` holds the state. Returns the new values by location, or else why it is not safe, as a clause.
 * Files before version 3 have no `stored` build, so the state's memory stands in for it.
 */
export function patchFor(
  machine: Machine,
  set: InstructionSet,
  build: DebugInfo,
  stored: StoredBuild | undefined,
): Map<Location, number> | string {
  const extentOf = ({ ranges }: StoredBuild): string => ranges.map(({ start, length }) => `${start}+${length}`).join();
  if (stored && extentOf(stored) !== extentOf(build)) return 'the program has another size';
  const moved = stored && movedName(stored.symbols, build.symbols);
  if (moved !== undefined) return `${moved} has another address`;

  const [before, after] = [readerOf(stored?.ranges ?? [], machine), readerOf(build.ranges, machine)];
  const map = new ProgramMap([build]);
  const isData = (location: Location): boolean => map.lineAt(location)?.kind === 'data';
  const isCode = (location: Location): boolean => map.lineAt(location)?.kind === 'code';
  const changed = build.ranges
    .flatMap(({ start, length }) => Array.from({ length }, (_, at) => start + at))
    .filter((location) => before(location) !== after(location));
  if (!stored && !changed.every(isCode)) return 'its data differ, and this older file cannot tell an edit from a save';

  // Names show that no data and no variable has moved. Without them, only the instructions' operands can.
  const hasNames = stored !== undefined && stored.symbols.length > 0 && build.symbols.length > 0;
  const counted = hasNames ? changed.filter((location) => !isData(location)) : changed;
  if (counted.length > MAX_CHANGED_BYTES) return `${plural(counted.length, 'byte')} of code have changed`;
  const shapesAt = (location: Location): Shape[] => [before, after].map((read) => shapeOf(set, read, location));
  const statements = hasNames
    ? []
    : counted.flatMap((location) => (isCode(location) && map.lineAt(location)?.location) || []);
  if (statements.map(shapesAt).some(([old, fresh]) => old.addresses !== fresh.addresses)) {
    return 'a variable may have another address';
  }

  const { calls, pc } = machine;
  for (const place of [pc, ...Array.from({ length: calls.depth }, (_, index) => calls.at(index).site)]) {
    const [old, fresh] = shapesAt(place);
    const isTouched = changed.some((location) => location >= place && location < place + old.length);
    const isStart = (map.lineAt(place)?.location ?? place) === place;
    if (isTouched && (old.length !== fresh.length || !isStart)) return 'the code that it stands in has changed';
  }
  // Data that the program has written since it started, such as a save, stay as they are.
  const unwritten = changed.filter((location) => isCode(location) || machine.peek(location) === before(location));
  return new Map(unwritten.map((location) => [location, after(location)]));
}

function movedName(before: readonly ProgramSymbol[], after: readonly ProgramSymbol[]): string | undefined {
  const addressOf = (symbol: ProgramSymbol): number =>
    symbol.kind === 'label' ? offsetOf(symbol.location) : symbol.value;
  const addresses = new Map(after.map((symbol) => [symbol.name, addressOf(symbol)]));
  return before.find((symbol) => (addresses.get(symbol.name) ?? addressOf(symbol)) !== addressOf(symbol))?.name;
}

/** Outside the ranges, it reads the machine. */
function readerOf(ranges: readonly ProgramRange[], machine: Machine): Reader {
  return (location) => {
    const range = ranges.find(({ start, length }) => location >= start && location < start + length);
    return range ? range.bytes[location - range.start] : machine.peek(location);
  };
}

interface Shape {
  readonly length: number;
  /** The data addresses that the instruction names. */
  readonly addresses: string;
}

function shapeOf(set: InstructionSet, read: Reader, location: Location): Shape {
  const origin = location - offsetOf(location);
  const addresses: number[] = [];
  const names = { code: () => undefined, data: (address: number) => void addresses.push(address) };
  const { length } = set.disassemble((offset) => read(origin + offset), offsetOf(location), names);
  return { length, addresses: addresses.join() };
}
