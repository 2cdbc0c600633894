import { createRequire } from 'node:module';

/** Most launches use none of these, and together they would double the time that the command takes to load. */
export const LAZY_PACKAGES = [
  'iconv-lite',
  'wavefile',
  'htmlparser2',
  'fast-png',
  'fflate',
  'vscode-languageserver/node',
];

export const lazyName = (name) => name.split('/')[0];

/** An esbuild plugin that puts a stand-in for each of them in the bundle. Its exports load the package's own bundle. */
export const lazyPackages = {
  name: 'lazy-packages',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${LAZY_PACKAGES.join('|')})$`) }, ({ path }) => ({
      path,
      namespace: 'lazy',
    }));
    build.onResolve({ filter: /^\.\//, namespace: 'lazy' }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `
        let loaded;
        for (const name of ${JSON.stringify(Object.keys(createRequire(import.meta.url)(path)))}) {
          const get = () => (loaded ??= require('./${lazyName(path)}.js'))[name];
          Object.defineProperty(exports, name, { enumerable: true, get });
        }`,
    }));
  },
};
