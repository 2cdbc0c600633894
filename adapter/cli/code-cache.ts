// Compiling the bundle is a quarter of the time to a first stop, so the build saves V8's bytecode for it.
import { existsSync, readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Program from './program';

type Wrapper = (exports: object, require: NodeJS.Require, module: object, file: string, folder: string) => void;

/** Bytecode fits only the V8 that made it. */
export const cacheIn = (folder: string): string => join(folder, `program-${process.versions.v8}.cache`);

export function compileProgram(folder: string, cachedData?: Buffer): { script: Script; program: typeof Program } {
  const filename = join(folder, 'program.js');
  const script = new Script(Module.wrap(readFileSync(filename, 'utf8')), { filename, cachedData });
  const module = { exports: {} };
  (script.runInThisContext() as Wrapper)(module.exports, createRequire(filename), module, filename, folder);
  return { script, program: module.exports as typeof Program };
}

export function loadProgram(folder: string): typeof Program {
  if (existsSync(cacheIn(folder))) return compileProgram(folder, readFileSync(cacheIn(folder))).program;
  // From version 22, Node can keep a cache of its own.
  (Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  return createRequire(join(folder, 'cli.js'))('./program.js') as typeof Program;
}
