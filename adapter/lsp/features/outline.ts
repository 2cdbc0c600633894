import {
  FoldingRangeKind,
  SemanticTokensBuilder,
  SymbolKind,
  type DocumentSymbol,
  type FoldingRange,
  type SemanticTokens,
  type SymbolInformation,
} from 'vscode-languageserver';
import type { BuiltIn, Definition } from '../../../core/asm/symbols';
import { shapeText } from '../../../core/machine/value-types';
import { isDefinition } from '../analysis';
import { isCommentLine } from '../line-shape';
import { rangeOf, type View } from '../workspace';

export type Role = Definition['kind'] | 'builtIn';

const STYLES: Record<Role, { kind: SymbolKind; token: string }> = {
  label: { kind: SymbolKind.Function, token: 'function' },
  variable: { kind: SymbolKind.Variable, token: 'variable' },
  constant: { kind: SymbolKind.Constant, token: 'enumMember' },
  macro: { kind: SymbolKind.Method, token: 'macro' },
  builtIn: { kind: SymbolKind.Property, token: 'property' },
  parameter: { kind: SymbolKind.TypeParameter, token: 'parameter' },
  type: { kind: SymbolKind.Struct, token: 'type' },
  field: { kind: SymbolKind.Field, token: 'property' },
};

export const TOKEN_LEGEND = {
  tokenTypes: [...new Set(Object.values(STYLES).map(({ token }) => token))],
  tokenModifiers: ['declaration', 'defaultLibrary'],
};

export function roleOf(target: Definition | BuiltIn): Role {
  if (!isDefinition(target)) return 'builtIn';
  return target.length === undefined ? target.kind : 'variable';
}

export function symbolKindOf(definition: Definition): SymbolKind {
  if (definition.kind === 'constant' && definition.owner) return SymbolKind.EnumMember;
  return definition.kind === 'type' && definition.shape?.type.members
    ? SymbolKind.Enum
    : STYLES[roleOf(definition)].kind;
}

export function isLocal({ name, token }: Definition): boolean {
  return name !== token.text;
}

/** Local names are listed under the label above them, which reaches to the next one. */
export function documentSymbols({ analysis, file }: View): DocumentSymbol[] {
  const symbols: DocumentSymbol[] = [];
  let routine: DocumentSymbol | undefined;
  const closeRoutine = (before: number): void => {
    if (!routine) return;
    let last = before - 1;
    const floor = Math.max(routine.range.end.line, routine.children?.at(-1)?.range.end.line ?? 0);
    while (last > floor && (file.lines[last].trim() === '' || isCommentLine(file.lines[last]))) last--;
    if (last >= floor)
      routine.range = { start: routine.range.start, end: { line: last, character: file.lines[last].length } };
    routine = undefined;
  };
  for (const each of analysis.occurrencesIn(file)) {
    const { target, line, column, length } = each;
    if (!each.isDefinition || !isDefinition(target) || target.kind === 'parameter') continue;
    const name = file.lines[line - 1].slice(column - 1, column - 1 + length);
    const symbol = {
      name,
      kind: symbolKindOf(target),
      detail: target.shape && target.kind !== 'type' ? shapeText(target.shape) : undefined,
      range: rangeOf(each),
      selectionRange: rangeOf(each),
      children: [],
    };
    const type = symbols.at(-1);
    if (type && target.owner && type.name === target.owner.token.text) {
      type.children?.push(symbol);
      type.range = { start: type.range.start, end: symbol.range.end };
      continue;
    }
    if (routine && isLocal(target)) {
      routine.children?.push(symbol);
      continue;
    }
    closeRoutine(line - 1);
    symbols.push(symbol);
    if (target.kind === 'label') routine = symbol;
  }
  closeRoutine(file.lines.length);
  return symbols;
}

/** For a client that cannot nest them. */
export function flatSymbols(view: View): SymbolInformation[] {
  const uri = view.workspace.uriOf(view.file.path);
  const flatten = (
    { name, kind, range, children = [] }: DocumentSymbol,
    containerName?: string,
  ): SymbolInformation[] => [
    { name, kind, location: { uri, range }, containerName },
    ...children.flatMap((child) => flatten(child, name)),
  ];
  return documentSymbols(view).flatMap((symbol) => flatten(symbol));
}

export function foldingRanges(view: View): FoldingRange[] {
  const { analysis, file } = view;
  const blocks = analysis.build.index.blocks.filter(({ first }) => first.file === file);
  const ranges: FoldingRange[] = [
    ...documentSymbols(view).map(({ range }) => ({ startLine: range.start.line, endLine: range.end.line })),
    ...blocks.map(({ first, last }) => ({ startLine: first.number - 1, endLine: last.number - 2 })),
  ];
  file.lines.forEach((line, index) => {
    if (!isCommentLine(line)) return;
    const open = ranges.at(-1);
    if (open?.kind === FoldingRangeKind.Comment && open.endLine === index - 1) open.endLine = index;
    else ranges.push({ startLine: index, endLine: index, kind: FoldingRangeKind.Comment });
  });
  const byStart = new Map(
    ranges.filter((range) => range.endLine > range.startLine).map((range) => [range.startLine, range]),
  );
  return [...byStart.values()].sort((a, b) => a.startLine - b.startLine);
}

export function semanticTokens({ analysis, file }: View): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  const builtIns = new Map(analysis.build.language.builtIns.map(({ name, value }) => [name.toLowerCase(), value]));
  for (const { line, column, length, target, isDefinition: isDefining } of analysis.occurrencesIn(file)) {
    // Sources that define the register names themselves get the same colours.
    const role = builtIns.get(target.name.toLowerCase()) === (target.value ?? NaN) ? 'builtIn' : roleOf(target);
    const modifiers = (isDefining ? 1 : 0) | (role === 'builtIn' ? 2 : 0);
    builder.push(line - 1, column - 1, length, TOKEN_LEGEND.tokenTypes.indexOf(STYLES[role].token), modifiers);
  }
  return builder.build();
}
