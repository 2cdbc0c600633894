import { createRequire } from 'node:module';
import { basename } from 'node:path';

/** Most launches use none of these, and together they would double the time that the command takes to load. */
export const LAZY_PACKAGES = [
  'iconv-lite',
  'wavefile',
  'htmlparser2',
  'pngjs',
  'fflate',
  '@resvg/resvg-wasm',
  'omggif',
  'gifenc',
  'midi-file',
];
const LAZY_BUILT_INS = ['node:child_process', 'node:crypto', 'node:v8'];

/** An esbuild plugin that puts a stand-in for each of them in the bundle. Its exports load the package's own bundle. */
export const lazyPackages = {
  name: 'lazy-packages',
  setup(build) {
    build.onResolve({ filter: /./, namespace: 'lazy' }, ({ path }) => ({ path, external: true }));
    build.onResolve({ filter: /\/lsp-transport$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { path: './lsp.js', external: true } : undefined,
    );
    build.onResolve({ filter: new RegExp(`^(${[...LAZY_PACKAGES, ...LAZY_BUILT_INS].join('|')})$`) }, ({ path }) => ({
      path,
      namespace: 'lazy',
    }));
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `
        let loaded;
        for (const name of ${JSON.stringify(Object.keys(createRequire(import.meta.url)(path)))}) {
          const get = () => (loaded ??= require('${LAZY_BUILT_INS.includes(path) ? path : `./${basename(path)}.js`}'))[name];
          Object.defineProperty(exports, name, { enumerable: true, get });
        }`,
    }));
  },
};
