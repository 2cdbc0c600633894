import { contains } from '../../machine/description';
import { InputError } from '../../machine/errors';
import { spaceOf, type Location } from '../../machine/location';
import { compile } from '../expression/compile';
import { locationOfPlace } from '../expression/place';
import type { Debuggee } from '../target';

/** Such as `enemies[1].y`, which a new build may move. */
const MEMBER = /^(\w+)(?:\[\d+\]|\.\w+)+$/;

/** The memory that an expression names: a variable, a register, a label, a whole space, or a bare data address. */
export function watchedRange(
  debuggee: Debuggee,
  code: Location,
  expression: string,
  wantedLength?: number,
): { location: Location; length: number; variable?: string } {
  const { machine } = debuggee;
  const { description } = machine;
  const result = compile(expression, debuggee, code);
  const place = result.place?.();
  const bare = (): Location | undefined =>
    result.value() >= 0 ? machine.dataLocation(result.value(), code) : undefined;
  const location = place ? locationOfPlace(place) : (result.target?.() ?? bare());
  if (location === undefined || !contains(description, location)) {
    throw new InputError(
      `'${expression}' is not in memory${place ? '; use a conditional breakpoint for a CPU register' : ''}`,
    );
  }
  const natural = result.isSpace
    ? description.spaces[spaceOf(location)].size
    : place?.kind === 'memory'
      ? place.length
      : 1;
  const length = wantedLength ?? natural;
  if (length < 1 || length > 0xffffff || !contains(description, location + length - 1)) {
    throw new InputError(`${length} bytes from there do not fit in ${description.spaces[spaceOf(location)].name}`);
  }
  const { vocabulary } = debuggee;
  const symbol = wantedLength === undefined ? vocabulary.find(expression, code) : undefined;
  // Where the name could also mean a byte of another bank, it is this byte that is meant.
  const isNamed = symbol?.kind === 'variable' && vocabulary.locationOf(symbol, debuggee.home) === location;
  const isMember = wantedLength === undefined && vocabulary.isAllocated(MEMBER.exec(expression)?.[1] ?? '', code);
  return { location, length, variable: isNamed ? symbol.name : isMember ? expression : undefined };
}
