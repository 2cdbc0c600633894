import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import type { ProgramMap } from './program-map';
import { USE, type Traps } from '../execution/traps';
import type { Variable } from './variables';

/** After an instruction has run this often, it is no longer trapped. */
const SIGHTINGS = 16;

/**
 * Which bank each of the user's variables lives in. It is the machine's usual one, unless the program has been seen to
 * use the variable in another bank and never in that one. Each instruction that names one is trapped until that is clear.
 */
export class Banks {
  /** Called when a variable has turned out to be somewhere else. */
  onMove: (() => void) | undefined;
  private readonly banks: readonly number[];
  /** Of each variable that has a bank. */
  private readonly homes = new Map<Variable, { location: Location; seenIn?: number }>();
  private readonly awaited = new Map<Location, { variables: Variable[]; left: number }>();

  constructor(
    private readonly debuggee: { readonly machine: Machine; readonly map: ProgramMap; readonly traps: Traps },
  ) {
    const { machine, map, traps } = debuggee;
    this.banks = machine.description.banks ?? [];
    const programs = this.banks.length > 0 ? map.programs.filter(({ isFirmware }) => !isFirmware) : [];
    for (const symbol of programs.flatMap(({ symbols }) => symbols)) {
      if (symbol.kind !== 'variable' || symbol.location !== undefined) continue;
      const variable: Variable = symbol;
      if (!this.banks.includes(spaceOf(machine.dataLocation(variable.value, machine.pc) ?? 0))) continue;
      this.homes.set(variable, { location: locate(this.banks[0], offsetOf(variable.value)) });
      for (const use of variable.uses ?? []) {
        this.awaited.set(use, { variables: [...(this.awaited.get(use)?.variables ?? []), variable], left: SIGHTINGS });
        traps.set(use, USE, true);
      }
    }
  }

  /** Undefined for a variable that has no bank. */
  locationOf(variable: Variable): Location | undefined {
    return this.homes.get(variable)?.location;
  }

  /** The same, as an object whose location is updated if the variable turns out to be in another bank. */
  homeOf(variable: Variable): { readonly location: Location } | undefined {
    return this.homes.get(variable);
  }

  /** The instruction at `pc`, which is trapped for `USE`, is about to run. */
  observe(pc: Location): void {
    const { machine, traps } = this.debuggee;
    const use = this.awaited.get(pc);
    if (!use) return;
    const [usual] = this.banks;
    for (const variable of use.variables) {
      const home = this.homes.get(variable);
      const before = home?.seenIn;
      if (!home || before === usual) continue;
      const space = spaceOf(machine.dataLocation(variable.value, pc) ?? 0);
      Object.assign(home, { seenIn: space, location: locate(space, offsetOf(variable.value)) });
      if (space !== (before ?? usual)) this.onMove?.();
    }
    const isSettled = use.variables.every((variable) => this.homes.get(variable)?.seenIn === usual);
    if (isSettled || --use.left === 0) traps.set(pc, USE, false);
  }
}
