// Where a game holds addresses in flash. They are read through TRH:TRL alone, so its code shows which cells are such.
import { TRANSITION } from '../../machine/call-stack';
import type { DebugInfo } from '../../machine/debug-info';
import { hex } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import type { HeldAddress } from '../../machine/unit';
import { locationOf } from './cpu/memory-map';
import { SFR_START, STACK_START, TRH, TRL } from './sfr';
import { FLASH, RAM1 } from './spaces';

/** One half of an address, on its way into or out of TRH:TRL. */
interface Half {
  readonly register: number;
  readonly start: Location;
  readonly end: Location;
  /** The cell that it comes from or goes to, or else its value. */
  readonly cell?: Location;
  readonly value?: number;
}

// Opcodes, whose lowest bit is the ninth of the address.
const [LD, ST, MOV, PUSH, POP] = [0x02, 0x12, 0x22, 0x60, 0x70];
const BIOS_TICK = 0x130;
/** The page that the BIOS is to read or write, high byte first. */
const FLASH_ARGUMENT = 0x7e;
/** Bytes of code between the two halves of one copy. */
const LONGEST_GAP = 4;

export function heldAddresses(machine: Machine, { lines, symbols }: DebugInfo): HeldAddress[] {
  const { calls, pc } = machine;
  const service = calls.find(TRANSITION);
  if (spaceOf(pc) !== FLASH && service < 0) return [];
  const inCells = (name: string, low: Location, high: Location): HeldAddress => ({
    name,
    location: locate(FLASH, (machine.peek(high) << 8) | machine.peek(low)),
    rewrite: (to) => [
      { kind: 'memory', location: low, values: [to & 0xff] },
      { kind: 'memory', location: high, values: [(to >> 8) & 0xff] },
    ],
  });
  const nameOf = (cell: Location): string =>
    symbols.find(({ kind, value }) => kind === 'variable' && value === offsetOf(cell))?.name ??
    `ram1[0x${hex(offsetOf(cell))}]`;

  const table = inCells('TRH:TRL', locationOf(TRL), locationOf(TRH));
  const held = new Map<string, HeldAddress>();
  const halves = lines.flatMap(({ kind, location }) => (kind === 'code' ? halfAt(machine, location) : []));
  for (const [first, second] of neighbours(halves).filter(
    ([a, b]) => a.register !== b.register && Math.abs(b.start - a.end) <= LONGEST_GAP,
  )) {
    const [low, high] = first.register === TRL ? [first, second] : [second, first];
    const copy = low.cell && high.cell ? inCells(nameOf(low.cell), low.cell, high.cell) : undefined;
    if (copy) held.set(`${low.cell} ${high.cell}`, copy);
    if (pc > first.start && pc < second.end) {
      const constant =
        low.value === undefined || high.value === undefined ? undefined : locate(FLASH, (high.value << 8) | low.value);
      const locations = constant ? [constant] : [table.location, copy?.location ?? table.location];
      return locations.map((location) => ({ name: 'an address that is half copied', location }));
    }
  }
  const levels = Array.from({ length: Math.max(0, calls.real.level() + 1 - STACK_START) }, (_, at) => STACK_START + at);
  const pushed = (level: number): number | undefined => {
    const pusher = calls.use.pusherOf(level);
    return pusher && spaceOf(pusher) === FLASH ? operandOf(machine, pusher, PUSH) : undefined;
  };
  for (const [low, high] of neighbours(levels).flatMap((pair) => [pair, pair.toReversed()])) {
    const isFree = !held.has(String(Math.min(low, high) - 1));
    if (isFree && pushed(low) === TRL && pushed(high) === TRH)
      held.set(String(Math.min(low, high)), inCells('the stack', locationOf(low), locationOf(high)));
  }
  if (service < 0 || offsetOf(calls.at(service).entry) === BIOS_TICK) return [table, ...held.values()];
  // The BIOS has TRH:TRL for itself, and the flash chip may be halfway through the page.
  const { location } = inCells('', locate(RAM1, FLASH_ARGUMENT + 1), locate(RAM1, FLASH_ARGUMENT));
  return [{ name: "the BIOS's flash call", location }, ...held.values()];
}

function neighbours<Item>(items: readonly Item[]): Item[][] {
  return items.slice(1).map((item, index) => [items[index], item]);
}

function operandOf(machine: Machine, location: Location, opcode: number): number | undefined {
  const first = machine.peek(location);
  return (first & ~1) === opcode ? ((first & 1) << 8) | machine.peek(location + 1) : undefined;
}

function halfAt(machine: Machine, start: Location): Half[] {
  const isTable = (address: number | undefined): address is number => address === TRL || address === TRH;
  const set = operandOf(machine, start, MOV);
  if (isTable(set)) return [{ register: set, start, end: start + 3, value: machine.peek(start + 2) }];
  return [
    [LD, ST],
    [PUSH, POP],
  ].flatMap(([take, put]) => {
    const [from, to] = [operandOf(machine, start, take), operandOf(machine, start + 2, put)];
    const [register, cell] = isTable(from) ? [from, to] : [to, from];
    if (!isTable(register) || cell === undefined || cell >= SFR_START) return [];
    return { register, start, end: start + 4, cell: locate(RAM1, cell) };
  });
}
