// Call Hierarchy, from the instructions that a build has made, so that macros and every dialect count.
import {
  SymbolKind,
  type CallHierarchyIncomingCall,
  type CallHierarchyItem,
  type CallHierarchyOutgoingCall,
  type Position,
} from 'vscode-languageserver';
import type { Build } from '../../../core/asm/assemble';
import { spanOf, type Span } from '../../../core/asm/source';
import type { Definition } from '../../../core/asm/symbols';
import { expansionsOf } from '../../../core/debug/symbols/program-map';
import { NO_NAMES } from '../../../core/machine/instruction-set';
import { offsetOf, spaceOf } from '../../../core/machine/location';
import { isDefinition } from '../analysis';
import { rangeOf, type View } from '../workspace';
import { occurrenceAt } from './navigation';

interface Call {
  readonly from: Definition;
  readonly to: Definition;
  readonly span: Span;
}

interface CallGraph {
  readonly calls: readonly Call[];
  /** The routine that an offset in the code is part of. */
  routineAt(offset: number): Definition | undefined;
}

const GRAPHS = new WeakMap<Build, CallGraph>();

/** The routine that the name under the cursor is in, or else the one that the line is in. */
export function prepareCallHierarchy(view: View, position: Position): CallHierarchyItem[] | undefined {
  const routine = routineAt(view, position);
  return routine && [itemOf(view, routine)];
}

export function incomingCalls(view: View, { selectionRange }: CallHierarchyItem): CallHierarchyIncomingCall[] {
  const routine = routineAt(view, selectionRange.start);
  const calls = graphOf(view.analysis.build).calls.filter(({ to }) => to === routine);
  return Array.from(new Set(calls.map(({ from }) => from)), (caller) => ({
    from: itemOf(view, caller),
    fromRanges: rangesOf(calls.filter(({ from }) => from === caller)),
  }));
}

export function outgoingCalls(view: View, { selectionRange }: CallHierarchyItem): CallHierarchyOutgoingCall[] {
  const routine = routineAt(view, selectionRange.start);
  const calls = graphOf(view.analysis.build).calls.filter(({ from }) => from === routine);
  return Array.from(new Set(calls.map(({ to }) => to)), (callee) => ({
    to: itemOf(view, callee),
    fromRanges: rangesOf(calls.filter(({ to }) => to === callee)),
  }));
}

/** A client shows them in the caller's file. */
function rangesOf(calls: readonly Call[]): CallHierarchyIncomingCall['fromRanges'] {
  return calls.filter(({ from, span }) => span.file === spanOf(from.token).file).map(({ span }) => rangeOf(span));
}

function routineAt(view: View, position: Position): Definition | undefined {
  const { build } = view.analysis;
  const [{ space }] = build.language.sections;
  const target = occurrenceAt(view, position)?.target;
  const named =
    target && isDefinition(target) && target.kind === 'label' && target.space === space ? target.value : undefined;
  const entry = build.lines.find(
    ({ file, line, kind }) => file === view.file.path && line === position.line + 1 && kind === 'code',
  );
  const offset = named ?? (entry && offsetOf(entry.location));
  return offset === undefined ? undefined : graphOf(build).routineAt(offset);
}

function itemOf({ workspace }: View, { name, token }: Definition): CallHierarchyItem {
  const { uri, range } = workspace.locationOf(spanOf(token));
  return { name, kind: SymbolKind.Function, uri, range, selectionRange: range };
}

function graphOf(build: Build): CallGraph {
  const graph = GRAPHS.get(build) ?? readGraph(build);
  GRAPHS.set(build, graph);
  return graph;
}

/**
 * A routine starts at a label that is called, or at a global one that the code neither runs into nor skips ahead to on
 * a condition. A disassembly's `loc_` labels are local in all but name. A jump to the start of another routine counts as a call.
 */
function readGraph({ language, images, lines, index, sources }: Build): CallGraph {
  const {
    instructionSet: set,
    sections: [{ space }],
  } = language;
  const bytes = images.find((image) => image.space === space)?.bytes;
  const code = lines
    .filter(({ kind, location }) => kind === 'code' && spaceOf(location) === space)
    .map((entry) => {
      const offset = offsetOf(entry.location);
      const { mnemonic, target, successors } = set.disassemble((at) => bytes?.[at] ?? 0, offset, NO_NAMES);
      return { entry, offset, target, successors, isCall: set.calls.test(mnemonic) };
    });
  const offsets = new Set(code.map(({ offset }) => offset));
  const called = new Set(code.filter(({ isCall }) => isCall).map(({ target }) => target));
  const inner = new Set(
    code.flatMap(({ offset, target = -1, successors }) =>
      successors.length > 0 && target > offset ? [...successors, target] : successors,
    ),
  );
  const starts = new Map<number, Definition>();
  for (const label of index.definitions) {
    const { kind, value = -1, name, token } = label;
    if (kind !== 'label' || label.space !== space || !offsets.has(value) || starts.has(value)) continue;
    if (
      called.has(value) ||
      (name === token.text && !name.startsWith('loc_') && (starts.size === 0 || !inner.has(value)))
    )
      starts.set(value, label);
  }
  const sorted = [...starts.keys()].sort((a, b) => a - b);
  const routineAt = (offset: number): Definition | undefined =>
    offsets.has(offset) ? starts.get(sorted.findLast((start) => start <= offset) ?? -1) : undefined;
  const calls = code.flatMap(({ entry, offset, target = -1, isCall }) => {
    const to = starts.get(target);
    const from = to && routineAt(offset);
    if (!to || !from || (from === to && !isCall)) return [];
    const { file, line } = expansionsOf(entry).at(0)?.call ?? entry;
    const text = (sources.files.get(file)?.lines[line - 1] ?? '').replace(/\s*;.*/, '');
    const column = Math.max(text.search(/\S/), 0) + 1;
    return { from, to, span: { file, line, column, length: text.length - column + 1 } };
  });
  return { calls, routineAt };
}
