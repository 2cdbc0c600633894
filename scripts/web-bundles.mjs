// What the bundles for a browser need beyond the source.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The files in a folder and below it, with forward slashes. */
export function filesUnder(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return names.map((name) => name.replaceAll('\\', '/')).sort();
}

/** An esbuild plugin that empties modules which are named but never used, by packages unless others are given. */
export function leaveOut(filter, importers = /node_modules/) {
  return {
    name: 'leave-out',
    setup(build) {
      build.onResolve({ filter }, ({ path, importer }) =>
        importers.test(importer) ? { path, namespace: 'left-out' } : undefined,
      );
      build.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = {}' }));
    },
  };
}

/** A layout is read as XML, and with no tree. */
export const htmlParts = leaveOut(/^(domhandler|domutils|domelementtype)$|decode-data-html/);
