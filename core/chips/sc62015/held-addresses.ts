// Where a program holds addresses of its own parts. Three bytes seldom fall within it by chance, so all that do are taken.
import type { DebugInfo } from '../../machine/debug-info';
import { locationText } from '../../machine/description';
import { locate, offsetOf, type Location } from '../../machine/location';
import type { Machine } from '../../machine/machine';
import { inRegister, type HeldAddress } from '../../machine/unit';
import type { ObjectCode } from './formats/object';
import { littleEndian, readLittleEndian } from './notation';
import { INTERNAL, MEMORY, MEMORY_SIZE } from './spaces';

/** The registers follow. */
const INTERNAL_RAM_BYTES = 0xec;
const STACK_BYTES = 0x200;

export function heldAddresses(
  machine: Machine,
  { lines, symbols }: DebugInfo,
  { start, bytes }: ObjectCode,
): HeldAddress[] {
  const origin = locate(MEMORY, start);
  const isOwn = (location: Location): boolean => location >= origin && location <= origin + bytes.length;
  const run = (first: Location, length: number): Location[] => Array.from({ length }, (_, at) => first + at);
  const isChanged = (cell: Location): boolean =>
    run(cell, 3).some((at) => at - origin < bytes.length && machine.peek(at) !== bytes[at - origin]);
  const stack = (name: string): Location[] => {
    const top = machine.readRegister(name);
    return run(locate(MEMORY, top), Math.max(0, Math.min(STACK_BYTES, MEMORY_SIZE - 2 - top))).filter(
      (cell) => !isOwn(cell),
    );
  };
  const inCells = (cell: Location, name?: string): HeldAddress[] => {
    const address = readLittleEndian((at) => machine.peek(at), cell, 3);
    if (address >= MEMORY_SIZE || !isOwn(locate(MEMORY, address))) return [];
    return [
      {
        name:
          name ??
          symbols.find((each) => each.kind !== 'constant' && each.location === cell)?.name ??
          locationText(machine.description, cell),
        location: locate(MEMORY, address),
        rewrite: (to) => [{ kind: 'memory', location: cell, values: [...littleEndian(offsetOf(to), 3)] }],
      },
    ];
  };
  const variables = [
    ...run(locate(INTERNAL, 0), INTERNAL_RAM_BYTES - 2),
    ...lines.flatMap(({ kind, location, length }) => (kind === 'data' ? run(location, length) : [])).filter(isChanged),
    ...symbols
      .flatMap((each) =>
        each.kind === 'variable' && each.value >= 0x100 && each.value < MEMORY_SIZE - 2
          ? locate(MEMORY, each.value)
          : [],
      )
      .filter((cell) => !isOwn(cell)),
  ];
  return [
    ...['X', 'Y', 'U'].map((name) => inRegister(machine, name, locate(MEMORY, 0))),
    { name: 'the stack pointer', location: locate(MEMORY, machine.readRegister('S')) },
    ...variables.flatMap((cell) => inCells(cell)),
    ...[...stack('S'), ...stack('U')].flatMap((cell) => inCells(cell, 'the stack')),
  ];
}
