import type { SourcePosition } from '../../machine/debug-info';
import type { Location } from '../../machine/location';
import { expansionsOf } from '../symbols/program-map';
import { noCalls, type CallCounts, type CallNode, type Cost } from './call-tree';
import type { Profile } from './profiler';

export interface LineCost extends SourcePosition {
  cycles: number;
  hits: number;
}

const SUMMARY_ROWS = 12;

function nodesUnder(node: CallNode): CallNode[] {
  return [node, ...[...node.children.values()].flatMap(nodesUnder)];
}

function selfCost({ costs }: CallNode, unit: keyof Cost): number {
  let sum = 0;
  for (const cost of costs.values()) sum += cost[unit];
  return sum;
}

/** Not counting halted ones. */
export function executedCycles({ root, halted }: Profile): number {
  return nodesUnder(root).reduce((sum, node) => sum + (node === halted ? 0 : selfCost(node, 'cycles')), 0);
}

/** Every line of code, executed or not. A macro's cost is on its body's lines, and again on each call. */
export function lineCosts({ root, debuggee }: Profile, withFirmware = true): LineCost[] {
  const byLocation = new Map<Location, Cost[]>();
  for (const { costs } of nodesUnder(root)) {
    for (const [location, cost] of costs) byLocation.set(location, [...(byLocation.get(location) ?? []), cost]);
  }
  const lines = new Map<string, LineCost>();
  const add = ({ file, line }: SourcePosition, cycles: number, hits: number): void => {
    const known = lines.get(`${line}:${file}`) ?? { file, line, cycles: 0, hits: 0 };
    lines.set(`${line}:${file}`, { file, line, cycles: known.cycles + cycles, hits: known.hits + hits });
  };
  const sum = (location: Location, unit: keyof Cost): number =>
    byLocation.get(location)?.reduce((total, cost) => total + cost[unit], 0) ?? 0;
  const programs = debuggee.map.programs.filter(({ isFirmware }) => withFirmware || !isFirmware);
  for (const entry of programs.flatMap((program) => program.lines).filter(({ kind }) => kind === 'code')) {
    const { location, length } = entry;
    let cycles = 0;
    for (let at = location; at < location + length; at++) cycles += sum(at, 'cycles');
    add(entry, cycles, sum(location, 'hits'));
    for (const expansion of expansionsOf(entry)) {
      add(expansion.call, cycles, debuggee.map.startOf(expansion) === location ? sum(location, 'hits') : 0);
    }
  }
  return [...lines.values()].sort((a, b) => a.line - b.line);
}

/** Line coverage of the users' programs, as an lcov tracefile. */
export function lcovOf(profiles: readonly Profile[]): string {
  return lcovOfLines(lineHits(profiles));
}

/** The lines of the users' programs. */
export function lineHits(profiles: readonly Profile[]): LineCost[] {
  return profiles.flatMap((profile) => lineCosts(profile, false));
}

/** A line may be given many times, and its hits add up. */
export function lcovOfLines(counts: readonly Omit<LineCost, 'cycles'>[]): string {
  const files = new Map<string, Map<number, number>>();
  for (const { file, line, hits } of counts) {
    const lines = files.get(file) ?? new Map<number, number>();
    files.set(file, lines.set(line, (lines.get(line) ?? 0) + hits));
  }
  const records = [...files].flatMap(([file, lines]) => [
    `SF:${file}`,
    ...[...lines].map(([line, hits]) => `DA:${line},${hits}`),
    `LF:${lines.size}`,
    `LH:${[...lines.values()].filter((hits) => hits > 0).length}`,
    'end_of_record',
  ]);
  return ['TN:', ...records, ''].join('\n');
}

/** V8's format. Hit counts and position ticks are cycles; times are emulated, with one sample for each node. */
export function cpuProfileOf({ root, debuggee }: Profile, urlOf: (path: string) => string): string {
  const all = nodesUnder(root);
  const ids = new Map(all.map((node, index) => [node, index + 1]));
  const nodes = all.map((node) => {
    const position = node.entry === undefined ? undefined : debuggee.positionOf(node.entry);
    const url = position ? urlOf(position.file) : '';
    const ticks = new Map<number, number>();
    for (const [location, { cycles }] of node.costs) {
      const at = debuggee.positionOf(location);
      if (at && at.file === position?.file) ticks.set(at.line, (ticks.get(at.line) ?? 0) + cycles);
    }
    return {
      id: ids.get(node),
      callFrame: {
        functionName: node.name,
        scriptId: '0',
        url,
        lineNumber: (position?.line ?? 0) - 1,
        columnNumber: 0,
      },
      hitCount: selfCost(node, 'cycles'),
      children: Array.from(node.children.values(), (child) => ids.get(child)),
      positionTicks: Array.from(ticks, ([line, cycles]) => ({ line, ticks: cycles })),
    };
  });
  const busy = all.filter(({ costs }) => costs.size > 0);
  const { ticksPerSecond } = debuggee.machine.description;
  // A sample lasts until the next one, so a closing sample ends the last.
  const timeDeltas = [0, ...busy.map((node) => Math.round((selfCost(node, 'ticks') / ticksPerSecond) * 1e6))];
  const samples = [...busy, root].map((node) => ids.get(node));
  const endTime = timeDeltas.reduce((sum, delta) => sum + delta);
  return JSON.stringify({ nodes, startTime: 0, endTime, samples, timeDeltas });
}

/** The routines that take the most cycles, as a table. */
export function profileSummary(profile: Profile, count = SUMMARY_ROWS): string {
  const routines = new Map<string, { self: number; total: number; calls: CallCounts }>();
  const nameOf = distinctNames(profile);
  const visit = (node: CallNode, callers: ReadonlySet<string>): number => {
    const [name, self] = [nameOf(node), selfCost(node, 'cycles')];
    const chain = new Set(callers).add(name);
    const total = [...node.children.values()].reduce((sum, child) => sum + visit(child, chain), self);
    const known = routines.get(name) ?? { self: 0, total: 0, calls: noCalls() };
    routines.set(name, {
      self: known.self + self,
      total: known.total + (callers.has(name) ? 0 : total),
      calls: addedCalls(known.calls, node.calls),
    });
    return total;
  };
  const whole = visit(profile.root, new Set());
  const share = (cycles: number): string =>
    `${cycles} ${((100 * cycles) / whole).toFixed(1).padStart(5)}%`.padStart(19);
  const columns = (cells: readonly (string | number)[]): string =>
    cells.map((cell) => ` ${String(cell).padStart(7)}`).join('');
  const callColumns = ({ begun, ended, cycles, least, most }: CallCounts): string =>
    columns([begun || '', ...(ended > 0 ? [least, Math.round(cycles / ended), most] : ['', '', ''])]);
  const rows = [...routines].filter(([, { self }]) => self > 0).sort(([, a], [, b]) => b.self - a.self);
  return [
    `${columns(['calls', 'least', 'mean', 'most'])}${'own cycles'.padStart(19)}${'with callees'.padStart(19)}  function`,
    ...rows
      .slice(0, count)
      .map(([name, { self, total, calls }]) => `${callColumns(calls)}${share(self)}${share(total)}  ${name}`),
  ].join('\n');
}

/** A name that both the program and the firmware have is followed by its memory, as in `tick (ROM)`. */
function distinctNames({ root, debuggee }: Profile): (node: CallNode) => string {
  const memoryOf = ({ entry }: CallNode): string => (entry === undefined ? '' : debuggee.codeLabelOf(entry));
  const memories = new Map<string, Set<string>>();
  for (const node of nodesUnder(root))
    memories.set(node.name, (memories.get(node.name) ?? new Set<string>()).add(memoryOf(node)));
  return (node) => (memories.get(node.name)?.size === 1 ? node.name : `${node.name} (${memoryOf(node)})`);
}

function addedCalls(a: CallCounts, b: CallCounts): CallCounts {
  return {
    begun: a.begun + b.begun,
    ended: a.ended + b.ended,
    cycles: a.cycles + b.cycles,
    least: Math.min(a.least, b.least),
    most: Math.max(a.most, b.most),
  };
}
