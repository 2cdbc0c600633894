// Who calls, reads and writes a place: what the code shows, and what the run so far has done through pointers.
import { Disassembly } from '../../asm/unassemble';
import { contains, locationText } from '../../machine/description';
import { plural } from '../../machine/format';
import { locate, offsetOf, spaceOf, type Location } from '../../machine/location';
import { WATCH_READ, WATCH_WRITE } from '../../machine/probe';
import { watchedRange } from '../breakpoints/watched-range';
import type { Debugger } from '../debugger';
import { executedIn } from '../execution/code-data-logger';
import { compile } from '../expression/compile';
import type { Operation } from '../stop';
import type { Debuggee } from '../target';

interface Range {
  readonly location: Location;
  readonly length: number;
}

const USES = ['Called by', 'Jumped to from', 'Its address is in', 'Read by', 'Written by'] as const;
const MAX_LISTED = 100;

type Use = (typeof USES)[number];
type Note = (use: Use, at: Location, times?: number) => void;

/** Throws at once if the expression is no place. */
export function crossReferences(
  debug: Debugger,
  debuggee: Debuggee,
  code: Location,
  expression: string,
): Operation<string> {
  const range = rangeOf(debuggee, code, expression);
  const found = new Map(USES.map((use) => [use, new Map<Location, number>()]));
  const note: Note = (use, at, times = 0) => void found.get(use)?.set(at, (found.get(use)?.get(at) ?? 0) + times);
  const routineOf = searchCode(debuggee, range, note);
  const row = ([at, times]: [Location, number]): string => {
    const isCode = debuggee.map.lineAt(at)?.kind !== 'data' && routineOf(at) !== undefined;
    const { mnemonic, operands } = debuggee.instructionAt(at);
    const text = isCode || times > 0 ? `${mnemonic} ${operands}` : 'a table';
    const routine = debuggee.map.routineAt(at)?.name ?? routineOf(at) ?? '';
    return `  ${debuggee.statementText(at).padEnd(18)} ${routine.padEnd(16)} ${text.padEnd(22)} ${times > 0 ? plural(times, 'time') : ''}`.trimEnd();
  };
  return (function* () {
    yield* searchRun(debug, debuggee, range, note);
    const lines = [...found].flatMap(([use, places]) => {
      const rows = [...places]
        .sort(([a], [b]) => a - b)
        .slice(0, MAX_LISTED)
        .map(row);
      const more = places.size > MAX_LISTED ? [`  and ${places.size - MAX_LISTED} more`] : [];
      return rows.length > 0 ? [`${use}:`, ...rows, ...more] : [];
    });
    return (
      lines.join('\n') || `Nothing that was found uses ${locationText(debuggee.machine.description, range.location)}.`
    );
  })();
}

/** A number that is no data address is one in the program. */
function rangeOf(debuggee: Debuggee, code: Location, expression: string): Range {
  const { machine, home } = debuggee;
  const result = compile(expression, debuggee, code);
  const isBare =
    !result.place?.() && result.target?.() === undefined && result.value() >= 0 && result.value() <= 0xffffff;
  const location =
    isBare && machine.dataLocation(result.value(), code) === undefined
      ? locate(spaceOf(home), result.value())
      : undefined;
  return location !== undefined && contains(machine.description, location)
    ? { location, length: 1 }
    : watchedRange(debuggee, code, expression);
}

/** Returns a function that names the routine of an instruction, as a generated listing does. */
function searchCode(debuggee: Debuggee, { location, length }: Range, note: Note): (at: Location) => string | undefined {
  const { machine, map, home, language } = debuggee;
  const space = spaceOf(home);
  const [{ ranges, entries, lines }] = map.programs;
  const inSpace = (each: Location): boolean => spaceOf(each) === space;
  const end = Math.max(
    0,
    ...ranges.filter(({ start }) => inSpace(start)).map((range) => offsetOf(range.start) + range.length),
  );
  const executed = executedIn(debuggee);
  for (const line of lines) if (line.kind === 'code' && inSpace(line.location)) executed.add(offsetOf(line.location));
  const region = {
    read: debuggee.readerOf(space),
    start: offsetOf(home),
    end,
    entries: entries.filter(inSpace).map(offsetOf),
  };
  const { code, labels } = new Disassembly(language, region, { log: { executed }, isListing: true });

  const isWanted = (each: Location | undefined): boolean =>
    each !== undefined && each >= location && each < location + length;
  const banks = machine.description.banks ?? [];
  const isWantedData = (address: number): boolean => {
    const cell = machine.dataLocation(address, home);
    // The code does not show which bank will be selected.
    return (
      isWanted(cell) ||
      (cell !== undefined &&
        banks.includes(spaceOf(cell)) &&
        banks.some((bank) => isWanted(locate(bank, offsetOf(cell)))))
    );
  };
  for (const [at, { mnemonic, target }] of code.instructions) {
    if (target !== undefined && isWanted(locate(space, target)))
      note(language.instructionSet.calls.test(mnemonic) ? 'Called by' : 'Jumped to from', locate(space, at));
  }
  for (const { target, content, parts } of code.pointers) {
    if (parts.length > 0 && (content === 'ram' ? isWantedData(target) : isWanted(locate(space, target))))
      note('Its address is in', locate(space, parts[0].at));
  }
  for (const [at, { target }] of code.tableEntries)
    if (isWanted(locate(space, target))) note('Its address is in', locate(space, at));
  for (const { at, address, reads, writes } of code.findings.accesses) {
    if (reads && isWantedData(address)) note('Read by', locate(space, at));
    if (writes && isWantedData(address)) note('Written by', locate(space, at));
  }
  const routines = [...labels.kinds].flatMap(([offset, kind]) => (kind === 'sub' ? offset : [])).sort((a, b) => a - b);
  return (at) =>
    inSpace(at) && code.instructions.has(offsetOf(at))
      ? (labels.at(routines.findLast((start) => start <= offsetOf(at)) ?? -1) ?? '')
      : undefined;
}

function* searchRun(debug: Debugger, debuggee: Debuggee, { location, length }: Range, note: Note): Operation<void> {
  const { probe, description } = debuggee.machine;
  const watches = description.spaces.map(({ size }) => new Uint8Array(size));
  watches[spaceOf(location)].fill(WATCH_READ | WATCH_WRITE, offsetOf(location), offsetOf(location) + length);
  yield* debug.revisit(debug.rewinder.earliest, (until) => {
    const usual = probe.watches;
    probe.watches = watches;
    debug.monitor.run(until, (user, events) => {
      for (const { kind, at } of user === debuggee ? events : []) {
        if (kind === 'read' || kind === 'write') note(kind === 'read' ? 'Read by' : 'Written by', at, 1);
      }
    });
    probe.watches = usual;
  });
}
