// Carries a run on in a new build. New machines get a copy of the old ones' state, so a refusal leaves the run as it was.
import type { Launched, Program } from '../../chips/definition';
import { isSame } from '../../machine/bytes';
import { applyInput } from '../../machine/input';
import { locate, offsetOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { bytesOf, leavesOf } from '../../machine/snapshot';
import type { Unit } from '../../machine/unit';
import type { Debugger } from '../debugger';
import type { Stop } from '../stop';
import type { Debuggee } from '../target';
import { isSameBuild, Moves } from './moves';
import { checkVariables, planFor, Unsafe, type Plan } from './plan';
import { carryVariables } from './variables';

/** A running program is given this long to halt, and as long again to leave a line that has been deleted. */
const WAIT_SECONDS = 0.1;
const LOOKS = 200;

export function isSameProgram(first: Program, second: Program): boolean {
  if ('build' in first) return 'build' in second && isSameBuild(first.build, second.build);
  return 'bytes' in second && isSame(first.bytes, second.bytes);
}

export class Transplant {
  /** By unit. Undefined for a binary, which has not changed. */
  readonly moves: readonly (Moves | undefined)[];

  /** Like the methods, it throws `Unsafe`. */
  constructor(
    private readonly debug: Debugger,
    programs: readonly Program[],
  ) {
    const { debuggees, launched, host, rig } = debug.target;
    this.moves = debuggees.map((debuggee, unit) => {
      const program = programs[unit];
      if (!debuggee.build || !('build' in program)) {
        if (isSameProgram(launched.programs[unit], program)) return undefined;
        throw new Unsafe(`${host.nameOf(program.path)} is a binary, which has no lines to follow`);
      }
      const moves = new Moves(debuggee.build, program.build);
      checkVariables(debuggee, moves);
      return moves;
    });
    if (rig.future.some(({ input }) => input.kind === 'memory' && input.isLasting)) {
      throw new Unsafe('the card was written from outside later on; go to the latest moment first');
    }
  }

  /** Runs on until the edit is safe, preferably while halted between two frames. Returns any stop that comes first. */
  runToSafePoint(): Stop | undefined {
    const { debug } = this;
    const { rig } = debug.target;
    const span = Math.ceil((WAIT_SECONDS * rig.momentsPerSecond) / LOOKS);
    debug.horizon = Infinity;
    for (let look = 0; look < 2 * LOOKS; look++) {
      if ((look >= LOOKS || rig.units.every(({ activity }) => activity === 'halted')) && this.isPossible()) break;
      const running = debug.run(undefined, rig.moment + span);
      let next = running.next();
      while (!next.done) next = running.next();
      if (next.value.reason !== 'step') return next.value;
    }
    return undefined;
  }

  /** `fresh` is at reset. Returns sentences for the user. */
  into(fresh: Launched): string[] {
    const { target } = this.debug;
    const { rig } = target;
    const plans = this.plans();
    rig.catchUp();
    const notes = target.debuggees.flatMap((debuggee, unit) => {
      const [moves, plan] = [this.moves[unit], plans[unit]];
      const { machine } = fresh.units[unit];
      const program = moves ? programCells(debuggee, fresh.units[unit], moves) : [];
      copyState(debuggee.machine, machine);
      for (const [location, value] of program) if (machine.peek(location) !== value) machine.poke(location, value);
      return moves && plan ? [...carryOut(plan, moves, machine), ...carryVariables(debuggee, moves, machine)] : [];
    });
    const buttons = rig.future.filter(({ input }) => input.kind === 'button');
    fresh.rig.setFuture(this.debug.isInPast() ? rig.pendingReleases() : buttons);
    return notes;
  }

  private plans(): (Plan | undefined)[] {
    const { debuggees, launched } = this.debug.target;
    return this.moves.map(
      (moves, unit) => moves && planFor(debuggees[unit], moves, launched.units[unit].heldAddresses?.() ?? []),
    );
  }

  private isPossible(): boolean {
    try {
      this.plans();
      return true;
    } catch (error) {
      if (error instanceof Unsafe) return false;
      throw error;
    }
  }
}

function copyState(from: Machine, to: Machine): void {
  const [sources, targets] = [from, to].map(({ state, notes }) => leavesOf({ state, notes }));
  sources.forEach((source, index) => {
    const bytes = bytesOf(source);
    const target = targets[index];
    if (bytes) bytesOf(target)?.set(bytes);
    else target.owner[target.key] = source.owner[source.key];
  });
  to.restored();
}

/** The cells to write for the new program. If it lies in RAM, data that the old one has changed keep their values. */
function programCells(debuggee: Debuggee, { machine, programs }: Unit, moves: Moves): Map<Location, number> {
  const { before, after } = moves;
  const { spaces } = machine.description;
  const cells = new Map<Location, number>();
  const filled = new Set([before, after].flatMap(({ build }) => build.images.map(({ space }) => space)));
  const isRam = [...filled].some((space) => spaces[space].takesNewCode);
  // The firmware's ranges are included, since they hold the program's start address.
  const ranges = isRam
    ? programs.flatMap((each) => each.ranges)
    : Array.from(filled, (space) => ({ start: locate(space, 0), length: spaces[space].size }));
  for (const { start, length } of ranges)
    for (let at = start; at < start + length; at++) cells.set(at, machine.peek(at));
  for (const { location, length } of isRam ? before.map.lines : []) {
    for (let at = location; at < location + length; at++) {
      const value = debuggee.machine.peek(at);
      const to = value === before.cellAt(at) ? undefined : moves.cell(at);
      const isEditedCode =
        to !== undefined && before.map.lineAt(at)?.kind === 'code' && after.cellAt(to) !== before.cellAt(at);
      if (to !== undefined && !isEditedCode) cells.set(to, value);
    }
  }
  return cells;
}

function carryOut({ pc, calls, addresses }: Plan, moves: Moves, machine: Machine): string[] {
  for (const { held, to } of addresses) {
    for (const input of to === undefined ? [] : (held.rewrite?.(to) ?? [])) {
      const isCarried = input.kind === 'memory' && moves.before.map.lineAt(input.location);
      const location = isCarried ? moves.cell(input.location) : undefined;
      if (!isCarried) applyInput(machine, input);
      else if (location !== undefined) applyInput(machine, { ...input, location });
    }
  }
  machine.calls.move(calls, (site) => moves.cell(site));
  machine.dataStack?.use.move((site) => moves.cell(site));
  if (pc !== machine.pc) machine.writeRegister('PC', offsetOf(pc));
  const namesOf = (areFollowed: boolean): string =>
    [...new Set(addresses.filter(({ to }) => (to !== undefined) === areFollowed).map(({ held }) => held.name))].join(
      ', ',
    );
  const [followed, lost] = [namesOf(true), namesOf(false)];
  const others = followed
    ? `Its address is updated in ${followed}, but no other copy is.`
    : 'No copy of its address is updated.';
  return [
    ...(moves.hasDataMoved ? [`Data has moved. ${others}`] : []),
    ...(lost ? [`What ${lost} pointed at is gone.`] : []),
  ];
}
