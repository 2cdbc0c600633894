import {
  DocumentHighlightKind,
  LSPErrorCodes,
  ResponseError,
  type DocumentHighlight,
  type DocumentLink,
  type Location,
  type Position,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { spanOf } from '../../../core/asm/source';
import type { Definition } from '../../../core/asm/symbols';
import { isTypeName } from '../../../core/machine/value-types';
import { identityOf, isDefinition, type Analysis, type Occurrence } from '../analysis';
import { rangeOf, type View } from '../workspace';

export function occurrenceAt({ analysis, file }: View, { line, character }: Position): Occurrence | undefined {
  return analysis.occurrenceAt(file, line + 1, character + 1);
}

export function definitionAt(view: View, position: Position): Location | undefined {
  const target = occurrenceAt(view, position)?.target;
  if (target && isDefinition(target)) return view.workspace.locationOf(spanOf(target.token));
  const link = linksIn(view).find(
    ({ range: { start, end } }) =>
      start.line === position.line && position.character >= start.character && position.character <= end.character,
  );
  return link?.target === undefined
    ? undefined
    : { uri: link.target, range: rangeOf({ line: 1, column: 1, length: 0 }) };
}

export function linksIn({ workspace, analysis, file }: View): DocumentLink[] {
  const links = analysis.build.index.links.map(({ token, path }) => ({ span: spanOf(token), path }));
  const byLine = new Map(
    links.filter(({ span }) => span.file === file.path).map((link) => [`${link.span.line}:${link.span.column}`, link]),
  );
  return Array.from(byLine.values(), ({ span, path }) => ({ range: rangeOf(span), target: workspace.uriOf(path) }));
}

export function highlightsAt(view: View, position: Position): DocumentHighlight[] {
  const here = occurrenceAt(view, position);
  const identity = here && identityOf(here.target);
  return view.analysis
    .occurrencesIn(view.file)
    .filter(({ target }) => identityOf(target) === identity)
    .map((each) => ({
      range: rangeOf(each),
      kind: each.isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
}

export function referencesAt(view: View, position: Position, withDefinition: boolean): Location[] {
  const here = occurrenceAt(view, position);
  const all = here ? everywhere(view, here) : [];
  return all.filter((each) => withDefinition || !each.isDefinition).map((each) => view.workspace.locationOf(each));
}

export function prepareRename(view: View, position: Position): Range {
  return rangeOf(renamable(view, position).here);
}

export function rename(view: View, position: Position, name: string): WorkspaceEdit {
  const { here, definition } = renamable(view, position);
  // The mark of a local name or a parameter is part of its meaning, so it stays.
  const mark = /^[.%]?/.exec(definition.token.text)?.[0] ?? '';
  const fresh = name.startsWith(mark) ? name : mark + name;
  if (definition.kind === 'parameter') checkParameterName(view, definition, fresh);
  else for (const analysis of programsWith(view, here)) checkName(analysis, definition, fresh);
  const changes: Record<string, TextEdit[]> = {};
  for (const each of everywhere(view, here)) {
    (changes[view.workspace.uriOf(each.file)] ??= []).push({ range: rangeOf(each), newText: fresh });
  }
  return { changes };
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function renamable(view: View, position: Position): { here: Occurrence; definition: Definition } {
  const here = occurrenceAt(view, position) ?? refuse('There is no symbol here.');
  const { target, line, column, length } = here;
  if (!isDefinition(target)) refuse(`${target.name} is built in.`);
  if (view.workspace.graph.isInLibrary(spanOf(target.token).file)) refuse(`${target.name} is the library's.`);
  const written = view.file.lines[line - 1].slice(column - 1, column - 1 + length);
  if (written.toLowerCase() !== target.token.text.toLowerCase()) refuse('A macro makes this name; change it there.');
  return { here, definition: target };
}

function checkName(analysis: Analysis, { kind, name: qualified, token, owner, shape }: Definition, name: string): void {
  const { dialect, language } = analysis.build;
  const isWhole = new RegExp(`^(?:${dialect.syntax.name.source})$`, dialect.syntax.name.flags.replace('y', '')).test(
    name,
  );
  if (
    !isWhole ||
    name.includes('!') ||
    ((shape ?? owner) && name.includes('.', 1)) ||
    name.startsWith('.') !== token.text.startsWith('.')
  ) {
    refuse(`'${name}' cannot be the name of this symbol.`);
  }
  const key = name.toLowerCase();
  if (key === token.text.toLowerCase()) return;
  if (kind === 'type' || kind === 'field') {
    const isTaken = kind === 'field' ? owner?.members?.has(key) : (analysis.typeNamed(name) ?? isTypeName(key));
    if (isTaken) refuse(`'${name}' is already defined.`);
    return;
  }
  if (analysis.named(qualified.slice(0, -token.text.length) + name)) refuse(`'${name}' is already defined.`);
  const isReserved = language.builtIns.some((each) => each.name.toLowerCase() === key) || analysis.registerNamed(name);
  if (isReserved || (!name.startsWith('.') && analysis.isOperation(name))) refuse(`'${name}' already has a meaning.`);
}

/** A parameter hides any other use of its name in the macro. */
function checkParameterName({ analysis, file }: View, { token }: Definition, name: string): void {
  if (!/^%?[a-z_]\w*$/i.test(name) || name.startsWith('%') !== token.text.startsWith('%')) {
    refuse(`'${name}' cannot be the name of this parameter.`);
  }
  const last = analysis.build.index.blocks.find(({ first }) => first === token.line)?.last ?? token.line;
  const macro = file.lines.slice(token.line.number - 1, last.number).map((line) => analysis.shapeOf(line).code);
  const use = new RegExp(analysis.build.dialect.hasSubstringParameters ? name : `(?<!\\w)${name}\\b`, 'i');
  if (name.toLowerCase() !== token.text.toLowerCase() && macro.some((code) => use.test(code))) {
    refuse(`'${name}' already has a meaning in this macro.`);
  }
}

/** A name from a shared file is used by every program that includes the file. */
function programsWith({ workspace, analysis }: View, { target }: Occurrence): Analysis[] {
  if (!isDefinition(target) || target.isRedefinable) return [analysis];
  const { file } = spanOf(target.token);
  const others = workspace.graph.programsOf(file).flatMap((program) => workspace.viewIn(program, file)?.analysis ?? []);
  return [...new Set([analysis, ...others])];
}

function everywhere(view: View, here: Occurrence): Occurrence[] {
  const identity = identityOf(here.target);
  const all = programsWith(view, here).flatMap((analysis) =>
    [...analysis.build.sources.files.values()].flatMap((file) => analysis.occurrencesIn(file)),
  );
  const matching = all.filter(({ target }) => identityOf(target) === identity);
  return [...new Map(matching.map((each) => [`${each.line}:${each.column}:${each.file}`, each])).values()];
}
