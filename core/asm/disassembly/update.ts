// Turns the data lines of a source that have since run into instructions, and leaves every other line as it is.
import { isSame } from '../../machine/bytes';
import type { ProgramSymbol } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import { offsetOf, spaceOf } from '../../machine/location';
import { assemble, type Build } from '../assemble';
import type { SourceFile } from '../source';
import { Disassembly } from '../unassemble';
import type { GivenNames } from './labels';

/** Lines that take the place of `count` others, from `line`, which counts from 1. */
export interface LineEdit {
  readonly line: number;
  readonly count: number;
  readonly lines: readonly string[];
}

export interface SourceUpdate {
  /** Each file's are in order, and numbered by its present text. */
  readonly edits: ReadonlyMap<SourceFile, readonly LineEdit[]>;
  /** How many instructions are new. */
  readonly instructions: number;
  /** For the user, about code that had to stay data. */
  readonly warnings: readonly string[];
}

/** The bytes of one line of source. */
interface Statement {
  readonly file: SourceFile;
  readonly line: number;
  readonly start: number;
  end: number;
  readonly isCode: boolean;
  /** It is in the user's own text, and not in a macro, a repeat or the library. */
  readonly isPlain: boolean;
}

/** Any label, the values, and any comment. A value is a number or a string, so no name is lost with the line. */
const DATA_LINE = /^\s*([\w.$]+:)?\s*(?:\.byte|db|data)\s+((?:"[^"]*"|'[^']*'|[$%\d]\w*|[\s,])+)(?:;(.*))?$/i;
/** A text or a row of a picture. */
const KNOWN_DATA = /["']|%[01]{8}|\b[01]{8}B/i;
const ADDRESS_COMMENT = /^ ?[\dA-F]{4,5}\b/;
const ANCHOR = /^\s*\.anchor\b/i;

/** `executed` are offsets in the build's code. Throws unless the new text builds to the same bytes. */
export function updateSource(build: Build, executed: ReadonlySet<number>): SourceUpdate {
  const [{ space }] = build.language.sections;
  const image = build.images.find((each) => each.space === space);
  if (!image) throw new InputError(`${build.sources.mainPath} holds no code`);
  const statements = statementsIn(build, space);
  const editable = new Set(statements.filter((each) => each.isPlain && !each.isCode && DATA_LINE.test(textOf(each))));
  const free = new Set([...editable].flatMap(cellsOf));
  const starts = new Set(statements.filter(({ isPlain }) => isPlain).map(({ start }) => start));
  const settled = new Map(statements.filter(({ isCode }) => isCode).map(({ start, end }) => [start, end - start]));
  const known = [...editable].filter((each) => KNOWN_DATA.test(DATA_LINE.exec(textOf(each))?.[2] ?? ''));
  const region = {
    read: (at: number) => image.bytes[at] ?? 0,
    start: image.start,
    end: image.bytes.length,
    entries: [],
  };
  const disassembly = new Disassembly(build.language, region, {
    ...namesIn(build, space),
    log: { executed, read: new Set(known.flatMap(cellsOf)) },
    settled,
    isFixed: (offset) => !free.has(offset),
    canLabel: (offset) => free.has(offset) || starts.has(offset),
    boundaries: new Set(statements.flatMap(({ start, end }) => [start, end])),
  });

  const { code, labels } = disassembly;
  const edits = new Map<SourceFile, LineEdit[]>();
  const add = (file: SourceFile, edit: LineEdit): void => void (edits.get(file)?.push(edit) ?? edits.set(file, [edit]));
  for (const statement of statements) {
    const { file, line, start, end } = statement;
    const isChanged = (cell: number): boolean =>
      code.ownerOf(cell) !== undefined ||
      code.tableEntries.has(cell) ||
      code.isInEntry(cell) ||
      (cell > start && labels.kinds.has(cell));
    if (editable.has(statement) && cellsOf(statement).some(isChanged)) {
      const lines = [...keptFrom(statement), ...disassembly.rows(start, end).map(({ text }) => text)];
      if (lines.length !== 1 || lines[0] !== textOf(statement)) add(file, { line, count: 1, lines });
    } else if (labels.kinds.has(start)) add(file, { line, count: 0, lines: disassembly.heading(start) });
  }
  for (const [file, edit] of displacedLabels(build, disassembly, space)) add(file, edit);
  const { main } = build.sources;
  const definitions = disassembly.definitions();
  if (definitions.length > 0) add(main, { line: placeForNames(build), count: 0, lines: definitions });
  for (const each of edits.values()) each.sort((a, b) => a.line - b.line || a.count - b.count);
  if (edits.size > 0) checkSameBytes(build, edits);

  const left = statements.filter(
    (each) => !each.isCode && cellsOf(each).some((cell) => executed.has(cell) && code.ownerOf(cell) === undefined),
  );
  return {
    edits,
    instructions: edits.size > 0 ? code.instructions.size - settled.size : 0,
    warnings: left.map(
      ({ file, line }) =>
        `${build.sources.host.nameOf(file.path)}:${line} has run, but stays data, since it is not a plain list of bytes`,
    ),
  };
}

export function editedLines({ lines }: SourceFile, edits: readonly LineEdit[]): string[] {
  const parts: (readonly string[])[] = [];
  let copied = 0;
  for (const edit of edits) {
    parts.push(lines.slice(copied, edit.line - 1), edit.lines);
    copied = edit.line - 1 + edit.count;
  }
  return [...parts, lines.slice(copied)].flat();
}

const textOf = ({ file, line }: Statement): string => file.lines[line - 1];
const cellsOf = ({ start, end }: Statement): number[] => Array.from({ length: end - start }, (_, at) => start + at);

function statementsIn({ lines, statements, sources }: Build, space: number): Statement[] {
  const library = sources.host.shippedFile('');
  const all: Statement[] = [];
  for (const [index, { location, length, kind, expansion }] of lines.entries()) {
    if (spaceOf(location) !== space || length === 0) continue;
    const { file, number: line, origin } = statements[index];
    const [start, last] = [offsetOf(location), all.at(-1)];
    const isSameLine = last?.file === file && last.line === line;
    const isPlain = !isSameLine && !expansion && origin?.kind !== 'repeat' && !file.path.startsWith(library);
    if (kind === 'data' && isSameLine && last.end === start) last.end += length;
    else all.push({ file, line, start, end: start + length, isCode: kind === 'code', isPlain });
  }
  return all;
}

function namesIn({ symbols, index, language }: Build, space: number): GivenNames {
  const own = symbols.filter(({ isLocal }) => !isLocal).reverse();
  // A name that is only loaded into a pointer counts as a constant.
  const pointers = own.filter(
    ({ kind, name }) => kind === 'constant' && (language.ram.cellBits === 4 || name.startsWith('ram_')),
  );
  const isInCode = (each: ProgramSymbol): boolean =>
    each.kind !== 'constant' && each.location !== undefined && spaceOf(each.location) === space;
  const variables = own.filter((each) => each.kind === 'variable' && !isInCode(each));
  const labels = index.definitions.filter(
    (each) => each.kind === 'label' && each.space === space && each.name === each.token.text,
  );
  return {
    labels: new Map(labels.toReversed().map(({ value = 0, name }) => [value, name])),
    variables: new Map([...pointers, ...variables].map(({ value, name }) => [value, name])),
    taken: new Set(index.definitions.map(({ name }) => name.toLowerCase())),
  };
}

/** The user's label and comment on a line that is replaced, each on a line of its own. */
function keptFrom(statement: Statement): string[] {
  const match = DATA_LINE.exec(textOf(statement));
  const comment = (match?.at(3) ?? '').replace(ADDRESS_COMMENT, '').trim();
  return [match?.at(1) ?? [], comment === '' ? [] : `        ; ${comment}`].flat();
}

/** A label that is now inside an instruction becomes a constant, counted back from that instruction's end. */
function displacedLabels(
  { index, language, dialect }: Build,
  { code }: Disassembly,
  space: number,
): [SourceFile, LineEdit][] {
  return index.definitions.flatMap(({ kind, space: own, value = 0, token }): [SourceFile, LineEdit][] => {
    const owner = kind === 'label' && own === space ? code.ownerOf(value) : undefined;
    const { file, number: line } = token.line;
    if (owner === undefined || owner === value || file.lines[line - 1].trim() !== `${token.text}:`) return [];
    const back = owner + (code.instructions.get(owner)?.length ?? 0) - value;
    const lines = [language.idioms.define(token.text, `${dialect.syntax.here}-${back}`)];
    return [[file, { line, count: ANCHOR.test(file.lines.at(line) ?? '') ? 2 : 1, lines }]];
  });
}

/** After the last constant that comes before any label; or else after the comments at the top. */
function placeForNames({ index, sources: { main } }: Build): number {
  const own = index.definitions.filter(({ token }) => token.line.file === main && !token.line.origin);
  const firstLabel = own.findIndex(({ kind }) => kind === 'label');
  const last = own.slice(0, Math.max(firstLabel, 0)).findLast(({ kind, owner }) => kind === 'constant' && !owner);
  return 1 + (last?.token.line.number ?? main.lines.findIndex((line) => !line.startsWith(';')));
}

function checkSameBytes(build: Build, edits: SourceUpdate['edits']): void {
  const files = Array.from(edits, ([file, each]) => ({ ...file, lines: editedLines(file, each) }));
  const defines = build.index.defines.map(({ name, value }) => `${name}=${value}`);
  const next = assemble(build.language, build.sources.with(files), {
    dialect: build.dialect.name,
    defines,
    running: build,
  });
  const error = next.diagnostics.find(({ severity }) => severity === 'error');
  const differs = build.images.some(({ bytes }, at) => !isSame(bytes, next.images.at(at)?.bytes ?? new Uint8Array()));
  if (!error && !differs) return;
  const why = error ? `the new text would not build: ${error.message}` : 'the new text would build to other bytes';
  throw new InputError(`${build.sources.mainPath} is left as it is, since ${why}`);
}
