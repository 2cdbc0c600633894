import { FatalError } from './diagnostics';
import { MAX_EXPANDED_CHARACTERS, MAX_LINE_LENGTH, MAX_LINES, MAX_NESTING } from './limits';
import { fail, Scanner } from './scanner';
import type { Origin, SourceFile, SourceLine, Token } from './source';

/** What the record of one substitution weighs, in characters. */
const PIECE_COST = 64;

/** Applied to each line of a macro's body or an included file; see `substitute`. */
export type Rewrite = (line: SourceLine) => SourceLine;

interface Frame {
  readonly origin: Origin | undefined;
  readonly file: SourceFile;
  /** A macro's body; undefined to read `file`. */
  readonly body: readonly SourceLine[] | undefined;
  readonly rewrite: Rewrite | undefined;
  /** Runs when it has been read to its end. */
  readonly after?: () => void;
  next: number;
}

/** The stream of lines: a stack of open files and macro expansions. */
export class Input {
  /** The line that is being read. */
  current: SourceLine | undefined;
  private frames: Frame[] = [];
  private lines = 0;
  private characters = 0;

  start(file: SourceFile): void {
    this.frames = [{ origin: undefined, file, body: undefined, rewrite: undefined, next: 0 }];
  }

  /** Skips all that is left. */
  stop(): void {
    this.frames = [];
  }

  /** The lines that are still to be read in the innermost file, or in every open one. */
  rest(extent: 'file' | 'all'): Iterable<SourceLine> {
    const open = this.frames
      .filter(({ body }) => !body)
      .map((frame) => ({ ...frame }))
      .reverse();
    return (function* (): Generator<SourceLine> {
      for (const { file, origin, next } of extent === 'file' ? open.slice(0, 1) : open)
        for (let index = next; index < file.lines.length; index++)
          yield { text: file.lines[index], file, number: index + 1, origin };
    })();
  }

  next(): SourceLine | undefined {
    for (; this.frames.length > 0; this.frames.pop()?.after?.()) {
      const line = this.nextInFrame();
      if (line) return (this.current = line);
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
    this.enter({ origin, file, body: undefined, rewrite, next: 0 }, call);
  }

  enterMacro(call: Token, body: readonly SourceLine[], rewrite?: Rewrite, after?: () => void): void {
    const { file, number, origin: outer } = call.line;
    const expansion = { macro: call.text, call: { file: file.path, line: number }, outer: outer?.expansion };
    const origin: Origin = { kind: 'macro', call, expansion };
    this.enter({ origin, file, body, rewrite, after, next: 0 }, call);
  }

  /** One turn of a `.rept`. To the debugger its lines are ordinary ones, and no expansion. */
  enterRepeat(call: Token, body: readonly SourceLine[], after: () => void): Origin {
    const origin: Origin = { kind: 'repeat', call, expansion: call.line.origin?.expansion };
    this.enter({ origin, file: call.line.file, body, rewrite: undefined, after, next: 0 }, call);
    return origin;
  }

  /** Skips the rest of the innermost file or expansion. Returns whether there was one. */
  leave(kind: 'file' | 'macro'): boolean {
    const index = this.frames.findLastIndex(({ body, origin }) => (kind === 'file' ? !body : origin?.kind === 'macro'));
    if (index >= 0) this.frames.length = index;
    return index >= 0;
  }

  /** A cycle is allowed up to the limit, since a conditional may end it. */
  private enter(frame: Frame, call: Token): void {
    if (this.frames.length > MAX_NESTING) {
      const isCycle = this.frames.some(({ file, body }) => body === frame.body && (body ?? file === frame.file));
      const cause = isCycle ? `'${call.text}' ${frame.body ? 'calls' : 'includes'} itself: ` : '';
      throw new FatalError(call, `${cause}includes and macros may nest at most ${MAX_NESTING} levels deep`);
    }
    this.frames.push(frame);
  }

  private nextInFrame(): SourceLine | undefined {
    const frame = this.frames[this.frames.length - 1];
    const { origin, file, body, rewrite } = frame;
    // What follows a file's last line ending is no line.
    if (frame.next >= (body?.length ?? file.lines.length - Number(file.lines.at(-1) === ''))) return undefined;
    const index = frame.next++;
    // A file that is too long by itself need not be read to find that out.
    if (index === 0 && !body && file.lines.length > MAX_LINES + 1) this.lines = MAX_LINES;
    const stored = body?.[index];
    const written: SourceLine = stored
      ? { text: stored.text, file: stored.file, number: stored.number, origin, pieces: stored.pieces }
      : { text: file.lines[index], file, number: index + 1, origin, pieces: undefined };
    const line = rewrite && written.text.length <= MAX_LINE_LENGTH ? rewrite(written) : written;
    this.count(line, Math.max(written.text.length, line.text.length));
    return line;
  }

  private count(line: SourceLine, length: number): void {
    this.characters += length + (line.pieces?.length ?? 0) * PIECE_COST;
    let limit: string | undefined;
    if (length > MAX_LINE_LENGTH) limit = `a line may have at most ${MAX_LINE_LENGTH} characters`;
    else if (++this.lines > MAX_LINES) limit = `a program may have at most ${MAX_LINES / 1e6} million lines`;
    else if (this.characters > MAX_EXPANDED_CHARACTERS)
      limit = `a program may have at most ${MAX_EXPANDED_CHARACTERS >> 20} MB`;
    if (limit) throw new FatalError({ line, start: 0, end: 0 }, `${limit} after expansion`);
  }
}
