// What the bundles for a browser need beyond the source.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The files in a folder and below it, with forward slashes. */
export function filesUnder(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return names.map((name) => name.replaceAll('\\', '/')).sort();
}

const unmatched = new Set();

/** An esbuild plugin that empties modules which are imported but never used. `importers` are packages by default. */
export function leaveOut(filters, importers = /node_modules/) {
  for (const filter of filters) unmatched.add(filter);
  return {
    name: 'leave-out',
    setup(build) {
      for (const filter of filters) {
        build.onResolve({ filter }, ({ path, importer }) => {
          if (!importers.test(importer)) return undefined;
          unmatched.delete(filter);
          return { path, namespace: 'left-out' };
        });
      }
      build.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = {}' }));
    },
  };
}

/** Call it when all the bundles are built. A pattern that matched nothing may mean that a renamed module is shipped. */
export function checkLeftOut() {
  if (unmatched.size > 0) throw new Error(`no import matches ${[...unmatched].join(' or ')}; correct it in scripts/`);
}

/** A layout is read as XML, and with no tree. */
export const htmlParts = leaveOut([/^domhandler$/, /^domutils$/, /^domelementtype$/, /decode-data-html/]);
