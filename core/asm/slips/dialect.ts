// One line can decide the dialect of a whole program, and with it what other lines build to.
import type { LineEntry } from '../../machine/debug-info';
import { hex } from '../../machine/format';
import { offsetOf, spaceOf } from '../../machine/location';
import type { Diagnostic, Fix } from '../diagnostics';
import type { Detection, Dialect } from '../language';
import type { Image } from '../output';
import type { Sources } from '../source';
import type { Definition, Reference } from '../symbols';

/** The parts of a build that are compared. */
interface Outcome {
  readonly sources: Sources;
  readonly dialect: Dialect;
  readonly diagnostics: readonly Diagnostic[];
  readonly images: readonly Image[];
  readonly lines: readonly LineEntry[];
  readonly index: { readonly definitions: readonly Definition[]; readonly references: readonly Reference[] };
}

/** What a line came to in one build, the first time that it was assembled. */
interface Result {
  readonly file: string;
  readonly line: number;
  readonly error?: string;
  readonly bytes?: Uint8Array;
  readonly location?: number;
  /** Of the constant that it defines. */
  readonly value?: number;
  /** The values of the names that it uses, with `@` for an address and `?` for one that is missing. */
  readonly inputs: string;
}

const MOST_BYTES_SHOWN = 8;

/** None if the other lines come out the same in both dialects. */
export function dialectWarnings(
  { file, line, isHint }: NonNullable<Detection<Dialect>['doubt']>,
  build: Outcome,
  other: Outcome,
): Diagnostic[] {
  const [ours, theirs] = [build, other].map(resultsOf);
  const own = `${line}:${file.path}`;
  const changed = [...ours].find(([key, result]) => key !== own && differs(result, theirs.get(key)));
  const rival = changed && theirs.get(changed[0]);
  if (!changed || !rival) return [];
  const [, result] = changed;
  const [name, otherName] = [build.dialect.name, other.dialect.name];
  const { sources } = build;
  const where = `line ${result.line}${result.file === file.path ? '' : ` of ${sources.host.nameOf(result.file)}`}`;
  const cause = isHint
    ? `the program is built as ${name}, though ${otherName} has this directive too`
    : `this line makes the whole program ${name}, and not ${otherName}`;
  const refusal = isHint ? undefined : theirs.get(own)?.error;
  const remedy = `add the comment '; pocket: dialect=${name}' if that is meant${refusal === undefined ? '' : `. In ${otherName}, ${refusal}`}`;
  const message = `${cause}, so ${where} gives ${resultText(result)} in place of ${resultText(rival)}; ${remedy}`;
  const spanAt = (path: string, number: number): Omit<Fix, 'title' | 'text'> => {
    const code = sources.read(path).lines[number - 1].split(';', 1)[0].trimEnd();
    return {
      file: path,
      line: number,
      column: code.length - code.trimStart().length + 1,
      length: code.trimStart().length,
    };
  };
  const fixes = [name, otherName].map((each): Fix => ({
    file: sources.mainPath,
    line: 1,
    column: 1,
    length: 0,
    title: `Build it as ${each}`,
    text: `; pocket: dialect=${each}\n`,
  }));
  const notes = [
    { ...spanAt(result.file, result.line), message: `in ${otherName}: ${rival.error ?? resultText(rival)}` },
  ];
  return [{ ...spanAt(file.path, line), severity: 'warning', message, sourceText: file.lines[line - 1], notes, fixes }];
}

function differs(ours: Result, theirs: Result | undefined): boolean {
  // A line that only the other dialect cannot read is part of what decided.
  if (!theirs || (theirs.bytes ?? theirs.value) === undefined || theirs.inputs.includes('?')) return false;
  if ((ours.bytes ?? ours.value ?? ours.error) === undefined) return false;
  if (ours.error !== undefined && theirs.error === undefined) return true;
  if (theirs.error === undefined && ours.bytes?.length !== theirs.bytes?.length) return true;
  // Otherwise the difference may only follow from lines above that have moved it, or the names that it uses.
  const usesAddresses = ours.inputs.includes('@');
  if (ours.inputs !== theirs.inputs || (usesAddresses && ours.location !== theirs.location)) return false;
  return (
    resultText(ours) !== resultText(theirs) || (ours.error === undefined && ours.bytes?.join() !== theirs.bytes?.join())
  );
}

function resultText({ error, bytes, value }: Result): string {
  if (error !== undefined) return 'an error';
  if (!bytes) return String(value);
  return (
    Array.from(bytes.subarray(0, MOST_BYTES_SHOWN), (byte) => hex(byte)).join(' ') +
    (bytes.length > MOST_BYTES_SHOWN ? ' …' : '')
  );
}

function resultsOf({ sources, lines, images, diagnostics, index }: Outcome): Map<string, Result> {
  const results = new Map<string, Result>();
  const add = (file: string, line: number, parts: Partial<Result>): void => {
    const key = `${line}:${file}`;
    results.set(key, {
      file,
      line,
      ...parts,
      ...results.get(key),
      inputs: (results.get(key)?.inputs ?? '') + (parts.inputs ?? ''),
    });
  };
  for (const { kind, token, value } of index.definitions)
    if (kind === 'constant') add(token.line.file.path, token.line.number, { value });
  for (const { file, line, location, length } of lines) {
    const bytes = images
      .find(({ space }) => space === spaceOf(location))
      ?.bytes.subarray(offsetOf(location), offsetOf(location) + length);
    const usesHere = /[\s,(#+-][*$]\s*(?:$|[-+,;)&])/.test(sources.read(file).lines[line - 1]);
    add(file, line, { bytes, location, inputs: usesHere ? '@' : '' });
  }
  for (const { token, target } of index.references) {
    const isLabel = target && 'kind' in target && target.kind === 'label';
    add(token.line.file.path, token.line.number, { inputs: `${isLabel ? '@' : ''}${target?.value ?? '?'} ` });
  }
  for (const { severity, file, line, message } of diagnostics)
    if (severity === 'error') add(file, line, { error: message });
  return results;
}
