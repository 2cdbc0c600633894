// A synchronous view of the editor's asynchronous files. When work asks for something that has not been fetched, it is
// abandoned, and run again once the answer has come. It makes the same calls in the same order, so each run gets further.
import { joined } from '../../../core/machine/bytes';
import type { FileCalls } from '../../messages';
import { FileError, type FileInfo, type Files, type FolderEntry } from '../system';

/** Rejects with the reason, for the user. */
export type Remote = <Name extends keyof FileCalls>(
  name: Name,
  ...args: Parameters<FileCalls[Name]>
) => Promise<Awaited<ReturnType<FileCalls[Name]>>>;

interface Answer {
  readonly time: number;
  readonly value?: unknown;
  readonly failure?: string;
}

interface Attempt {
  /** How many changes the work has made to files. A cached answer is valid only until the next change. */
  changes: number;
  awaited?: Promise<unknown>;
}

class NotKnownYet extends Error {}

export class RemoteFiles implements Files {
  private readonly answers = new Map<string, Answer>();
  private readonly unwritten = new Map<string, Uint8Array[]>();
  private appendFailure: string | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private attempt: Attempt | undefined;
  private startTime = 0;

  constructor(private readonly remote: Remote) {}

  withFiles<Result>(work: () => Result, trustedMilliseconds = 0): Promise<Result> {
    const result = this.queue.then(() => this.carryOut(work, trustedMilliseconds));
    this.queue = result.catch(() => undefined);
    return result;
  }

  now(): number {
    return this.attempt ? this.startTime : Date.now();
  }

  /** Outside `withFiles`, a file that has not been fetched is reported as missing. */
  stat(path: string): FileInfo | undefined {
    return this.attempt || this.answers.has(keyOf(0, 'stat', path)) ? this.ask('stat', path) : undefined;
  }

  list(folder: string): FolderEntry[] {
    return this.ask('list', folder);
  }

  sizesOf(paths: readonly string[]): number[] {
    const stats = this.answer('sizes', paths.join('\n'), () =>
      Promise.all(paths.map((path) => this.remote('stat', path))),
    );
    return stats.map((info) => info?.size ?? 0);
  }

  read(path: string, most: number): Uint8Array {
    return this.ask('read', path).slice(0, most);
  }

  realPath(path: string): string {
    return path;
  }

  checkWritable(path: string): void {
    this.ask('checkWritable', path);
  }

  replace(path: string, content: Uint8Array): void {
    this.change(() => this.ask('replace', path, content));
  }

  /** An editor's files have no locks. */
  exclusively<Result>(_: string, action: () => Result): Result {
    return action();
  }

  /** It never waits, so a failure is thrown by the next call. What is appended during one write goes in the next. */
  append(path: string, content: Uint8Array): void {
    const failure = this.appendFailure;
    this.appendFailure = undefined;
    if (failure !== undefined) throw new FileError(failure);
    if (this.unwritten.get(path)?.push(content)) return;
    const parts = [content];
    this.unwritten.set(path, parts);
    this.queue = this.queue.then(() => {
      this.unwritten.delete(path);
      return this.remote('append', path, joined(parts)).catch((error: Error) => (this.appendFailure = error.message));
    });
  }

  copy(from: string, to: string): void {
    this.change(() => this.ask('copy', from, to));
  }

  makeFolder(path: string): void {
    this.change(() => this.ask('makeFolder', path));
  }

  remove(path: string): void {
    this.change(() => this.ask('remove', path));
  }

  private async carryOut<Result>(work: () => Result, trustedMilliseconds: number): Promise<Result> {
    this.startTime = Date.now();
    for (const [key, { time }] of this.answers)
      if (this.startTime - time >= trustedMilliseconds) this.answers.delete(key);
    for (;;) {
      const attempt: Attempt = (this.attempt = { changes: 0 });
      try {
        const result = work();
        if (!attempt.awaited) return result;
      } catch (error) {
        if (!attempt.awaited) throw error;
      } finally {
        this.attempt = undefined;
        if (!attempt.awaited && attempt.changes > 0) this.answers.clear();
      }
      await attempt.awaited;
    }
  }

  private change(action: () => void): void {
    try {
      action();
    } finally {
      if (this.attempt) this.attempt.changes++;
    }
  }

  private ask<Name extends keyof FileCalls>(
    name: Name,
    ...args: Parameters<FileCalls[Name]>
  ): Awaited<ReturnType<FileCalls[Name]>> {
    return this.answer(name, args[0], () => this.remote(name, ...args));
  }

  /** Returns the answer if it is known. Otherwise it calls `request`, and abandons this attempt at the work. */
  private answer<Value>(name: string, path: string, request: () => Promise<Value>): Value {
    const { attempt } = this;
    const key = keyOf(attempt?.changes ?? 0, name, path);
    const answer = attempt?.awaited ? undefined : this.answers.get(key);
    if (answer?.failure !== undefined) throw new FileError(answer.failure);
    if (answer) return answer.value as Value;
    if (!attempt) throw new FileError('it was not read at the launch');
    attempt.awaited ??= request().then(
      (value) => this.answers.set(key, { time: Date.now(), value }),
      (error: Error) => this.answers.set(key, { time: Date.now(), failure: error.message }),
    );
    throw new NotKnownYet();
  }
}

function keyOf(changes: number, name: string, path: string): string {
  return `${changes} ${name} ${path}`;
}
