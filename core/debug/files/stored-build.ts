// What a saved state holds of each unit's program: its bytes as they were built, and its labels and variables.
import { programRange, type DebugInfo, type ProgramSymbol } from '../../machine/debug-info';
import { contains, type MachineDescription } from '../../machine/description';
import { offsetOf } from '../../machine/location';
import { damaged, isCount, isLocation, isObject, type Json } from './envelope';
import { decodeBytes, encodeBytes } from './hex-rows';

export type StoredBuild = Pick<DebugInfo, 'ranges' | 'symbols'>;

export function encodeBuild({ ranges, symbols }: StoredBuild): Json {
  const named = symbols.filter(({ isLocal }) => !isLocal);
  return {
    ranges: ranges.map(({ start, bytes }) => ({ start, ...encodeBytes(bytes) })),
    labels: Object.fromEntries(named.flatMap((each) => (each.kind === 'label' ? [[each.name, each.location]] : []))),
    variables: Object.fromEntries(
      named.flatMap((each) =>
        each.kind === 'variable'
          ? [[each.name, { value: each.value, length: each.length, location: each.location }]]
          : [],
      ),
    ),
  };
}

export function decodeBuild(saved: unknown, description: MachineDescription, path: string): StoredBuild {
  const fail = (): never => {
    throw damaged(path, 'what it holds of the program cannot be read');
  };
  if (!isObject(saved) || !Array.isArray(saved.ranges) || !isObject(saved.labels) || !isObject(saved.variables))
    return fail();
  const ranges = saved.ranges.map((range: unknown) => {
    if (!isObject(range) || !isLocation(range.start, description) || !isCount(range.bytes)) return fail();
    const fits = range.bytes < 2 ** 24 && contains(description, range.start + Math.max(0, range.bytes - 1));
    return programRange(range.start, (fits ? decodeBytes(range, range.bytes) : undefined) ?? fail());
  });
  const labels = Object.entries(saved.labels).map(([name, location]): ProgramSymbol => {
    // A label may lie just past the end of its space.
    if (!isCount(location) || ![location, location - 1].some((each) => isLocation(each, description))) return fail();
    return { kind: 'label', name, value: offsetOf(location), location, isLocal: false };
  });
  const variables = Object.entries(saved.variables).map(([name, variable]): ProgramSymbol => {
    const { value, length, location } = isObject(variable) ? variable : fail();
    if (typeof value !== 'number' || !isCount(length)) return fail();
    return {
      kind: 'variable',
      name,
      value,
      length,
      location: isLocation(location, description) ? location : undefined,
      isLocal: false,
    };
  });
  return { ranges, symbols: [...labels, ...variables] };
}
