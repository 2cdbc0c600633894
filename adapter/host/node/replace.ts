// Replaces a file by renaming a temporary one over it. The packages for this name that file NAME.NUMBER, which cannot be
// told from a user's file, so one that a killed process had left could never be deleted.
import { chmodSync, chownSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The number is the id of the process that is writing. */
const TEMPORARY_NAME = /^\.pocket-temporary-(\d+)$/;

/** `fill` writes the new content to the path that it is given. The file keeps its permissions, and if possible its owner. */
export function replaceAtomically(path: string, fill: (temporary: string) => void): void {
  const folder = dirname(path);
  const temporary = join(folder, `.pocket-temporary-${process.pid}`);
  const old = statSync(path, { throwIfNoEntry: false });
  ifAllowed(() => removeLeftovers(folder));
  writeFileSync(temporary, '', { flag: 'wx', mode: old && old.mode | 0o200 });
  try {
    fill(temporary);
    if (old) ifAllowed(() => chownSync(temporary, old.uid, old.gid));
    if (old) ifAllowed(() => chmodSync(temporary, old.mode));
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const writer = Number(TEMPORARY_NAME.exec(name)?.[1]);
    if (writer === process.pid || (writer > 0 && !isRunning(writer))) rmSync(join(folder, name), { force: true });
  }
}

function isRunning(id: number): boolean {
  try {
    // Signal 0 is not sent: it only tests for the process.
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function ifAllowed(action: () => void): void {
  try {
    action();
  } catch {
    // Another user's folder, or a file system with no permissions, such as FAT. The write can go ahead without this.
  }
}
