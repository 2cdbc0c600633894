// All that the commands print. Users' text passes through `printable` here, so no caller has to remember to.
import { isAbsolute, relative, sep } from 'node:path';
import { BuildError, formatDiagnostic, type Diagnostic } from '../../core/asm/diagnostics';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';

export const EXIT = { done: 0, input: 1, usage: 2 };

/** Wrong usage that shows only once the machine is known. */
export class UsageError extends InputError {}

export type Stream = 'stdout' | 'stderr';

/** Runs `action`, and turns any `InputError` into a usage error. */
export function asUsage<Result>(action: () => Result, prefix = ''): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new UsageError(prefix + error.message) : error;
  }
}

export class Console {
  exitCode = EXIT.done;
  /** Whatever was reading the output has gone. */
  isClosed = false;
  private showsRelativePaths = false;
  private overlay: { stream: Stream; lines: number; text: string } | undefined = undefined;

  constructor() {
    process.stderr.on('error', () => undefined);
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (!this.isClosed && error.code !== 'EPIPE') this.fail(new InputError(`cannot print: ${error.message}`));
      this.isClosed = true;
      process.exitCode ||= this.exitCode;
    });
  }

  /** Files are named the way that the user named this one: from the working folder, or in full. */
  followStyleOf(path: string): void {
    this.showsRelativePaths = !isAbsolute(path);
  }

  shown(path: string): string {
    const short = relative(process.cwd(), path);
    return this.showsRelativePaths && !short.startsWith(`..${sep}..`) ? short : path;
  }

  print(text: string, stream: Stream = 'stdout'): void {
    this.draw(printable(text), stream);
  }

  /** JSON leaves some control characters as they are. */
  printJson(value: unknown): void {
    const escaped = (character: string): string =>
      printable(character) === character ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.draw(JSON.stringify(value, undefined, 2).replace(/[^\n -~]/g, escaped));
  }

  /** For text of our own, which may hold colours. */
  draw(text: string, stream: Stream = 'stdout'): void {
    this.write(stream, `${text}\n`);
  }

  /** Shows lines on a terminal until anything else is printed. */
  showOverlay(lines: readonly string[], stream: Stream): void {
    const visible = lines.slice(0, Math.max(1, (process[stream].rows || Infinity) - 1));
    const text = visible.map((line) => `${line}\x1b[K\n`).join('');
    // A slow terminal misses pictures, and does not fall behind.
    if (this.overlay && (this.overlay.text === text || process[stream].writableLength > 0)) return;
    const back = this.overlay?.stream === stream ? `\x1b[${this.overlay.lines}F` : '';
    if (back) this.overlay = undefined;
    // With wrapping off, a long line cannot upset the count of lines.
    this.write(stream, `${back}\x1b[?7l${text}\x1b[?7h\x1b[J`);
    this.overlay = { stream, lines: visible.length, text };
  }

  clearOverlay(): void {
    if (this.overlay) process[this.overlay.stream].write(`\x1b[${this.overlay.lines}F\x1b[J`);
    this.overlay = undefined;
  }

  warn(message: string, place?: string): void {
    this.print(`${place ?? 'pocket-debug'}: warning: ${message}`, 'stderr');
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const named = <Place extends { file: string }>(at: Place): Place => ({ ...at, file: this.shown(at.file) });
    for (const diagnostic of diagnostics) {
      this.print(formatDiagnostic({ ...named(diagnostic), notes: diagnostic.notes.map(named) }), 'stderr');
    }
  }

  fail(error: InputError, place?: string): void {
    this.exitCode = EXIT.input;
    if (error instanceof BuildError) this.report(error.diagnostics);
    else this.print(`${place ?? 'pocket-debug'}: error: ${error.message}`, 'stderr');
  }

  /** Reports a failure and goes on, for work that must not keep other work from being done. */
  attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.fail(error);
    }
  }

  /** The same, for work on files that returns warnings. */
  attemptWrite(write: () => string[]): void {
    this.attempt(() => write().forEach((text) => this.warn(text)));
  }

  private write(stream: Stream, text: string): void {
    this.clearOverlay();
    if (stream === 'stderr' || !this.isClosed) process[stream].write(text);
  }
}
