import { NO_NAMES, type InstructionSet } from './instruction-set';

/** A stretch of one space, with the offsets at which control can enter it. */
export interface Region {
  readonly read: (offset: number) => number;
  readonly start: number;
  readonly end: number;
  readonly entries: readonly number[];
}

export interface Flow {
  /** The length of the instruction at each offset that control reaches. No two overlap. */
  readonly lengths: Map<number, number>;
  /** The offsets that are jumped to or called. */
  readonly targets: Set<number>;
}

/** Tells code from data by following every jump and call. Earlier entries win where two readings overlap. */
export function traceFlow(set: InstructionSet, { read, start, end, entries }: Region): Flow {
  const flow: Flow = { lengths: new Map(), targets: new Set() };
  const claimed = new Uint8Array(end - start);
  const pending = entries.toReversed();
  for (let offset = pending.pop(); offset !== undefined; offset = pending.pop()) {
    if (offset < start || offset >= end || claimed[offset - start]) continue;
    const { length, successors, target } = set.disassemble(read, offset, NO_NAMES);
    const cells = claimed.subarray(offset - start, offset - start + length);
    if (cells.length < length || cells.includes(1)) continue;
    cells.fill(1);
    flow.lengths.set(offset, length);
    if (target !== undefined) {
      flow.targets.add(target);
      pending.push(target);
    }
    pending.push(...successors);
  }
  return flow;
}
