import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, folderWith, type Files } from '../../support/files';

export const onPosix = process.platform === 'win32' ? it.skip : it;

/** A folder in which to give commands to the bundle. A command is its words with spaces between, and then any more. */
export function shell(files: Files = {}) {
  const folder = folderWith(files);
  // A command that hangs must fail its test, and not outlive it.
  const options = { cwd: folder, timeout: 50_000, killSignal: 'SIGKILL' } as const;
  const words = (line: string, more: string[] = []) => [CLI, ...line.split(' ').filter(Boolean), ...more];
  const attempt = (line: string, ...more: string[]) =>
    spawnSync(process.execPath, words(line, more), { ...options, encoding: 'utf8' });
  const exits = (code: number, line: string, ...more: string[]) => {
    const result = attempt(line, ...more);
    assert.equal(result.status, code, `${line}\n${result.stderr}`);
    assert.doesNotMatch(result.stderr, /^\s+at /m);
    return result;
  };
  return {
    folder,
    exits,
    ok: (line: string, ...more: string[]) => exits(0, line, ...more).stdout,
    json: (line: string, ...more: string[]) => JSON.parse(exits(0, `${line} --json`, ...more).stdout),
    start: (line: string) => spawn(process.execPath, words(line), options),
    bytes: (name: string) => new Uint8Array(readFileSync(join(folder, name))),
    text: (name: string) => readFileSync(join(folder, name), 'utf8'),
  };
}
