// Runs each starter for a moment, so that the saved bytecode has the functions that a launch needs.
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import v8 from 'node:v8';
import { cacheIn, compileProgram } from '../adapter/cli/code-cache';

async function write(folder: string): Promise<void> {
  // Bytecode is accepted only under the flags that it was saved with, so these runs must not tune them.
  v8.setFlagsFromString = (): void => undefined;
  const { script, program } = compileProgram(folder);
  for (const starter of readdirSync('examples').filter((name) => name.endsWith('-starter'))) {
    process.exitCode ||= await program.main(['run', join('examples', starter, 'main.s'), '--seconds', '0.1', '--json']);
  }
  writeFileSync(cacheIn(folder), script.createCachedData());
}

void write(resolve('dist'));
