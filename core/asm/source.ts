import type { Expansion } from '../machine/debug-info';
import { InputError } from '../machine/errors';
import type { Encoding, Host } from '../machine/host';
import { MAX_LINE_LENGTH, MAX_LINES } from './limits';
import { hasCurlyQuotes, withStraightQuotes } from './pasted';

export interface SourceFile {
  readonly path: string;
  readonly encoding: Encoding;
  readonly lines: readonly string[];
  /** Whether `pocket:` is anywhere in it. Most long files have no such comment, and need not be searched for one. */
  readonly hasPragmas: boolean;
}

/** A line as the assembler reads it: once for each inclusion or expansion. */
export interface SourceLine {
  readonly text: string;
  readonly file: SourceFile;
  /** From 1. In an expansion, the line of the macro's body. */
  readonly number: number;
  readonly origin: Origin | undefined;
  /** Where each stretch of `text` was written, if it is the result of substitution. */
  readonly pieces?: readonly Piece[];
}

/** The include, macro call or turn of a `.rept` through which a line is read. */
export interface Origin {
  readonly kind: 'include' | 'macro' | 'repeat';
  readonly call: Token;
  /** The innermost expansion, this one included. */
  readonly expansion: Expansion | undefined;
}

export interface Piece {
  readonly start: number;
  readonly from: SourceLine;
  readonly column: number;
}

/** A stretch of a line's text; `start` and `end` count from 0. */
export interface Extent {
  readonly line: SourceLine;
  readonly start: number;
  readonly end: number;
}

export interface Token extends Extent {
  readonly text: string;
}

/** A stretch of a file as saved. Lines and columns count from 1. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

/** Follows substitutions back, so that a macro's argument is found at the call that wrote it. */
export function spanOf({ line, start, end }: Extent): Span {
  const piece = line.pieces?.findLast((candidate) => candidate.start <= start);
  if (piece) {
    const column = piece.column + start - piece.start;
    const last = line.pieces?.findLast((candidate) => candidate.start <= end && candidate.from === piece.from) ?? piece;
    return spanOf({ line: piece.from, start: column, end: Math.max(column, last.column + end - last.start) });
  }
  const column = Math.min(start, line.text.length);
  const length = Math.min(end, line.text.length) - column;
  return { file: line.file.path, line: line.number, column: column + 1, length };
}

/**
 * Replaces the matches of a global `pattern`, none of which may be empty. A token is text from another line; undefined
 * leaves the match alone. It gives up on a line that has grown too long to be accepted.
 */
export function substitute(
  line: SourceLine,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => Token | string | readonly (Token | string)[] | undefined,
): SourceLine {
  const pieces: Piece[] = [{ start: 0, from: line, column: 0 }];
  let text = '';
  let copied = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(line.text); match; match = pattern.exec(line.text)) {
    const replacement = replace(match);
    if (replacement === undefined) continue;
    text += line.text.slice(copied, match.index);
    for (const part of typeof replacement === 'string' || 'text' in replacement ? [replacement] : replacement) {
      if (typeof part !== 'string') pieces.push({ start: text.length, from: part.line, column: part.start });
      text += typeof part === 'string' ? part : part.text;
    }
    if (text.length > MAX_LINE_LENGTH) return { ...line, text };
    copied = match.index + match[0].length;
    pieces.push({ start: text.length, from: line, column: copied });
  }
  const { file, number, origin } = line;
  return copied === 0 ? line : { text: text + line.text.slice(copied), file, number, origin, pieces };
}

/** Tells the first reading of a place in a file from its repeats in later expansions and inclusions. */
export class SeenPlaces {
  private readonly places = new Map<SourceFile, Set<number>>();

  isNew({ line, start }: Pick<Extent, 'line' | 'start'>): boolean {
    if (!line.origin) return true;
    const seen = this.places.get(line.file) ?? new Set();
    const place = line.number * 256 + Math.min(start, 255);
    if (seen.has(place)) return false;
    this.places.set(line.file, seen.add(place));
    return true;
  }
}

/** The files of one build, each read once. */
export class Sources {
  readonly files = new Map<string, SourceFile>();
  private readonly results = new Map<string, unknown>();

  constructor(
    readonly host: Host,
    readonly mainPath: string,
    private readonly includePaths: readonly string[] = [],
    /** The files to link, in order. The main one is among them. */
    readonly modulePaths: readonly string[] = [mainPath],
  ) {}

  get modules(): SourceFile[] {
    return this.modulePaths.map((path) => this.read(path));
  }

  get main(): SourceFile {
    return this.read(this.mainPath);
  }

  read(path: string): SourceFile {
    let file = this.files.get(path);
    if (!file) {
      const { text, encoding } = this.host.readText(path);
      // Splitting stops just past the limit, which reading then reports.
      const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n', MAX_LINES + 2);
      const hasPragmas = /pocket:/i.test(text);
      file = { path, encoding, hasPragmas, lines: hasCurlyQuotes(text) ? lines.map(withStraightQuotes) : lines };
      this.files.set(path, file);
    }
    return file;
  }

  /** The same program, with these in place of the files that have their paths. */
  with(replacements: readonly SourceFile[]): Sources {
    const sources = new Sources(this.host, this.mainPath, this.includePaths, this.modulePaths);
    for (const file of [...this.files.values(), ...replacements]) sources.files.set(file.path, file);
    return sources;
  }

  /** Looks everywhere that any of the original assemblers does, nearest first. */
  find(name: string, from: SourceFile, extraFolders: readonly string[] = []): string | undefined {
    const { host } = this;
    const folders = [host.folderOf(from.path), ...this.includePaths, host.folderOf(this.mainPath), ...extraFolders];
    return this.once(['find', name, ...folders].join('\n'), () => host.find(name, [...folders, host.workingFolder]));
  }

  /** Remembers what `work` returns or refuses, so that passes and macros do not go back to the disk. */
  once<Result>(key: string, work: () => Result): Result {
    if (!this.results.has(key)) {
      try {
        this.results.set(key, work());
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.results.set(key, error);
      }
    }
    const result = this.results.get(key);
    if (result instanceof InputError) throw result;
    return result as Result;
  }

  /** An included file, for guessing at a program before it is built. Undefined if it cannot be had as text. */
  peek(name: string, from: SourceFile): SourceFile | undefined {
    const path = this.find(name, from);
    try {
      return path !== undefined && this.once(`text:${path}`, () => this.host.isText(path))
        ? this.read(path)
        : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
