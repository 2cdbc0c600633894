import { FatalError } from './diagnostics';
import { MAX_EXPANDED_CHARACTERS, MAX_LINES, MAX_NESTING } from './limits';
import { fail, Scanner } from './scanner';
import type { Origin, SourceFile, SourceLine, Token } from './source';

/** Applied to each line of a macro's body or an included file; see `substitute`. */
export type Rewrite = (line: SourceLine) => SourceLine;

interface Frame {
  readonly origin: Origin | undefined;
  readonly file: SourceFile;
  /** A macro's body; undefined to read `file`. */
  readonly body: readonly SourceLine[] | undefined;
  readonly rewrite: Rewrite | undefined;
  next: number;
}

/** The stream of lines: a stack of open files and macro expansions. */
export class Input {
  private readonly frames: Frame[];
  private lines = 0;
  private characters = 0;

  constructor(main: SourceFile) {
    this.frames = [{ origin: undefined, file: main, body: undefined, rewrite: undefined, next: 0 }];
  }

  next(): SourceLine | undefined {
    for (; this.frames.length > 0; this.frames.pop()) {
      const line = this.nextInFrame();
      if (line) return line;
    }
    return undefined;
  }

  /** The lines before the first that `isEnd` accepts, and that line; both from the current file or expansion. */
  takeUntil(
    opening: Token,
    closing: string,
    isEnd: (scanner: Scanner) => boolean,
  ): { body: SourceLine[]; end: SourceLine } {
    const body: SourceLine[] = [];
    for (let line = this.nextInFrame(); line; line = this.nextInFrame()) {
      if (isEnd(new Scanner(line))) return { body, end: line };
      body.push(line);
    }
    fail(opening, `'${opening.text}' has no '${closing}'`);
  }

  enterFile(call: Token, file: SourceFile, rewrite?: Rewrite): void {
    const origin: Origin = { kind: 'include', call, expansion: call.line.origin?.expansion };
    const isCycle = this.frames.some((frame) => frame.file === file && !frame.body);
    this.enter({ origin, file, body: undefined, rewrite, next: 0 }, call, isCycle ? 'includes itself' : undefined);
  }

  enterMacro(call: Token, body: readonly SourceLine[], rewrite?: Rewrite): void {
    const { file, number, origin: outer } = call.line;
    const expansion = { macro: call.text, call: { file: file.path, line: number }, outer: outer?.expansion };
    const isCycle = this.frames.some((frame) => frame.body === body);
    const origin: Origin = { kind: 'macro', call, expansion };
    this.enter({ origin, file, body, rewrite, next: 0 }, call, isCycle ? 'calls itself' : undefined);
  }

  /** Skips the rest of the innermost file or expansion. Returns whether there was one. */
  leave(kind: 'file' | 'macro'): boolean {
    const index = this.frames.findLastIndex((frame) => (frame.body !== undefined) === (kind === 'macro'));
    if (index >= 0) this.frames.length = index;
    return index >= 0;
  }

  /** A cycle is allowed up to the limit, since a conditional may end it. */
  private enter(frame: Frame, call: Token, cycle: string | undefined): void {
    if (this.frames.length > MAX_NESTING) {
      const cause = cycle ? `'${call.text}' ${cycle}: ` : '';
      throw new FatalError(call, `${cause}includes and macros may nest at most ${MAX_NESTING} levels deep`);
    }
    this.frames.push(frame);
  }

  private nextInFrame(): SourceLine | undefined {
    const frame = this.frames[this.frames.length - 1];
    const { origin, file, body, rewrite } = frame;
    if (frame.next >= (body ?? file.lines).length) return undefined;
    const index = frame.next++;
    const written = body ? { ...body[index], origin } : { text: file.lines[index], file, number: index + 1, origin };
    const line = rewrite ? rewrite(written) : written;
    this.characters += line.text.length;
    if (++this.lines > MAX_LINES || this.characters > MAX_EXPANDED_CHARACTERS) {
      const limit = this.lines > MAX_LINES ? `${MAX_LINES / 1e6} million lines` : `${MAX_EXPANDED_CHARACTERS >> 20} MB`;
      throw new FatalError({ line, start: 0, end: 0 }, `a program may have at most ${limit} after expansion`);
    }
    return line;
  }
}
