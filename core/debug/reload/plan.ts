// Works out how a unit can go on in a new build, or why it cannot. Nothing here changes the machine.
import type { Call, MovedCall } from '../../machine/call';
import { TRANSITION } from '../../machine/call-stack';
import type { ProgramSymbol } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import { hex } from '../../machine/format';
import { spaceOf, type Location } from '../../machine/location';
import type { HeldAddress } from '../../machine/unit';
import type { Debuggee } from '../target';
import type { Moves } from './moves';
import { isCarried } from './variables';

/** Its message says why, as a clause. */
export class Unsafe extends InputError {}

export interface Plan {
  readonly pc: Location;
  readonly calls: readonly MovedCall[];
  /** `to` is undefined where what it pointed at has gone. */
  readonly addresses: readonly { readonly held: HeldAddress; readonly to: Location | undefined }[];
}

const MOST_NAMED = 3;

/** The checks that do not depend on where the program is now. */
export function checkVariables({ map, machine }: Debuggee, { before, after }: Moves): void {
  const fresh = new Map(after.build.symbols.map((symbol) => [symbol.name, symbol]));
  const locationOf = (symbol: ProgramSymbol): Location | undefined =>
    symbol.kind === 'constant' ? undefined : symbol.location;
  const isInImage = (symbol: ProgramSymbol): boolean => {
    const location = locationOf(symbol);
    return (
      location !== undefined &&
      (symbol.kind === 'label'
        ? before.build.images.some(({ space }) => space === spaceOf(location))
        : before.map.lineAt(location) !== undefined)
    );
  };
  const variables = map.programs[0].symbols.filter((symbol) => symbol.kind !== 'constant' && !isInImage(symbol));
  const moved = variables.flatMap((symbol) => {
    const { name, value } = symbol;
    const heir = fresh.get(name) ?? symbol;
    const now = heir.value;
    return now === value || isCarried(symbol, heir) ? [] : `${name} from 0x${hex(value)} to 0x${hex(now)}`;
  });
  if (moved.length > 0) {
    const more = moved.length > MOST_NAMED ? `, and ${moved.length - MOST_NAMED} more` : '';
    throw new Unsafe(`variables have moved (${moved.slice(0, MOST_NAMED).join(', ')}${more})`);
  }
  for (const { space, start } of before.build.images.filter(
    (image) => machine.description.spaces[image.space].takesNewCode,
  )) {
    if (after.build.images.find((image) => image.space === space)?.start !== start)
      throw new Unsafe('the load address has changed');
  }
  const covered = variables.find((symbol) => {
    const location = locationOf(symbol) ?? machine.dataLocation(symbol.value, machine.pc);
    return location !== undefined && !before.map.programAt(location) && after.map.programAt(location);
  });
  if (covered) throw new Unsafe(`the program has grown over the variable ${covered.name}`);
}

/** The part that depends on where the program is now. */
export function planFor(debuggee: Debuggee, moves: Moves, held: readonly HeldAddress[]): Plan {
  const { machine, returns } = debuggee;
  const { calls } = machine;
  const pc = resumption(debuggee, moves, machine.pc, 'the current line');
  if (pc !== machine.pc && machine.activity === 'skipping') {
    throw new Unsafe('the next instruction is being skipped, and has moved; step once');
  }
  const frames = Array.from({ length: calls.depth }, (_, index) => calls.at(index));
  const lenient = (call: Call): MovedCall[] => {
    try {
      return [planCall(debuggee, moves, call)];
    } catch (error) {
      if (error instanceof Unsafe) return [];
      throw error;
    }
  };
  return {
    pc,
    calls: [
      ...frames.map((call, index) =>
        returns.hasLeft(index) ? { call, moved: movedCall(moves, call) } : planCall(debuggee, moves, call),
      ),
      // Parked calls are another task's, or were abandoned when the stack was reset. So a failure to move one is ignored.
      ...calls.parkedCalls.filter(({ level }) => level > calls.real.level()).flatMap(lenient),
    ],
    addresses: held.flatMap((each) => {
      const to = moves.address(each.location);
      if (to === each.location) return [];
      if (!each.rewrite) throw new Unsafe(`${each.name} points at something that has moved; run on a little`);
      return { held: each, to };
    }),
  };
}

/** Where to go on from, for a routine that is under way at `location`. */
function resumption(debuggee: Debuggee, moves: Moves, location: Location, what: string): Location {
  const { before, after } = moves;
  const moved = moves.code(location);
  if (moved === undefined) throw new Unsafe(`${what}, ${debuggee.placeText(location)}, is gone`);
  const [from, to] = [before.sharedLabelAt(location, after), after.sharedLabelAt(moved, before)];
  if (
    before.map.lineAt(location) &&
    from &&
    to &&
    before.pushesBetween(from.location, location) !== after.pushesBetween(to.location, moved)
  ) {
    throw new Unsafe(
      `${from.name} is under way, and now pushes or pops otherwise above ${debuggee.placeText(location)}`,
    );
  }
  return moved;
}

function movedCall(moves: Moves, call: Call): Call {
  return { ...call, site: moves.cell(call.site) ?? call.site, entry: moves.address(call.entry) ?? call.entry };
}

function planCall(debuggee: Debuggee, moves: Moves, call: Call): MovedCall {
  const { calls } = debuggee.machine;
  const { before, after } = moves;
  const site = resumption(
    debuggee,
    moves,
    call.site,
    call.cause >= 0 ? 'the line that was interrupted' : 'a call that is under way',
  );
  const moved = { ...movedCall(moves, call), site };
  const place = debuggee.placeText(call.site);
  if (call.cause === TRANSITION || (call.level > calls.real.level() && !calls.isParked(call))) {
    if (site === call.site) return { call, moved };
    throw new Unsafe(`the call at ${place} has moved, and its return address is not on the stack`);
  }
  const address = calls.real.returnAddress(call);
  // If a line was inserted right after the call, return to that line.
  const isPlain = call.cause < 0 && before.map.lineAt(call.site) && address === before.instructionAt(call.site).next;
  const returnAddress = isPlain ? after.instructionAt(site).next : moves.code(address);
  if (returnAddress === undefined) throw new Unsafe(`the line to return to from ${place} is gone`);
  return { call, moved, returnAddress };
}
