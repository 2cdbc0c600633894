// Takes turns with our other processes at one file: a debugger may save a card just as a command changes it.
import { mkdirSync, rmdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const POLL_MILLISECONDS = 10;
/** A lock that is held for longer was left by a process that was killed, and is taken over. */
const PATIENCE_MILLISECONDS = 5000;
/** A lock this old is taken over at once. The margin allows for a file server whose clock differs. */
const LONG_AGO_MILLISECONDS = 60_000;
/** In characters, since file systems allow a name only 255 bytes. */
const LONGEST_NAME = 60;

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** The lock is an empty folder, since every file system lets only one process make that. */
export function whileLocked<Result>(realPath: string, action: () => Result): Result {
  const lock = join(dirname(realPath), `.${[...basename(realPath)].slice(0, LONGEST_NAME).join('')}.pocket-lock`);
  for (let waited = 0; isHeld(lock) && waited < PATIENCE_MILLISECONDS; waited += POLL_MILLISECONDS) {
    sleep(POLL_MILLISECONDS);
  }
  try {
    return action();
  } finally {
    release(lock);
  }
}

/** Takes the lock if it is free. If it cannot be made at all, the write goes ahead and reports its own error. */
function isHeld(lock: string): boolean {
  try {
    mkdirSync(lock);
    return false;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') return false;
    const madeAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    return Date.now() - madeAt < LONG_AGO_MILLISECONDS;
  }
}

function release(lock: string): void {
  try {
    rmdirSync(lock);
  } catch {
    // It was never made, or has been taken over.
  }
}
