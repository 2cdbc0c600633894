// Bundles the command, its ROMs, the extension for Node and for a browser, and the pages into dist/.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { LAZY_PACKAGES, lazyPackages } from './lazy-packages.mjs';
import { notices } from './notices.mjs';
import { describePlayer, PLAYER_BUNDLES } from './player-bundles.mjs';
import { checkLeftOut, filesUnder, htmlParts, leaveOut } from './web-bundles.mjs';

const node = { platform: 'node', target: 'node20' };
const browser = { target: 'chrome120' };

const starters = readdirSync('examples').filter((name) => name.endsWith('-starter'));
const extension = {
  external: ['vscode'],
  format: 'cjs',
  define: {
    STARTERS: JSON.stringify(Object.fromEntries(starters.map((name) => [name, filesUnder(`examples/${name}`)]))),
  },
};
const shipped = filesUnder('core/chips').filter((name) => /^[^/]+\/(bios|library)\//.test(name));
/** Of the code tables, only Shift-JIS is wanted. */
const otherEncodings = leaveOut([/\/tables\/(eucjp|cp9|gb|big5)/]);

/** The folder of each webview's page. */
const PAGES = { panel: 'device', memory: 'memory', timeline: 'timeline', card: 'card' };

const lazy = { plugins: [lazyPackages], supported: { 'dynamic-import': false } };

const BUNDLES = [
  { ...node, entryPoints: { cli: 'adapter/cli/main.ts' } },
  // The language server is apart so that nothing in the program is imported lazily. esbuild would wrap each such module
  // and all that it uses in a function, where V8 cannot treat tables as constants: the cores lose about a tenth.
  { ...node, ...lazy, entryPoints: { program: 'adapter/cli/program.ts' } },
  { ...node, ...lazy, entryPoints: { lsp: 'adapter/cli/lsp-bundle.ts' } },
  {
    ...node,
    entryPoints: LAZY_PACKAGES.map((name) => ({ in: name, out: basename(name) })),
    plugins: [otherEncodings, htmlParts],
  },
  { ...node, ...extension, entryPoints: { extension: 'extension/node/main.ts' } },
  { ...browser, ...extension, entryPoints: { 'extension-web': 'extension/web/main.ts' } },
  {
    ...browser,
    entryPoints: { worker: 'adapter/host/web/worker.ts' },
    alias: { pngjs: 'pngjs/browser', 'node:events': 'events' },
    define: { SHIPPED_FILES: JSON.stringify(shipped) },
    plugins: [otherEncodings, htmlParts, leaveOut([/^(url|path)$/, /^node:(child_process|fs|path|process)$/])],
  },
  {
    ...browser,
    entryPoints: Object.entries(PAGES).flatMap(([out, folder]) =>
      ['main.ts', `${out}.css`].map((name) => ({ in: `extension/pages/${folder}/${name}`, out })),
    ),
  },
];

const common = {
  bundle: true,
  outdir: 'dist',
  logLevel: 'warning',
  minifySyntax: true,
  minifyWhitespace: true,
  // A profile needs the names.
  minifyIdentifiers: !process.env.SOURCE_MAPS,
  metafile: true,
  sourcemap: Boolean(process.env.SOURCE_MAPS),
};

try {
  rmSync('dist', { recursive: true, force: true });
  const inputsOf = async (bundles) => {
    const results = await Promise.all(bundles.map((options) => build({ ...common, ...options })));
    return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  };
  const [inputs, playerInputs] = await Promise.all([BUNDLES, PLAYER_BUNDLES].map(inputsOf));
  checkLeftOut();
  copyFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm', 'dist/resvg.wasm');
  // Node's `import` finds the name in this form too.
  writeFileSync('dist/api.js', "exports.launch = require('./program.js').launch;\n");
  copyFileSync('adapter/api/types.ts', 'dist/api.d.ts');
  requireTypeScript('./pack-firmware.ts', import.meta.url);
  describePlayer(playerInputs);
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices([...inputs, ...playerInputs]));
  execFileSync(process.execPath, ['--require', 'tsx/cjs', 'scripts/write-code-cache.ts']);
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
