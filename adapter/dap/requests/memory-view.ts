// The memory view's requests. They answer while the program runs too, and edits go through `writeMemory`.
import { watchedRange } from '../../../core/debug/breakpoints/watched-range';
import { bitPicture, cellName, MAX_PICTURE_DOTS } from '../../../core/debug/views/memory';
import type { Debuggee } from '../../../core/debug/target';
import { contains } from '../../../core/machine/description';
import { InputError } from '../../../core/machine/errors';
import { locate, offsetOf, spaceOf, type Location } from '../../../core/machine/location';
import type { MemoryRequests } from '../../messages';
import type { Args } from '../args';
import { referenceOf } from '../references';
import type { Adapter } from '../adapter';

const MAX_CELLS = 4096;

type Handlers = { readonly [Name in keyof MemoryRequests]: (adapter: Adapter, args: Args) => MemoryRequests[Name][1] };

function placeIn({ session }: Adapter, args: Args): { debuggee: Debuggee; location: Location } {
  const debuggee = session.debuggee(args.get('unit', 'integer'));
  const { description } = debuggee.machine;
  const [space, offset] = [args.get('space', 'integer'), args.get('offset', 'integer')];
  const isInside = space >= 0 && offset >= 0 && offset < (description.spaces.at(space)?.size ?? 0);
  if (!isInside || !contains(description, locate(space, offset))) throw new InputError('that is outside the memory');
  return { debuggee, location: locate(space, offset) };
}

function between(args: Args, name: string, most: number): number {
  const value = args.get(name, 'integer');
  if (value < 1 || value > most) throw new InputError(`'${name}' must be from 1 to ${most}`);
  return value;
}

export const memoryViewRequests: Handlers = {
  'pocket/spaces': ({ session }) => ({
    units: session.target.debuggees.map(({ name, machine }) => {
      const { spaces, banks } = machine.description;
      return {
        name,
        spaces,
        usual:
          banks?.[0] ??
          Math.max(
            spaces.findIndex(({ holdsVariables }) => holdsVariables),
            0,
          ),
      };
    }),
  }),

  'pocket/cells'(adapter, args) {
    const { debuggee, location } = placeIn(adapter, args);
    const { size } = debuggee.machine.description.spaces[spaceOf(location)];
    const length = Math.min(between(args, 'count', MAX_CELLS), size - offsetOf(location));
    const locations = Array.from({ length }, (_, at) => location + at);
    return {
      memoryReference: referenceOf(debuggee, location),
      values: locations.map((each) => debuggee.machine.peek(each)),
      names: args.raw.named === true ? locations.map((each) => cellName(debuggee, each, debuggee.home)) : undefined,
    };
  },

  'pocket/picture'(adapter, args) {
    const { debuggee, location } = placeIn(adapter, args);
    const [width, height] = ['width', 'height'].map((name) => between(args, name, MAX_PICTURE_DOTS));
    return { rows: bitPicture(debuggee, location, { width, height, isUpright: args.raw.isUpright === true }) };
  },

  'pocket/place'({ session }, args) {
    const debuggee = session.debuggee(args.get('unit', 'integer'));
    const { location } = watchedRange(debuggee, debuggee.home, args.get('expression', 'string'));
    return { space: spaceOf(location), offset: offsetOf(location) };
  },
};
