import type { InlayHint, Range } from 'vscode-languageserver';
import type { Expansion, LineEntry } from '../../../core/machine/debug-info';
import { plural } from '../../../core/machine/format';
import { NO_NAMES } from '../../../core/machine/instruction-set';
import { offsetOf, spaceOf } from '../../../core/machine/location';
import type { View } from '../workspace';

export interface LineCost {
  readonly bytes: number[];
  /** The fewest, with each instruction run once. */
  cycles: number;
  /** The statement, or the expansion, that is counted: the first. */
  readonly counted: LineEntry | Expansion;
}

/** By line, from 1. A macro's call costs what its expansion does. Lines with an error are left out. */
export function lineCosts({ analysis: { build }, file }: View, first: number, last: number): Map<number, LineCost> {
  const costs = new Map<number, LineCost>();
  for (const entry of build.lines) {
    const image = build.images.find(({ space }) => space === spaceOf(entry.location));
    if (entry.kind !== 'code' || !image) continue;
    const charge = (counted: LineEntry | Expansion): void => {
      const { file: path, line } = 'call' in counted ? counted.call : counted;
      if (path !== file.path || line < first || line > last) return;
      const cost = costs.get(line) ?? { bytes: [], cycles: 0, counted };
      costs.set(line, cost);
      if (cost.counted !== counted) return;
      const start = offsetOf(entry.location);
      cost.bytes.push(...image.bytes.subarray(start, start + entry.length));
      for (let at = start; at < start + entry.length;) {
        const instruction = build.language.instructionSet.disassemble(
          (offset) => image.bytes[offset] ?? 0,
          at,
          NO_NAMES,
        );
        cost.cycles += instruction.cycles;
        at += instruction.length;
      }
    };
    charge(entry);
    for (let expansion = entry.expansion; expansion; expansion = expansion.outer) charge(expansion);
  }
  for (const { file: path, line, severity } of build.diagnostics) {
    if (path === file.path && severity === 'error') costs.delete(line);
  }
  return costs;
}

export function cycleHints(view: View, { start, end }: Range): InlayHint[] {
  return Array.from(lineCosts(view, start.line + 1, end.line + 1), ([line, { cycles }]) => {
    const text = view.file.lines[line - 1];
    const character = text.slice(0, view.analysis.shapeOf(text).end).trimEnd().length;
    return { position: { line: line - 1, character }, label: plural(cycles, 'cycle'), paddingLeft: true };
  });
}
