import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../..');
/** The bundle, which `npm test` builds first. */
export const CLI = join(ROOT, 'dist/cli.js');

export type Files = Record<string, string | Uint8Array>;

const base = realpathSync(mkdtempSync(join(tmpdir(), 'pocket-test-')));
process.on('exit', () => rmSync(base, { recursive: true, force: true }));

/** A new folder that holds these files, and goes when the tests end. */
export function folderWith(files: Files = {}) {
  const folder = mkdtempSync(join(base, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The files of one of the examples. */
export function example(name: string): Files {
  const folder = join(ROOT, 'examples', name);
  return Object.fromEntries(readdirSync(folder).map((file) => [file, readFileSync(join(folder, file))]));
}
